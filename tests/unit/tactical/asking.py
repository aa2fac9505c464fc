"""Asks the tactical calculators and the `windows` stage, with no other service in the way."""

from slackwater.results.plan import Results
from slackwater.tactical.catalogue import CALCULATORS
from slackwater.tactical.core.live.stage import WindowPlanner
from tests.plants import state_of


def solve(model, **request):
    return next(calculator for calculator in CALCULATORS if calculator.name == model).answer(request)


def windows(plant, at, *events, asset="press", **results):
    """`results` are earlier stages' answers for the asset."""
    told = Results(**{stage: {asset: result} for stage, result in results.items()})
    return WindowPlanner()(state_of(plant, at, *events), told)[asset]
