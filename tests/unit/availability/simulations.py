"""Plays each model's story with NumPy's own generators. Nothing here uses the code that it checks."""

import math

import numpy as np


def weibull(shape, scale):
    return {"weibull": {"shape": shape, "scale": scale}}


def gamma(mean, sd):
    return {"gamma": {"mean": mean, "sd": sd}}


def lognormal(mean, sd):
    return {"lognormal": {"mean": mean, "sd": sd}}


def exponential(mean):
    return {"exponential": {"mean": mean}}


def fixed(value):
    return {"fixed": {"value": value}}


def draw(random, distribution, size):
    match distribution:
        case {"weibull": {"shape": shape, "scale": scale}}:
            return scale * random.weibull(shape, size)
        case {"gamma": {"mean": mean, "sd": sd}}:
            return random.gamma((mean / sd) ** 2, sd**2 / mean, size)
        case {"lognormal": {"mean": mean, "sd": sd}}:
            variance = math.log(1 + (sd / mean) ** 2)
            return random.lognormal(math.log(mean) - variance / 2, math.sqrt(variance), size)
        case {"exponential": {"mean": mean}}:
            return random.exponential(mean, size)
        case {"fixed": {"value": value}}:
            return np.full(size, float(value))


def draw_past(random, distribution, ages):
    """Draws again until each is past its age."""
    values = draw(random, distribution, len(ages))
    while len(short := np.flatnonzero(values <= ages)):
        values[short] = draw(random, distribution, len(short))
    return values


def _cycles(random, request, lives):
    interval, size = request.get("interval", math.inf), len(lives)
    downs = np.where(
        lives <= interval, draw(random, request["repair"], size), draw(random, request["preventive"], size)
    )
    return np.minimum(lives, interval), downs


def times_to_gather(request, runs, seed=0):
    """Samples of the time that it takes to gather the request's up time."""
    random, uptime = np.random.default_rng(seed), request["uptime"]
    if "age" not in request and "repairing_for" not in request:
        ups, downs = _cycles(random, request, draw(random, request["life"], 4 * runs))
        clock, gathered = np.cumsum(np.column_stack([ups, downs])), np.repeat(np.cumsum(ups), 2)
        starts = np.sort(random.uniform(clock[0], 0.9 * clock[-1], runs))
        wanted = np.interp(starts, clock, gathered) + uptime
        last = np.searchsorted(gathered, wanted - 1e-7 * uptime)
        return clock[last] - (gathered[last] - wanted) - starts
    ages, time = np.full(runs, float(request.get("age", 0))), np.full(runs, float(uptime))
    if "repairing_for" in request:
        time += draw_past(random, request["repair"], np.full(runs, request["repairing_for"])) - request["repairing_for"]
    left, going = np.full(runs, float(uptime)), np.arange(runs)
    while len(going):
        ups, downs = _cycles(random, request, draw_past(random, request["life"], ages))
        left = left - (ups - ages)
        stops = left > 1e-9 * uptime
        going, left = going[stops], left[stops]
        time[going] += downs[stops]
        ages = np.zeros(len(going))
    return time


def minimal_repairs(request, runs, seed=0):
    """Samples of the number of failures in an interval, and of the time under repair."""
    random, interval, repair = np.random.default_rng(seed), request["interval"], request["repair_time"]
    counts, repairing, going, ages = np.zeros(runs, int), np.zeros(runs), np.arange(runs), np.zeros(runs)
    while len(going):
        ages = draw_past(random, request["life"], ages) if "life" in request else _next_linear(random, request, ages)
        times = ages + request.get("calendar", False) * repairing[going]
        going, ages, times = (each[times < interval] for each in (going, ages, times))
        counts[going] += 1
        repairing[going] += np.minimum(repair, interval - times) if request.get("calendar") else repair
    return counts, repairing


def _next_linear(random, request, ages):
    alpha, beta = request["hazard"]["alpha"], request["hazard"]["beta"]
    total = alpha * ages + beta * ages**2 + random.exponential(1, len(ages))
    return (np.sqrt(alpha**2 + 4 * beta * total) - alpha) / (2 * beta)


def disappointment_times(request, runs, seed=0):
    random, interval = np.random.default_rng(seed), request["interval"]
    times, going = np.zeros(runs), np.arange(runs)
    while size := len(going):
        lives = draw(random, request["life"], size)
        demands = random.exponential(request["mean_gap"], size)
        ends = np.minimum(lives, interval)
        demands, in_use = _pass_uses(random, request, demands, np.zeros(size), ends)
        if request["skip_in_use"]:
            ends = np.where(in_use > ends, lives, ends)
            demands, in_use = _pass_uses(random, request, demands, in_use, ends)
        stops = np.where(
            ends == lives, draw(random, request["repair"], size), draw(random, request["preventive"], size)
        )
        times[going] += np.where(in_use > ends, ends, np.minimum(demands, ends + stops))
        going = going[(in_use <= ends) & (demands > ends + stops)]
    return times


def _pass_uses(random, request, demands, in_use_until, ends):
    """Serves the demands before each end. Gives the next demand, and when the last use is over."""
    while len(due := np.flatnonzero(demands < ends)):
        in_use_until[due] = demands[due] + draw(random, request["use"], len(due))
        demands[due] = in_use_until[due] + random.exponential(request["mean_gap"], len(due))
    return demands, in_use_until


def quality_cycles(request, adjust_from, interval, runs, seed=0, age=0.0, shifted=False):
    """Samples of the profit and the length of what is left of a cycle."""
    random, start = np.random.default_rng(seed), np.full(runs, age)
    shifts = start if shifted else draw_past(random, request["shift"], start)
    failures = draw_past(random, request["life_in_control"], start)
    drifts = shifts < np.minimum(failures, adjust_from)
    bad_failures = draw_past(random, request["life_out_of_control"], shifts[drifts])
    bad, adjustments = np.zeros(runs), np.zeros(runs)
    bad[drifts], adjustments[drifts] = (
        np.minimum(bad_failures, adjust_from) - shifts[drifts],
        bad_failures > adjust_from,
    )
    failures[drifts] = bad_failures
    again = np.flatnonzero(adjustments)
    failures[again], shifts = np.inf, shifts.copy()
    shifts[drifts] = np.inf
    if adjust_from < interval:
        for ages, law in ((failures, "life_in_control"), (shifts, "shift")):
            ages[again] = draw_past(random, request[law], np.full(len(again), adjust_from))
    ends = np.minimum(failures, interval)
    while len(adjusted := np.flatnonzero(shifts < ends)):
        adjustments[adjusted] += 1
        shifts[adjusted] = draw_past(random, request["shift"], shifts[adjusted])
    actions = {"corrective": failures < interval, "preventive": failures >= interval, "minimal": adjustments}
    revenue = request["revenue_in_control"] * (ends - age - bad) + request["revenue_out_of_control"] * bad
    profit = revenue - sum(count * request[name]["cost"] for name, count in actions.items())
    return profit, ends - age + sum(count * request[name]["duration"] for name, count in actions.items())
