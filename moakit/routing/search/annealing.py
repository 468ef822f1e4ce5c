"""The compiled loop of `RuinRecreate`: remove strings of customers, put them back, and judge.

It follows Slack Induction by String Removals (Christiaens and Vanden Berghe, 2020), extended to
five objectives; docs/method.md explains how. `records.py` describes the data. Everything that
the loop calls is in this file, since numba's cache would miss an edit to another.

Indices are cast to unsigned in the hottest places, to spare numba its check for negative ones.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from moakit.routing.search.records import Records, Roads
from moakit.support.checks import Array
from moakit.support.compiling import compiled_helper, compiled_in_place

DISTANCE, TIME, VEHICLES, INEFFICIENCY, BALANCE = range(5)
PIECE, LIMIT, BALL = range(3)  # the kinds of term
OUT = -1  # the route of a customer who is in none


class Tuning(NamedTuple):
    """The moves' constants. numba can read a named tuple, but not a dataclass."""

    longest_string: int = 10  # customers, as in the article
    longest_share: float = 1.25  # of the mean ruin, so that a small ruin still spans two routes
    split: float = 0.5  # how often a stretch in the middle of a string stays
    spare_more: float = 0.9  # how often that stretch grows by one more
    ruin_after_tails: float = 0.2  # how often a swap of tails is tidied up by a ruin

    swap_tries: int = 5  # most partners do not fit, and a try is cheap
    near_for_strings: int = 7  # neighbours among which a partner is drawn
    near_for_tails: int = 25  # more, since few tails fit in time

    blink: float = 0.01  # how often a place is overlooked, so that recreates differ
    price_noise: float = 0.25  # so that they try other trades
    reckless_blink: float = 0.3  # the same two, in a reckless recreate
    reckless_noise: float = 1.5
    narrower: float = 0.1  # of the imbalance: the most that one recreate tries to remove

    reprice_every: int = 8  # iterations, in which the prices hardly change
    learning: float = 0.05  # how quickly attention shifts to the terms that lag
    least_attention: float = 0.03  # shared equally, so that a neglected term can come back


TUNING = Tuning()

# ---- Chance


