import json
from contextlib import closing

from tests.e2e.gateway.bakery import MIXER_IDLE, YAML, bakery

MIXER_RUNS = {"id": "runs-1", "asset": "mixer", "at": "2026-01-13 09:00", "running": {}}


def until_planned(lines, position):
    """The events up to the first status that says that every stage reflects the position."""
    heard = []
    for kind, data, _ in zip(lines, lines, lines, strict=False):
        heard.append((kind.removeprefix("event: "), json.loads(data.removeprefix("data: "))))
        if heard[-1][0] == "status" and int(heard[-1][1]["planned"]) >= position:
            return heard
    raise AssertionError("the stream ended")


def test_the_stream_starts_with_all_that_stands_and_then_sends_only_changes(client, http, name):
    client.plan()
    with http.stream("GET", "/stream?topics=definition,activity,windows,alerts") as response:
        lines = response.iter_lines()
        first = [(kind, data.get("asset")) for kind, data in until_planned(lines, 1)]
        both = [(kind, asset) for kind in ("activity", "windows") for asset in ("oven", "mixer")]
        assert sorted(first[1:-1]) == sorted(both)
        assert (first[0][0], first[-1][0]) == ("definition", "status")

        client.send(MIXER_IDLE)
        changes = until_planned(lines, 2)
        assert [data["asset"] for kind, data in changes if kind == "activity"] == ["mixer"]
        assert ["grease"] in [data["jobs"] for kind, data in changes if kind == "alert"]

        client.apply(bakery(name, YAML.replace("size: 2", "size: 3")))
        [crews] = [data["crews"] for kind, data in until_planned(lines, 3) if kind == "definition"]
        assert crews[0]["size"] == 3


def test_the_client_hears_an_alert_once_as_it_opens_and_once_as_it_ends(client):
    client.send(MIXER_IDLE)
    with closing(client.alerts()) as alerts:
        offers = ((alert, withdrawn) for alert, withdrawn in alerts if alert.kind == "opportunity")
        opened, withdrawn = next(offers)
        assert (opened.jobs, withdrawn) == (("grease",), False)

        client.send(MIXER_RUNS)
        ended, withdrawn = next(offers)
        assert (ended.id, withdrawn) == (opened.id, True)


def test_the_client_follows_the_plan(client):
    client.plan()
    with closing(client.plans()) as plans:
        assert "mixer/grease/1" in [window.id for window in next(plans).windows]
        client.send({"id": "d", "asset": "mixer", "at": "2026-01-06 08:00", "work_done": {"jobs": ["grease"]}})
        later = next(plan for plan in plans if "mixer/grease/1" not in [window.id for window in plan.windows])
        assert "mixer/grease/2" in [window.id for window in later.windows]
