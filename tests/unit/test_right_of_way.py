import threading

from slackwater import right_of_way as traffic
from slackwater.right_of_way import give_way, right_of_way


def test_a_search_waits_until_the_urgent_work_is_done(monkeypatch):
    monkeypatch.setattr(traffic, "_LONGEST_WAIT", 600)
    search = threading.Thread(target=give_way, daemon=True)

    with right_of_way():
        search.start()
        search.join(0.05)
        assert search.is_alive()

    search.join(120)
    assert not search.is_alive()


def test_a_search_goes_on_under_urgent_work_that_never_ends():
    search = threading.Thread(target=lambda: [give_way() for _ in range(10_000)], daemon=True)

    with right_of_way():
        search.start()
        search.join(120)
        assert not search.is_alive()
