"""Packages for 100 set-ups, 1,000 jobs and 50 frequencies, beside the thesis's integer program on HiGHS."""

import random
from typing import Any

import numpy as np
from scipy.optimize import milp
from scipy.sparse import dok_array

from benchmarks.row import Row, spoken, timed
from slackwater.strategic.core.packages import PackagesRequest, packages
from slackwater.values import parse

GAP = 1e-3


def thesis_request(seed: int, setups: int, jobs: int, frequencies: int) -> dict[str, Any]:
    """The random problems of van Dijkhuizen, Maintenance meets production, section 2.6, with costs up to 20."""
    draw = random.Random(seed)
    return {
        "setups": [
            {"id": f"s{i}", "parent": f"s{draw.randrange(i)}" if i else None, "cost": draw.randint(1, 20)}
            for i in range(setups)
        ],
        "jobs": [
            {
                "id": f"j{j}",
                "setup": f"s{draw.randrange(setups)}",
                "cost": draw.randint(1, 20),
                "frequency": draw.randint(1, frequencies),
            }
            for j in range(jobs)
        ],
    }


def plain_program(request: dict[str, Any], gap: float = 0.0) -> float:
    """The least cost rate by section 2.4.4 as it is printed: a variable for each set-up or job and each frequency."""
    frequencies = sorted({job["frequency"] for job in request["jobs"]})
    setups = {setup["id"]: setup for setup in request["setups"]}
    costs, needs, choices = {}, {}, []
    for job in request["jobs"]:
        choices.append([("y", job["id"], k) for k in frequencies if k >= job["frequency"]])
        for variable in choices[-1]:
            k, name = variable[2], job["setup"]
            costs[variable] = k * job["cost"]
            while name:
                needs[variable] = "x", name, k
                variable = needs[variable]
                costs[variable], name = k * setups[name]["cost"], setups[name]["parent"]
    column = {variable: index for index, variable in enumerate(costs)}
    matrix = dok_array((len(choices) + len(needs), len(costs)))
    for row, variables in enumerate(choices):
        matrix[row, [column[variable] for variable in variables]] = 1
    for row, (below, above) in enumerate(needs.items(), len(choices)):
        matrix[row, column[above]], matrix[row, column[below]] = 1, -1
    is_choice = np.arange(matrix.shape[0]) < len(choices)
    found = milp(
        list(costs.values()),
        integrality=[kind == "y" for kind, _, _ in costs],
        bounds=(0, 1),
        constraints=(matrix, is_choice * 1.0, np.where(is_choice, 1, np.inf)),
        options={"mip_rel_gap": gap},
    )
    return float(found.fun)


def measure() -> list[Row]:
    """Both stop at a gap of 0.1%."""
    request = thesis_request(0, 100, 1000, 50)
    ours, answer = timed(lambda: packages(parse(PackagesRequest, request)), repeats=2)
    peer, peer_cost = timed(lambda: plain_program(request, GAP))
    gap, difference = answer.cost_rate / answer.lower_bound - 1, answer.cost_rate / peer_cost - 1
    agree = abs(difference) <= GAP and answer.lower_bound <= peer_cost
    return [
        Row(
            work="Packages: 100 set-ups, 1,000 jobs, 50 frequencies",
            ours=spoken(ours),
            peer=f"the thesis's integer program on HiGHS, {spoken(peer)}",
            result=f"{peer / ours:.0f} times; certified gap {gap:.3%}; cost {difference:+.3%} against the peer's",
            target="10 times, gap 0.1% or less",
            met=agree and gap <= GAP and peer >= 10 * ours,
        )
    ]
