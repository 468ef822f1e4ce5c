import moakit as mk


def with_satisfaction(data, routes):
    f = mk.VRPTW(data).from_routes(routes).f
    return f[0], f[1], f[2], 1 - f[3], f[4]


def with_percent_lost(data, routes):
    f = mk.VRPTW(data).from_routes(routes).f
    return f[0], f[1], f[2], 100 * f[3], f[4]


WRONG = {
    "route by hand": [
        ({"time": 20 + 10 + 35 + 20 + 25, "inefficiency": 0.625, "balance": 0}, "waits"),
        ({"time": 120, "inefficiency": 0.75 / 2, "balance": 0}, "from 1"),
        ({"time": 120, "punctuality": 0.75 / 2, "balance": 0}, "in %"),
        ({"time": 120, "punctuality": 62.5, "balance": 0}, "lost"),
        ({"time": 120, "punctuality": 100 * (0 + 55 / 60) / 2, "balance": 0}, "delays"),
    ],
    "satisfaction": [
        (lambda t, a, p, b: (t - a) / (p - a) if t < p else (b - t) / (b - p), "never negative"),
    ],
    "five objectives": [
        (with_satisfaction, "100 times the mean"),
        (with_satisfaction, "1 minus the mean"),
        (with_percent_lost, "100 times the mean"),
    ],
}
