"""The numbers that Pérez, Cuate, Schütze and Alvarado (2016) print, for comparison only."""

# Tables 1 and 3, with x₀ from the text: the five objectives by step.
TABLE_1: dict[int, tuple[float, ...]] = {
    0: (2298.4, 489_780, 19, 0.42129, 85.6),
    5: (2434.2, 465_600, 19, 0.431103, 91.1),
    10: (3188.2, 454_080, 19, 0.449417, 93.3),
    20: (3960.3, 393_780, 19, 0.436728, 106),
}
TABLE_3: dict[int, tuple[float, ...]] = {
    0: (2679.5, 363_900, 13, 0.348953, 95.7),
    5: (2689.8, 405_480, 15, 0.359921, 72.5),
    10: (2291.9, 387_780, 14, 0.36190, 81.1),
    20: (1737.0, 398_880, 15, 0.400363, 78.7),
}

# Table 2: min, mean, sd and max over 30 runs.
TABLE_2: dict[str, dict[str, tuple[float, ...]]] = {
    "CS": {"steering": (0.95, 0.9975, 0.0112, 1), "aspiration": (0, 0, 0, 0)},
    "DT": {
        "steering": (33_169, 43_045, 5209.2, 52_426),
        "aspiration": (348_460, 386_450, 25_070, 411_340),
    },
    "Delta2": {
        "steering": (3251.7, 4335.5, 335.9, 4864.1),
        "aspiration": (40_561, 46_899, 3675.5, 57_172),
    },
}

# The shortest and the longest move between neighbours in scenario 2.
MOVES = (900, 9540)
