import pytest

from benchmarks.packages import plain_program, thesis_request
from slackwater.strategic.core.packages import PackagesRequest, packages
from slackwater.values import InputError, parse
from tests.unit.strategic.brute_force import cost_rate, least_cost_rate, random_request, total


def solve(request):
    return packages(parse(PackagesRequest, request))


def job(name, frequency, setup="s", cost=1, **more):
    return {"id": name, "setup": setup, "cost": cost, "frequency": frequency, **more}


def assert_is_priced_truly(request, answer):
    frequencies = {job["id"]: job["frequency"] for job in request["jobs"]}
    assert sorted(name for package in answer.packages for name in package.jobs) == sorted(frequencies)
    assert all(package.frequency == max(frequencies[name] for name in package.jobs) for package in answer.packages)
    assert answer.cost_rate == pytest.approx(sum(cost_rate(request, package.jobs) for package in answer.packages))


@pytest.mark.parametrize("frequencies", [None, (1, 2, 3, 5)])
@pytest.mark.parametrize("setups", [1, 3, 6])
def test_no_partition_of_a_small_tree_is_cheaper(setups, frequencies):
    for seed in range(25):
        request = random_request(seed, setups, 7, frequencies)
        answer = solve(request)
        assert_is_priced_truly(request, answer)
        assert answer.cost_rate == pytest.approx(least_cost_rate(request), rel=1e-9), seed
        assert answer.lower_bound == answer.cost_rate


@pytest.mark.parametrize(("time", "money"), [(1e-9, 1e-6), (1e9, 1e12), (1e-7, 1e9)])
def test_packages_are_the_same_in_any_units(time, money):
    request = random_request(3, 8, 30)
    plain = solve(request)
    for each in request["setups"] + request["jobs"]:
        each["cost"] *= money
    for each in request["jobs"]:
        each["frequency"] *= time
    assert solve(request).cost_rate == pytest.approx(plain.cost_rate * time * money, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("setups", "jobs"),
    [
        ([], [job("a", 1, None), job("b", 1, None)]),
        ([{"id": "s", "cost": 0}], [job("a", 1), job("b", 1)]),
        ([{"id": "s", "cost": 9}, {"id": "t", "cost": 9}], [job("a", 1), job("b", 1, "t")]),
        ([{"id": "s", "cost": 1}], [job("a", 2), job("b", 1)]),
        ([{"id": "s", "cost": 1}, {"id": "t", "parent": "s", "cost": 1}], [job("a", 2, "t"), job("b", 1)]),
    ],
)
def test_jobs_stay_apart_where_nothing_is_gained(setups, jobs):
    assert [package.jobs for package in solve({"setups": setups, "jobs": jobs}).packages] == [("a",), ("b",)]


def test_no_jobs_cost_nothing():
    assert solve({"jobs": []}).to_data() == {"cost_rate": 0, "lower_bound": 0, "packages": []}


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        ([job("a", 1), job("a", 2)], "job 'a' is defined twice"),
        ([job("a", 1, "shutdwn")], "unknown set-up 'shutdwn'; did you mean 'shutdown'"),
        ([job("a", 0)], r"jobs\[0\].frequency: should be greater than 0"),
        ([job("a", 1, cost=-1)], r"jobs\[0\].cost"),
    ],
)
def test_a_bad_request_names_its_fault(jobs, message):
    with pytest.raises(InputError, match=message):
        solve({"setups": [{"id": "s", "cost": 1}, {"id": "shutdown", "cost": 1}], "jobs": jobs})


@pytest.mark.parametrize(("setups", "jobs"), [(5, 25), (10, 50)])
def test_the_thesis_program_on_a_general_solver_finds_nothing_cheaper(setups, jobs):
    for seed in range(6):
        request = random_request(seed, setups, jobs, range(1, 31))
        answer = solve(request)
        assert_is_priced_truly(request, answer)
        assert answer.lower_bound == answer.cost_rate == pytest.approx(plain_program(request), rel=1e-9), seed


def test_a_hundred_setups_and_a_thousand_jobs_come_within_a_thousandth_of_the_bound():
    request = thesis_request(2, 100, 1000, 50)
    answer = solve(request)
    assert_is_priced_truly(request, answer)
    assert answer.lower_bound < answer.cost_rate <= 1.001 * answer.lower_bound


def test_the_bound_holds_where_near_frequencies_count_as_one(monkeypatch):
    request = thesis_request(0, 6, 90, 1000)
    exact = solve(request)
    monkeypatch.setattr("slackwater.strategic.core.packing.shared_setups._MOST_CHOICES", 0)
    coarse = solve(request)
    assert_is_priced_truly(request, coarse)
    assert coarse.lower_bound < exact.cost_rate <= coarse.cost_rate < 1.1 * coarse.lower_bound


@pytest.mark.parametrize("setups", [1, 4])
def test_no_partition_that_fits_a_cap_is_cheaper(setups):
    binding = 0
    for seed in range(20):
        request = random_request(seed, setups, 7, (2, 3, 3.5, 4))
        free = solve(request)
        request["max_duration"] = 2 + max(total(request, [job["id"]], "duration") for job in request["jobs"])
        answer = solve(request)
        assert_is_priced_truly(request, answer)
        assert all(total(request, package.jobs, "duration") <= request["max_duration"] for package in answer.packages)
        assert answer.lower_bound == answer.cost_rate == pytest.approx(least_cost_rate(request), rel=1e-9), seed
        binding += answer.cost_rate > free.cost_rate
    assert binding > 10


def test_a_cap_holds_for_more_jobs_than_can_be_proven():
    request = random_request(1, 3, 90, range(1, 9)) | {"max_duration": 20}
    answer = solve(request)
    assert_is_priced_truly(request, answer)
    assert all(total(request, package.jobs, "duration") <= 20 for package in answer.packages)
    assert answer.lower_bound < answer.cost_rate < sum(cost_rate(request, [job["id"]]) for job in request["jobs"])


def test_a_job_that_alone_exceeds_the_cap_is_named():
    with pytest.raises(InputError, match="job 'a' takes 5 with its set-ups, which is more than max_duration"):
        solve({"setups": [{"id": "s", "duration": 2}], "jobs": [job("a", 1, duration=3)], "max_duration": 4})
