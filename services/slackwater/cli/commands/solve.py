import json
from pathlib import Path
from typing import Annotated, Any

import typer

from slackwater.calculators import Calculator
from slackwater.values import InputError, did_you_mean

PANEL = "Plan"


def command(
    model: Annotated[str, typer.Argument(help="Such as packages, fit, cycle, window or availability.")],
    file: Annotated[Path, typer.Argument(help="A JSON or YAML request, or a list of them. `-` is standard input.")],
) -> None:
    """Ask one calculator, and print its answer as JSON."""
    from slackwater.cli.cores import CALCULATORS
    from slackwater.files.documents import read_request

    if model not in CALCULATORS:
        hint = did_you_mean(model, list(CALCULATORS)) or "."
        raise InputError(f"there is no model {model!r}{hint} The models are {', '.join(CALCULATORS)}")
    calculator, request = CALCULATORS[model], read_request(file)
    if isinstance(request.data, list):
        print(json.dumps([_answer_or_error(calculator, each) for each in request.data], indent=2))
        return
    try:
        print(json.dumps(calculator.answer(request.data).to_data(), indent=2))
    except InputError as error:
        raise InputError(*(f"{request.name}: {problem}" for problem in error.problems)) from None


def _answer_or_error(calculator: Calculator, request: object) -> dict[str, Any]:
    try:
        return calculator.answer(request).to_data()
    except InputError as error:
        return {"error": "; ".join(error.problems)}
