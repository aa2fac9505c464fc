"""The random problems of thesis 3.9, with its ranges read as they reproduce its bounds on the best intervals."""

import numpy as np

SMALL = {"setup": (1, 100), "cost": (100, 500), "coefficient": (10, 50), "exponent": (1, 5)}
LARGE = {"setup": (1, 1000), "cost": (1, 1000), "coefficient": (1, 100), "exponent": (1, 10)}


def random_problem(seed, jobs, ranges):
    random = np.random.default_rng(seed)

    def draw(name):
        return float(random.uniform(*ranges[name]))

    def wear():
        return {"power": {"coefficient": draw("coefficient"), "exponent": draw("exponent") + 1}}

    parents = [None, *(f"s{random.integers(i)}" for i in range(1, jobs))]
    return {
        "setups": [{"id": f"s{i}", "parent": parent, "cost": draw("setup")} for i, parent in enumerate(parents)],
        "jobs": [{"id": f"j{i}", "setup": f"s{i}", "cost": draw("cost"), "wear": wear()} for i in range(jobs)],
    }
