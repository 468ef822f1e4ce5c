def in_place(order, first, last):
    order[first : last + 1] = order[first : last + 1][::-1]
    return order


WRONG = {
    "GA by hand": [
        ({"child": [6, 2, 3, 4, 5, 1], "chance": 0.4375}, "its gene 2"),
        ({"child": [6, 5, 2, 3, 4, 1], "chance": 2 / 4}, "drawn twice"),
    ],
    "inversion": [
        (lambda x, first, last: x[:first] + x[first:last][::-1] + x[last:], "before its end"),
        (in_place, "work on a copy"),
    ],
    "survivors": [
        (lambda s, v, size: (s + 1000 * v).argsort()[:size], "No price"),
        (
            lambda s, v, size: sorted(range(len(s)), key=lambda i: (v[i] > 0, s[i]))[:size],
            "smaller",
        ),
    ],
}
