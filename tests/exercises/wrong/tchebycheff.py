import moakit as mk

WRONG = {
    "Tchebycheff by hand": [
        ({"signed": 0.2, "absolute": 0.5, "augmented": 0.2 + 0.1 * 0.7}, "keep their signs"),
        ({"signed": 0.44 - 0.4, "absolute": 100, "augmented": 0}, "scale"),
    ],
    "aim the corner": [
        (lambda f, Z, scale: (f - Z) / scale / sum((f - Z) / scale), "Upside down"),
        (lambda f, Z, scale: scale / (f - Z), "add up to 1"),
    ],
    "impostors": [(lambda F: ~mk.nondominated(F), "in every objective")],
}
