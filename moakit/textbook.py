"""The methods of moakit once more: short, slow, and on NumPy alone. Read it, copy it, change it.

The symbols, and the numbers in brackets, are those of the paper by Pérez, Cuate, Schütze and
Alvarado (2016), doi:10.13053/cys-20-4-2501.

    x    a decision: n real numbers, or the number of a row in a table
    F    the problem: F(x) = (f₁, …, f_k), and every objective is minimised
    f    the k values of one decision; Y holds such values, one decision a row
    s    the scale, which makes objectives in different units comparable
    Z    a reference point: the values that you wish for
    t    the size of a step

Steering starts from a solution x₀. Each step turns the k objectives into one score, and has a
solver minimise it. Method II also limits how far a step may go. So a solver compares ranks,
which are pairs: by how much f violates that limit, and then its score.

Run this file to see both methods walk along a sphere:  python textbook.py
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, Any]
Problem: TypeAlias = Callable[[Any], Array]  # x → F(x)
Rank: TypeAlias = Callable[[Array], tuple[float, float]]  # f → (violation, score); less is better
Solver: TypeAlias = Callable[[Problem, Rank, Any], Any]  # (F, rank, start) → the best x found


# ---- 1. Dominance: which solutions are worth looking at?


def dominates(a: Array, b: Array) -> bool:
    """Whether a is nowhere worse than b, and somewhere better."""
    return bool(np.all(a <= b) and np.any(a < b))


def pareto_front(Y: Array) -> Array:
    """The rows that no other dominates. Among them, a gain in one objective costs in another."""
    return np.array([b for b in Y if not any(dominates(a, b) for a in Y)])


def scale(Y: Array) -> Array:
    """How far each objective ranges over the front, or 1 if it does not vary there."""
    front = pareto_front(Y)
    ideal = front.min(axis=0)  # the best of each objective
    nadir = front.max(axis=0)  # the worst of each, on the front
    return np.where(nadir > ideal, nadir - ideal, 1.0)


# ---- 2. Scalarizers: from k objectives to one score


def weighted_sum(f: Array, alpha: Array, s: Array) -> float:
    """Σⱼ αⱼ fⱼ / sⱼ. Whatever the weights α, it never picks a concave part of the front."""
    return float(np.sum(alpha * f / s))


def tchebycheff(f: Array, Z: Array, s: Array, lam: Array | float = 1, rho: float = 1e-4) -> float:
    """maxⱼ gⱼ + ρ Σⱼ gⱼ, where gⱼ = λⱼ (fⱼ − Zⱼ) / sⱼ is the weighted miss of Zⱼ (9).

    The paper prints the maximum of |gⱼ|. Here gⱼ keeps its sign, so beating Z counts as good,
    and the best solution is on the front even if Z is easy to reach.
    """
    g = lam * (f - Z) / s
    # Two solutions can tie on the largest miss. The small sum prefers the one that dominates.
    return float(np.max(g) + rho * np.sum(g))


# ---- 3. Steering: a score for each step


def method_one(
    F: Problem, solve: Solver, x0: Any, d: Array, t: float, s: Array, steps: int
) -> list[Any]:
    """Method I: walk in the direction d, which is negative for what should improve.

    Each reference point lies t·d from the last solution (8). The result is x₀, x₁, x₂, …
    A zero in d does not hold its objective. On a table, a t that is too small never moves.
    """
    path = [x0]
    for _ in range(steps):
        Z = F(path[-1]) + t * d
        path.append(solve(F, partial(rank_by_reference, Z=Z, s=s), path[-1]))
    return path


def rank_by_reference(f: Array, Z: Array, s: Array) -> tuple[float, float]:
    violation = 0.0  # Method I may go anywhere
    return violation, tchebycheff(f, Z, s)


def method_two(
    F: Problem,
    solve: Solver,
    x0: Any,
    alpha0: Array,
    delta_alpha: Array,
    t: float,
    epsilon: float,
    s: Array,
    steps: int,
) -> list[Any]:
    """Method II: shift the weights α₀ by Δα, which is positive for what should matter more.

    α₀ sums to 1 (10), and Δα to 0 (12). α₀ must suit x₀, or the walk follows α₀ and not Δα.
    """
    path = [x0]
    for i in range(1, steps + 1):
        alpha = alpha0 + i * t * delta_alpha  # (13)
        if np.any(alpha <= 1e-12):  # a weight has reached 0, allowing for rounding
            break
        rank = partial(rank_in_ball, alpha=alpha, centre=F(path[-1]), epsilon=epsilon, s=s)
        path.append(solve(F, rank, path[-1]))
    return path


def rank_in_ball(
    f: Array, alpha: Array, centre: Array, epsilon: float, s: Array
) -> tuple[float, float]:
    """The weighted sum, within ε of the last solution (17).

    Without that ball, a step on a concave front would jump straight to a corner.
    """
    distance = float(np.linalg.norm((f - centre) / s))
    violation = max(distance - epsilon, 0.0)
    # Python compares pairs by their first item, so any f inside the ball beats any outside.
    return violation, weighted_sum(f, alpha, s)


# ---- 4. Solvers: find the x with the least rank


def scan(F: Problem, rank: Rank, start: int, rows: int) -> int:
    """Try each row of a table Y, with F = lambda row: Y[row]. At a tie, the start stays."""
    return min([start, *range(rows)], key=lambda row: rank(F(row)))


def genetic_algorithm(
    F: Problem,
    rank: Rank,
    start: Array,
    rng: np.random.Generator,
    size: int = 50,
    generations: int = 150,
    p_crossover: float = 0.9,
    p_mutation: float = 0.25,
) -> Array:
    """For variables between 0 and 1: breed a population, and let only the best survive."""

    def judged(x: Array) -> tuple[tuple[float, float], tuple[float, ...]]:
        """An individual is its rank and its genes, so sorting puts the best first."""
        return rank(F(x)), tuple(x)

    # The start takes part, so the result cannot be worse. The others begin anywhere.
    strangers = rng.random((size - 1, len(start)))
    population = sorted(judged(x) for x in [start, *strangers])

    for _ in range(generations):
        ranked = [np.array(genes) for _, genes in population]
        children = []
        for _ in range(size):
            child = tournament(ranked, rng)
            if rng.random() < p_crossover:
                child = crossover(child, tournament(ranked, rng), rng)
            if rng.random() < p_mutation:
                child = mutation(child, rng)
            children.append(judged(child))
        # Parents compete with their children. The set drops clones, which would soon take over.
        population = sorted(set(population + children))[:size]

    _, best = population[0]
    return np.array(best)


def tournament(ranked: list[Array], rng: np.random.Generator) -> Array:
    """The better of two individuals that are drawn at random. `ranked` has the best first."""
    first = int(rng.integers(len(ranked)))
    second = int(rng.integers(len(ranked)))
    return ranked[min(first, second)]


def crossover(mother: Array, father: Array, rng: np.random.Generator, eta: float = 1) -> Array:
    """Simulated binary crossover: each gene lands near the mother's or the father's.

    It lies β times as far from their middle as they do. The larger η, the nearer β is to 1.
    The usual η = 15 is too timid for so small a population, which then stalls.
    """
    u = rng.random(len(mother))
    beta = np.where(u <= 0.5, 2 * u, 1 / (2 - 2 * u)) ** (1 / (eta + 1))
    middle = (mother + father) / 2
    near = np.where(rng.random(len(mother)) < 0.5, mother, father)
    child = middle + beta * (near - middle)
    return np.array(child.clip(0, 1))


def mutation(x: Array, rng: np.random.Generator, eta: float = 20) -> Array:
    """Polynomial mutation: shift one gene, mostly by a little. The larger η, the less."""
    gene = rng.integers(len(x))
    way = rng.choice([-1, 1])
    shift = 1 - rng.random() ** (1 / (eta + 1))
    mutant = x.copy()
    mutant[gene] += way * shift
    return np.array(mutant.clip(0, 1))


# ---- 5. A problem whose answers are known


def dtlz2(x: Array, k: int) -> Array:
    """DTLZ2 with k objectives. Its front is the positive part of the unit sphere.

    The first k − 1 variables are angles. The others push f outwards, unless they are 0.5.
    """
    radius = 1 + np.sum((x[k - 1 :] - 0.5) ** 2)
    f = np.zeros(k)
    for i in range(k - 1):  # each angle splits the radius between one objective and the rest
        angle = x[i] * np.pi / 2
        f[k - 1 - i] = radius * np.sin(angle)
        radius *= np.cos(angle)
    f[0] = radius
    return f


def main() -> None:
    F = partial(dtlz2, k=3)
    solve = partial(genetic_algorithm, rng=np.random.default_rng(1))
    x0 = np.full(5, 0.5)
    s = np.ones(3)  # on the sphere, each objective ranges from 0 to 1

    print("Method I: improve f1, and pay with f2")
    for x in method_one(F, solve, x0, d=np.array([-1, 1, 0]), t=0.1, s=s, steps=4):
        print(F(x).round(2))

    print("Method II: let f3 matter more, and f1 less")
    alpha0 = F(x0) / np.sum(F(x0))  # x₀ is then a hilltop, so Δα decides which way the walk rolls
    delta_alpha = np.array([-1, 0, 1])
    for x in method_two(F, solve, x0, alpha0, delta_alpha, t=0.05, epsilon=0.1, s=s, steps=4):
        print(F(x).round(2))


# Things to try:
# - In `tchebycheff`, take the maximum of np.abs(g), and walk with d = (1, 1, 1). Where does it go?
# - In `main`, set epsilon to 2. Why does the first step end in a corner?
# - Let Method I take 6 steps. What happens once f1 has run out?
# - Allow only 5 generations, and print np.linalg.norm(F(x)). On the front it would be 1.
# - Give `method_one` the fixed line of the paper's experiments, Z = Z₀ + i·t·d (18).
#
# What the package adds: maximised objectives, constraints and limits; an estimate of the scale;
# solvers that cope with ten objectives, as this one does not; α₀ from x₀; no step against the
# wish; longer steps across gaps; and an end when an objective has run out.

if __name__ == "__main__":
    main()
