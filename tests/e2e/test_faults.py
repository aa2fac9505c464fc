from tests.chaos import CHILDREN, disturb


def test_killing_each_process_and_then_all_of_them_loses_nothing_and_counts_nothing_twice(tmp_path):
    assert "nothing lost" in disturb(tmp_path, kills=len(CHILDREN), seed=1)
