import random

import pytest

from slackwater.results.plan import Results
from slackwater.strategic.core.programme import AssetProgrammeRequest, ProgrammeRequest, asset_programme, programme
from slackwater.values import InputError, parse
from tests.papers.test_packages_examples import COMMON
from tests.plants import state_of
from tests.unit.strategic.brute_force import cost_rate, least_cost_rate, partitions, random_request
from tests.unit.strategic.test_live_packages import NOW, press


def price(request, *packages):
    written = [package if isinstance(package, dict) else {"jobs": list(package)} for package in packages]
    return programme(parse(ProgrammeRequest, {**request, "packages": written}))


@pytest.mark.parametrize(
    ("packages", "printed"),
    [(["1", "2", "3"], 990), (["1", "23"], 920), (["2", "13"], 980), (["3", "12"], 960), (["123"], 950)],
)
def test_every_programme_of_thesis_section_2_3_1_has_its_printed_cost(packages, printed):
    answer = price(COMMON, *packages)
    assert (answer.cost_rate, answer.best.cost_rate, answer.saving) == (printed, 920, printed - 920)


def test_a_change_names_only_the_packages_that_it_touches():
    (change,) = price(COMMON, "1").changes
    assert change.message == "In place of 2 at frequency 3 and 3 at frequency 2, do 2 + 3 at frequency 3"
    assert change.saving == 70


def test_a_package_that_is_done_too_seldom_is_mended_first_even_at_a_cost():
    first, second = price(COMMON, {"jobs": ["1"], "frequency": 9}, {"jobs": ["2", "3"], "frequency": 2}).changes
    assert (first.faults, first.saving) == (("2 needs a frequency of 3, but has 2",), -140)
    assert (second.faults, second.saving) == ((), 400)


def test_a_package_over_the_cap_is_a_fault():
    request = {**COMMON, "jobs": [{**job, "duration": 1} for job in COMMON["jobs"]], "max_duration": 2}
    assert price(request, "123").changes[0].faults == ("1 + 2 + 3 takes longer than a package may",)


@pytest.mark.parametrize("seed", range(8))
def test_making_the_changes_reaches_the_optimum(seed):
    request = random_request(seed, 3, 6)
    written = random.Random(seed).choice(list(partitions([job["id"] for job in request["jobs"]])))
    packages = set(written)
    for change in price(request, *written).changes:
        packages = packages - {package.jobs for package in change.remove} | {package.jobs for package in change.add}
    assert sum(cost_rate(request, jobs) for jobs in packages) == pytest.approx(least_cost_rate(request))


@pytest.mark.parametrize(("packages", "message"), [(["12", "2"], "'2' is named 2 times"), (["4"], "no job '4'")])
def test_a_programme_names_each_known_job_once(packages, message):
    with pytest.raises(InputError, match=message):
        price(COMMON, *packages)


def test_a_running_asset_is_priced_by_the_day():
    state = state_of(press("id: oil, every: 10d", "id: belt, every: 20d"), NOW)
    answer = asset_programme(state, Results(), AssetProgrammeRequest(plant="test", asset="a", packages=()))
    assert (answer.cost_rate, answer.saving) == pytest.approx((110 / 10 + 110 / 20, 4.5))
