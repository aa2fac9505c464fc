"""One fit for each family. A life adds ln f(time) if it failed and ln R(time) if not, less ln R(entry)."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from slackwater.lifetimes import Array, Exponential, Gamma, Law, Lognormal
from slackwater.strategic.core.fitting.estimate import Estimate
from slackwater.strategic.core.fitting.sample import Sample
from slackwater.strategic.core.fitting.weibull import fit_weibull

_BOUNDS = np.array([(-60.0, 60.0), (math.log(1e-3), math.log(10))])
"""Of the logarithms of a size, in units of the mean age at failure, and of a relative spread."""


class _Family(NamedTuple):
    """A law has a size and a spread. The logarithms take ages in units of the size, and the spread."""

    log_density: Callable[[Array, float], Array]
    log_survival: Callable[[Array, float], Array]
    law: Callable[[float, float], Law]


def _gamma_log_density(x: Array, variation: float) -> Array:
    shape = variation**-2
    return shape * (math.log(shape) - x) + (shape - 1) * np.log(x) - math.lgamma(shape)


def _gamma_log_survival(x: Array, variation: float) -> Array:
    """Where the survival underflows, the hazard is all but its limit."""
    shape = variation**-2
    survival = special.gammaincc(shape, shape * x)
    logs: Array = np.log(np.maximum(survival, 1e-300))
    far = survival <= 1e-300
    logs[far] = _gamma_log_density(x[far], variation) - np.log(shape - (shape - 1) / x[far])
    return logs


def _lognormal_log_density(x: Array, sigma: float) -> Array:
    logs = np.log(x)
    return -((logs / sigma) ** 2) / 2 - logs - math.log(sigma * math.sqrt(math.tau))


def _lognormal(median: float, sigma: float) -> Law:
    mean = median * math.exp(sigma**2 / 2)
    return Lognormal(mean=mean, sd=mean * math.sqrt(math.expm1(sigma**2)))


_GAMMA = _Family(_gamma_log_density, _gamma_log_survival, lambda mean, spread: Gamma(mean=mean, sd=mean * spread))
_LOGNORMAL = _Family(_lognormal_log_density, lambda x, sigma: special.log_ndtr(-np.log(x) / sigma), _lognormal)


def _fit_exponential(sample: Sample) -> Estimate:
    """The mean is the time observed for each failure."""
    mean = float(sample.weight @ (sample.time - sample.entry)) / sample.failures
    return Estimate(Exponential(mean=mean), -sample.failures * (math.log(mean) + 1), {"mean": sample.failures**-0.5})


def _fit_by_search(family: _Family, sample: Sample) -> Estimate:
    from scipy.optimize import minimize

    failed, late, failures = sample.failed, sample.entry > 0, sample.failures
    failure_ages, failure_weights = sample.time[failed], sample.weight[failed] / failures
    survived_ages = np.concatenate([sample.time[~failed], sample.entry[late]])
    survived_weights = np.concatenate([sample.weight[~failed], -sample.weight[late]]) / failures
    unit = float(failure_weights @ failure_ages)

    def loss(point: Array) -> float:
        """Minus the log-likelihood for each failure, with ages in the unit."""
        size, spread = unit * math.exp(point[0]), math.exp(point[1])
        failing = failure_weights @ family.log_density(failure_ages / size, spread)
        return float(point[0] - failing - survived_weights @ family.log_survival(survived_ages / size, spread))

    def law_at(point: Array) -> Law:
        return family.law(unit * math.exp(point[0]), math.exp(point[1]))

    options = {"xatol": 1e-7, "fatol": 1e-10, "maxfev": 2000, "initial_simplex": [(0, -0.5), (0.5, -0.5), (0, 0)]}
    found = minimize(loss, (0, -0.5), method="Nelder-Mead", bounds=_BOUNDS, options=options)
    has_peak = found.success and np.abs(found.x[:, None] - _BOUNDS).min() > 1e-4
    errors = _errors(lambda point: failures * loss(point), law_at, found.x) if has_peak else {}
    return Estimate(law_at(found.x), -failures * (float(found.fun) + math.log(unit)), errors)


def _errors(loss: Callable[[Array], float], law_at: Callable[[Array], Law], peak: Array) -> dict[str, float]:
    """From the observed information by central differences, carried to the law's parameters by the delta method."""
    steps = 1e-3 * np.diag([min(math.exp(peak[1]), 1), 1])
    information = np.array(
        [
            [loss(peak + a + b) - loss(peak + a - b) - loss(peak - a + b) + loss(peak - a - b) for a in steps]
            for b in steps
        ]
    )
    if np.linalg.eigvalsh(information).min() <= 0:
        return {}
    errors = {}
    for name, _ in law_at(peak):
        slopes = np.log([getattr(law_at(peak + step), name) / getattr(law_at(peak - step), name) for step in steps])
        errors[name] = math.sqrt(slopes @ np.linalg.solve(information, slopes))
    return errors


FITS: Mapping[str, Callable[[Sample], Estimate]] = {
    "exponential": _fit_exponential,
    "weibull": fit_weibull,
    "gamma": partial(_fit_by_search, _GAMMA),
    "lognormal": partial(_fit_by_search, _LOGNORMAL),
}
