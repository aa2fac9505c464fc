from slackwater.plant.events import Failed


def test_a_changed_copy_leaves_the_values_that_it_shared_memory_with_alone():
    first, second = Failed(job="belt"), Failed(job="seal")

    changed = first.model_copy(update={"expected_end": 1.0})

    assert first.model_fields_set is second.model_fields_set
    assert (second.model_fields_set, changed.model_fields_set) == ({"job"}, {"job", "expected_end"})
