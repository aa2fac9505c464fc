import random

import pytest

from tests.unit.schedule.random_plants import RandomPlant
from tests.unit.schedule.shops import Running

pytestmark = pytest.mark.filterwarnings("ignore:.*entries that overlap")


@pytest.mark.parametrize("seed", range(20))
def test_random_plants_break_no_rule(tmp_path, seed):
    plant = RandomPlant(random.Random(seed))
    assert Running(tmp_path, plant.file, plant.timetable, plant.start).faults() == []
