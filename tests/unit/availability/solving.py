from slackwater.availability.catalogue import CALCULATORS


def solve(model, request, **changes):
    return next(calculator for calculator in CALCULATORS if calculator.name == model).answer(request | changes)
