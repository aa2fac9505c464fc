"""Van Dijkhuizen, Maintenance meets production: the two trees of figure 2.3."""

from slackwater.strategic.core.packages import PackagesRequest, packages
from slackwater.values import parse

COMMON = {
    "setups": [{"id": "s1", "cost": 50}],
    "jobs": [
        {"id": "1", "setup": "s1", "cost": 50, "frequency": 5},
        {"id": "2", "setup": "s1", "cost": 60, "frequency": 3},
        {"id": "3", "setup": "s1", "cost": 30, "frequency": 2},
    ],
}
SHARED = {
    "setups": [{"id": "s1", "cost": 50}, {"id": "s2", "parent": "s1", "cost": 40}],
    "jobs": [
        {"id": "1", "setup": "s2", "cost": 10, "frequency": 5},
        {"id": "2", "setup": "s2", "cost": 20, "frequency": 3},
        {"id": "3", "setup": "s1", "cost": 30, "frequency": 2},
    ],
}


def test_a_common_setup_gives_the_optimum_of_section_2_3_1():
    answer = packages(parse(PackagesRequest, COMMON))
    assert answer.cost_rate == answer.lower_bound == 920
    assert [(package.jobs, package.frequency) for package in answer.packages] == [(("1",), 5), (("2", "3"), 3)]


def test_shared_setups_give_the_optimum_of_section_2_4_1():
    answer = packages(parse(PackagesRequest, SHARED))
    assert answer.cost_rate == answer.lower_bound == 750
    assert [(package.jobs, package.frequency) for package in answer.packages] == [(("1", "2", "3"), 5)]