@compiled_helper
def uniform(state: Any) -> float:
    """A number in [0, 1), by splitmix64. A NumPy generator would need reference counting."""
    state.random += np.uint64(0x9E3779B97F4A7C15)
    z = (state.random ^ (state.random >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(z >> np.uint64(11))) / 2.0**53


@compiled_helper
def below(state: Any, n: int) -> int:
    return int(uniform(state) * n)


# ---- Routes


@compiled_helper
def dissatisfaction(site: Any, start: float) -> float:
    """The twin of the function in evaluation.py."""
    late = start - site.preferred
    return float(min(1.0, max(late * site.late_rate, -late * site.early_rate)))


@compiled_helper
def refresh(roads: Roads, route: Any, stops: Array) -> None:
    """Work out a route's times and totals from its customers."""
    distance, travel_time, sites = roads.distance, roads.travel_time, roads.sites
    size = route.size
    last = stops[size + 1]
    stops[0].customer = last.customer = here = np.uint32(0)
    stops[0].leave = clock = sites[0].opens
    length = load = unhappiness = 0.0
    on_time = True
    for i in range(1, size + 2):
        stop = stops[np.uint32(i)]
        site = sites[stop.customer]
        stop.leg = distance[here, stop.customer] if size else 0.0
        arrival = clock + travel_time[here, stop.customer] if size else clock
        stop.start = max(arrival, site.opens)
        stop.wait = stop.start - arrival
        stop.leave = clock = stop.start + site.service
        stop.unhappiness = dissatisfaction(site, stop.start)
        on_time &= stop.start <= site.deadline
        length += stop.leg
        load += site.demand
        here = stop.customer

    last.latest, last.wait_after, last.early = sites[0].deadline, 0.0, 0.0
    gap = 0.0
    for i in range(size, 0, -1):
        stop, after = stops[np.uint32(i)], stops[np.uint32(i + 1)]
        site = sites[stop.customer]
        busy = after.start - after.wait - stop.start
        stop.latest = min(site.deadline, after.latest - busy)
        gap = max(gap, after.latest - stop.leave)
        stop.wait_after = after.wait + after.wait_after
        stop.early = after.early + (stop.unhappiness if stop.start < site.preferred else 0.0)
        unhappiness += stop.unhappiness
    route.gap = max(gap, stops[1].latest - stops[0].leave)
    departure = sites[0].opens + stops[1].wait if roads.leaves_late else sites[0].opens
    route.distance, route.time, route.load = length, clock - departure, load
    route.unhappiness, route.on_time, route.stale = unhappiness, on_time, False


@compiled_helper
def measure(state: Any, routes: Array, n: int) -> bool:
    """Put the five measures into `state.trial`, and say whether every route is on time."""
    distance = time = vehicles = unhappiness = longest = 0.0
    shortest, on_time = np.inf, True
    for r in range(state.slots):
        route = routes[r]
        if route.size > 0:
            distance += route.distance
            time += route.time
            vehicles += 1
            unhappiness += route.unhappiness
            longest, shortest = max(longest, route.distance), min(shortest, route.distance)
            on_time &= route.on_time
    f = state.trial
    f[DISTANCE], f[TIME], f[VEHICLES] = distance, time, vehicles
    f[INEFFICIENCY], f[BALANCE] = unhappiness / n, max(longest - shortest, 0.0)
    state.trial_longest = longest
    return on_time


@compiled_helper
def touch(routes: Array, stops: Array, r: int) -> None:
    """Before a route's first change in an iteration, copy it to its spare row, from the end."""
    if not routes[r].touched:
        routes[-1 - r] = routes[r]
        for i in range(routes[r].size + 2):
            stops[-1 - r, i] = stops[r, i]
    routes[r].touched = routes[r].stale = True


@compiled_helper
def settle(
    state: Any, routes: Array, stops: Array, customers: Array, pool: Array, keep: bool
) -> None:
    """End an iteration: keep the changed routes, or restore them."""
    for r in range(state.slots):
        if routes[r].touched and not keep:
            routes[r] = routes[-1 - r]
            for i in range(routes[r].size + 2):
                stops[r, i] = stops[-1 - r, i]
                customers[stops[r, i].customer].route = r
        routes[r].touched = routes[r].ruined = False
    state.absent = 0
    for k in range(state.pooled):  # only the absent stay in the pool
        customer = customers[pool[k].customer]
        if keep:
            customer.absent = customer.route == OUT
        if customer.absent:
            customer.route = OUT
            customer.absences += 1
            pool[state.absent].customer = pool[k].customer
            state.absent += 1
    state.pooled = state.absent
    if keep:
        state.longest = state.trial_longest
        for j in range(5):
            state.f[j] = state.trial[j]


@compiled_helper
def place_in(stops: Array, customer: int) -> int:
    i = 1
    while stops[i].customer != customer:
        i += 1
    return i


# ---- Ruin


@compiled_helper
def remove_strings(
    state: Any, routes: Array, stops: Array, customers: Array, pool: Array, near: Array
) -> None:
    """Move a string of customers to the pool from each of a few routes that visit `near`."""
    mean_route = (len(customers) - 1) / max(state.f[VEHICLES], 1.0)
    longest = min(TUNING.longest_string, TUNING.longest_share * state.mean_removed, mean_route)
    strings = 1 + int(uniform(state) * (4 * state.mean_removed / (1 + longest) - 1))
    for neighbour in near:
        r = customers[neighbour].route
        if r == OUT or routes[r].ruined:
            continue
        size = routes[r].size
        length = 1 + int(uniform(state) * min(size, longest + 1))
        spared = 0  # half the time the string is split: a stretch in its middle stays
        if 1 < length < size and uniform(state) < TUNING.split:
            spared = 1
            while length + spared < size and uniform(state) < TUNING.spare_more:
                spared += 1
        span, at = length + spared, place_in(stops[r], neighbour)
        lowest, highest = max(1, at - span + 1), min(at, size - span + 1)
        first = lowest + below(state, highest - lowest + 1)
        spare = first + 1 + below(state, length - 1)

        touch(routes, stops, r)
        kept = 0
        for i in range(1, size + 1):
            customer = stops[r, i].customer
            if first <= i < first + span and not spare <= i < spare + spared:
                pool[state.pooled].customer = customer
                state.pooled += 1
                customers[customer].route = OUT
            else:
                kept += 1
                stops[r, kept].customer = customer
        routes[r].size, routes[r].ruined = kept, True
        strings -= 1
        if strings == 0:
            break


# ---- Swaps. They leave most visits at about their times, which a ruin does not.


@compiled_helper
def spare_load(roads: Roads, route: Any, stops: Array, first: int, count: int) -> float:
    """The capacity that a route has free without `count` of its stops from `first` on."""
    room = roads.capacity - route.load
    for i in range(first, first + count):
        room += roads.sites[stops[i].customer].demand
    return float(room)


@compiled_helper
def fits(roads: Roads, before: Any, after: Any, room: float, string: Array) -> bool:
    """Whether a string of stops can be served between two others, in time and within `room`."""
    here, clock = before.customer, before.leave
    for i in range(len(string)):
        site = roads.sites[string[i].customer]
        clock = max(clock + roads.travel_time[here, string[i].customer], site.opens)
        if clock > site.deadline:
            return False
        here, clock, room = string[i].customer, clock + site.service, room - site.demand
    return bool(room >= 0 and clock + roads.travel_time[here, after.customer] <= after.latest)


@compiled_helper
def swap(
    roads: Roads,
    state: Any,
    routes: Array,
    stops: Array,
    customers: Array,
    near: Array,
    tails: bool,
) -> bool:
    """Exchange short strings between two nearby routes, or their `tails`, if that is feasible."""
    r = customers[near[0]].route
    if r == OUT:
        return False
    at = place_in(stops[r], near[0])
    among = min(len(near), TUNING.near_for_tails if tails else TUNING.near_for_strings)
    for _ in range(TUNING.swap_tries):
        neighbour = near[below(state, among)]
        s = customers[neighbour].route
        if s in (OUT, r):
            continue
        # Route r gives `a` stops from i on, and route s gives `b` from j on.
        i, j = at, place_in(stops[s], neighbour)
        if tails:
            i, j = i + below(state, 2), 1
            while j <= routes[s].size and stops[s, j].latest < stops[r, i - 1].leave:
                j += 1
            j = min(j + int(3 * uniform(state) ** 2), routes[s].size + 1)
        a, b = routes[r].size + 1 - i, routes[s].size + 1 - j
        if not tails:
            a, b = (
                min(a, 1 + int(3 * uniform(state) ** 2)),
                min(b, 1 + int(3 * uniform(state) ** 2)),
            )
        if a + b == 0 or a + b == routes[r].size + routes[s].size:
            continue

        sides = ((r, i, a, s, j, b), (s, j, b, r, i, a))
        feasible = True
        for to, first, lost, source, start, won in sides:
            room = spare_load(roads, routes[to], stops[to], first, lost)
            before, after = stops[to, first - 1], stops[to, first + lost]
            feasible = feasible and fits(roads, before, after, room, stops[source, start:][:won])
        if feasible:
            touch(routes, stops, r)
            touch(routes, stops, s)
            for to, first, lost, source, start, won in sides:
                routes[to].size += won - lost
                for k in range(routes[to].size + 1 - first):
                    old = (
                        stops[-1 - source, start + k]
                        if k < won
                        else stops[-1 - to, first + k - won + lost]
                    )
                    stops[to, first + k].customer = old.customer
                    customers[old.customer].route = to
            return True
    return False


# ---- Recreate


@compiled_helper
def sort_pool(state: Any, pool: Array, sites: Array, from_depot: Array) -> None:
    """Order the pool by a rule chosen at random: shuffled, large first, far first, and so on."""
    rule = below(state, 12)
    for k in range(state.pooled):
        customer = pool[k].customer
        site, key = sites[customer], uniform(state)
        if rule < 2:
            key = -site.demand * (1 + 0.01 * key)
        elif rule < 5:
            key = from_depot[customer] * (1 if rule == 2 else -1)
        elif rule < 6:
            key = (site.deadline - site.opens) * (1 + 0.01 * key)
        elif rule < 8:
            key = site.preferred * (1 if rule == 6 else -1) + site.service * key
        while k > 0 and pool[k - 1].key > key:
            pool[k] = pool[k - 1]
            k -= 1
        pool[k].key, pool[k].customer = key, customer


@compiled_helper
def cheapest_place(
    roads: Roads, state: Any, routes: Array, stops: Array, customer: int, opening_price: float
) -> tuple[int, int]:
    """The route, and the stop in it, after which `customer` costs least at the offered prices."""
    sites = roads.sites
    site = sites[customer]
    distance_to, distance_from = roads.distance_to[customer], roads.distance[customer]
    time_to, time_from = roads.time_to[customer], roads.travel_time[customer]
    per_distance, per_time = state.offer[DISTANCE], state.offer[TIME]
    per_unhappiness = state.offer[INEFFICIENCY] / (len(sites) - 1)
    per_imbalance, low, high = state.offer[BALANCE], state.low, state.high
    timed = per_time != 0 or per_unhappiness != 0

    best, best_route, best_stop = np.inf, OUT, 0
    for r in range(min(state.slots + 1, len(routes) // 2)):
        route, row = routes[np.uint32(r)], stops[np.uint32(r)]
        if route.size > 0:
            base = -per_imbalance * max(route.distance - high, low - route.distance, 0.0)
        else:
            base, opening_price = opening_price, np.inf  # one empty route is like another
        if base == np.inf or route.load + site.demand > roads.capacity or route.gap < site.service:
            continue
        for i in range(route.size + 1):
            j = np.uint32(i + 1)
            before, after = row[np.uint32(i)], row[j]
            if before.leave > site.deadline:
                break
            start = max(before.leave + time_to[before.customer], site.opens)
            arrival = start + site.service + time_from[after.customer]
            if (start > site.deadline) | (arrival > after.latest):
                continue
            detour = distance_to[before.customer] + distance_from[after.customer] - after.leg
            length = route.distance + detour
            cost = base + per_distance * detour
            cost += per_imbalance * max(length - high, low - length, 0.0)
            if timed:
                cost += per_unhappiness * dissatisfaction(site, start)
                # Later visits are delayed, until waiting absorbs the delay.
                delay = max(arrival, sites[after.customer].opens) - after.start
                cost += per_time * max(delay - after.wait_after, min(delay, 0.0))
                if i == 0 and roads.leaves_late:  # only the first stop's wait is free
                    cost += per_time * (after.wait - (start - before.leave - time_to[0]))
                # Only those served early can gain by it, which often settles the matter.
                if per_unhappiness > 0 and cost - per_unhappiness * after.early >= best:
                    continue
                while delay > 0 and j <= route.size and per_unhappiness != 0:
                    later = dissatisfaction(sites[row[j].customer], row[j].start + delay)
                    cost += per_unhappiness * (later - row[j].unhappiness)
                    j += np.uint32(1)
                    delay -= row[j].wait
            # A blink passes over a good place now and then, so that greed is not predictable.
            if cost < best and uniform(state) >= state.blink:
                best, best_route, best_stop = cost, r, i
    return best_route, best_stop


@compiled_helper
def recreate(
    roads: Roads, state: Any, routes: Array, stops: Array, customers: Array, pool: Array
) -> int:
    """Put each customer of the pool in its cheapest place. Return how many found none."""
    used = left_out = 0
    for r in range(len(routes) // 2 if state.fresh else state.slots):
        if routes[r].stale:
            refresh(roads, routes[r], stops[r])
        used += routes[r].size > 0
    sort_pool(state, pool, roads.sites, roads.distance[0])
    for k in range(state.pooled):
        customer = pool[k].customer
        price = state.closing_gain if used < state.f[VEHICLES] else state.opening_price
        price = -1e9 if used < state.fewest else price if used < state.most else np.inf
        r, i = cheapest_place(roads, state, routes, stops, customer, price)
        if r == OUT:
            left_out += 1
            if state.absent == 0:  # a complete plan never gives way to an incomplete one
                break
            continue
        touch(routes, stops, r)
        used += routes[r].size == 0
        for j in range(routes[r].size, i, -1):
            stops[r, j + 1].customer = stops[r, j].customer
        stops[r, i + 1].customer = customer
        routes[r].size += 1
        refresh(roads, routes[r], stops[r])
        customers[customer].route = r
        state.slots = max(state.slots, r + 1)
    return left_out


# ---- Judging


@compiled_helper
def weigh(state: Any, terms: Array, f: Array) -> float:
    """The energy of f: a soft maximum of how far each term is from beating the best plan.

    It leaves the true violation and score in the state, and each term's share in the term.
    """
    score, violation, off_curve, worst = -np.inf, 0.0, 0.0, -np.inf
    for i in range(len(terms)):
        term = terms[i]
        if term.kind == BALL:
            squares = 0.0
            for j in range(5):
                pull = 0.0
                for other in range(5):
                    pull += state.ball_shape[j, other] * (f[other] - state.centre[other])
                term.slope[j] = pull / state.radius
                squares += pull * (f[j] - state.centre[j])
            violation += max(math.sqrt(max(squares, 0.0)) - state.radius, 0.0)
            value = (squares - state.radius**2) / (2 * state.radius)
        else:
            value = term.offset
            for j in range(5):
                value += term.slope[j] * f[j]
            if term.kind == PIECE:
                score = max(score, value)
                value -= state.level
            else:
                violation += max(value, 0.0)
                off_curve += 0.0 if term.on_curve else max(value, 0.0)
        term.share = value * term.per_unit
        worst = max(worst, term.share)

    total = 0.0
    for i in range(len(terms)):
        terms[i].share = terms[i].attention * math.exp((terms[i].share - worst) / state.softness)
        total += terms[i].share
    for i in range(len(terms)):
        terms[i].share /= total
    energy = worst + state.softness * math.log(total)
    for j in range(5):
        energy += state.thrift[j] * f[j]
        score += state.ties[j] * f[j]
    state.violation, state.off_curve, state.score = violation, off_curve, score
    return float(energy)


@compiled_helper
def reprice(state: Any, terms: Array) -> None:
    """Shift attention to the terms that lag, and make the energy's slopes the prices."""
    f, prices = state.f, state.prices
    weigh(state, terms, f)
    for j in range(5):
        prices[j] = state.thrift[j]
    for i in range(len(terms)):
        term = terms[i]
        wanted = (1 - TUNING.least_attention) * term.share + TUNING.least_attention / len(terms)
        term.attention += TUNING.learning * (wanted - term.attention)
        for j in range(5):
            prices[j] += term.share * term.per_unit * term.slope[j]
    state.heat = 0.0
    for j in range(5):
        state.heat += state.temperature * abs(prices[j]) * state.units[j]

    # Vehicles come whole, so their price is a difference, not a slope.
    state.energy = weigh(state, terms, f)
    f[VEHICLES] += 1
    state.opening_price = weigh(state, terms, f) - state.energy
    f[VEHICLES] -= 2
    state.closing_gain = state.energy - weigh(state, terms, f)
    f[VEHICLES] += 1


@compiled_helper
def make_offer(state: Any) -> None:
    """Set the prices for one recreate, with some noise so that it tries other trades."""
    # A few recreates are reckless. They reach plans that no sensible prices would build.
    reckless = uniform(state) < state.recklessness
    state.blink = TUNING.reckless_blink if reckless else TUNING.blink
    most = TUNING.reckless_noise if reckless else TUNING.price_noise
    for j in range(5):
        noise = most * (2 * uniform(state) - 1)
        state.offer[j] = state.prices[j] * (1 + noise)
    if state.absent > 0 and not state.fresh:  # short, tight routes leave room for the absent
        for j in range(5):
            state.offer[j] = 1 / state.units[j] if j <= TIME else 0.0
    # Balance depends on two routes only. So every route pays for being outside a band of
    # lengths, which is a little narrower than today's.
    narrower = TUNING.narrower * uniform(state) * state.f[BALANCE]
    state.low, state.high = state.longest - state.f[BALANCE] + narrower, state.longest - narrower


@compiled_helper
def note_best(state: Any, routes: Array, stops: Array, best: Array) -> None:
    """Keep the plan that was just weighed, if it is the best so far."""
    tie = state.violation == state.best_violation
    if state.violation < state.best_violation or (tie and state.score < state.best_score):
        state.best_violation, state.best_score = state.violation, state.score
        if state.violation == 0:
            state.next_level = min(state.next_level, state.score)
        write_plan(state, routes, stops, best)


@compiled_helper
def note_passed(state: Any, routes: Array, stops: Array, passed: Array, costs: Array) -> None:
    """Keep the plan that was just weighed, if it is the cheapest so far at its place on a curve."""
    place, cost = state.first_place, 0.0
    for j in range(5):
        place += state.to_place[j] * state.trial[j]
        cost += state.to_cost[j] * state.trial[j]
    if state.off_curve == 0 and 0 <= place < len(costs) and cost < costs[int(place)]:
        costs[int(place)] = cost
        write_plan(state, routes, stops, passed[int(place)])


@compiled_helper
def write_plan(state: Any, routes: Array, stops: Array, x: Array) -> None:
    k = 0
    for r in range(state.slots):
        for i in range(1, routes[r].size + 1):
            x[k] = np.int64(stops[r, i].customer) * (-1 if i == 1 else 1)
            k += 1


@compiled_helper
def packs_better(state: Any, customers: Array, pool: Array, left_out: int) -> bool:
    """Until all fit, leave fewer out, or at least those who have been left out less often."""
    rise = 0
    for k in range(state.pooled):
        customer = customers[pool[k].customer]
        rise += customer.absences * (int(customer.route == OUT) - int(customer.absent))
    return bool(left_out < state.absent or rise <= 0)


@compiled_in_place
def anneal(roads: Roads, records: Records, iterations: int) -> None:
    """Run some iterations at the present temperature."""
    states, routes, stops, customers, pool, terms, best, passed, passed_costs = records
    state, n = states[0], len(customers) - 1
    for iteration in range(iterations):
        if iteration % TUNING.reprice_every == 0:
            state.level = min(state.level, state.next_level)
            reprice(state, terms)

        # Swap two strings; or swap two tails, and sometimes ruin there too; or just ruin.
        # A plan that was just loaded is only completed and measured.
        if not state.fresh:
            absent = state.absent
            centre = pool[below(state, absent)].customer if absent else 1 + below(state, n)
            near = roads.near[int(uniform(state) < state.timely_share), centre]
            move = uniform(state)
            tails, tried = move >= 0.5, move < state.swap_share
            swapped = tried and swap(roads, state, routes, stops, customers, near, tails)
            if not swapped and not tails and not absent:
                continue
            if not swapped or (tails and uniform(state) < TUNING.ruin_after_tails):
                remove_strings(state, routes, stops, customers, pool, near)
        if state.pooled > 0:
            make_offer(state)
        left_out = recreate(roads, state, routes, stops, customers, pool)
        doomed = left_out > 0 and state.absent == 0 and not state.fresh  # not worth measuring
        on_time = not doomed and measure(state, routes, n)

        energy = np.inf
        if on_time and left_out == 0 and state.trial[VEHICLES] >= state.fewest:
            energy = weigh(state, terms, state.trial)
            note_best(state, routes, stops, best)
            if len(passed) > 0:
                note_passed(state, routes, stops, passed, passed_costs)
        if state.absent > 0:
            keep = on_time and packs_better(state, customers, pool, left_out)
        else:  # Metropolis: always downhill, and uphill with probability exp(−rise / heat)
            keep = energy - state.energy <= -state.heat * math.log(1 - uniform(state))
        keep, state.fresh = keep or state.fresh, False
        settle(state, routes, stops, customers, pool, keep)
        if keep and energy < np.inf:
            state.energy = energy
