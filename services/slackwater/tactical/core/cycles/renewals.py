"""The expected number of failures by any time, when each failed part is replaced by a new one."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from slackwater.lifetimes import Array, Law

_STEPS, _LIVES = 4096, 8


@lru_cache(maxsize=256)
def renewal_function(law: Law) -> Callable[[Array], Array]:
    """Solves m = F + F * m. The first failure is exact; later ones are counted on a lattice that keeps the mean.

    The generating function of the failures after the first is p² / (1 − p), inverted by a damped Fourier transform.
    After eight mean lives, failures come at their long-run rate.
    """
    mean = law.moment()
    step = _LIVES * mean / _STEPS
    surviving = np.diff(law.limited_mean(step * np.arange(_STEPS + 1))) / step
    chances = -np.diff(surviving, prepend=1.0)
    damping = 1e-3 ** (np.arange(_STEPS) / _STEPS)
    transform = np.fft.rfft(chances * damping, 4 * _STEPS)
    later = np.cumsum(np.maximum(np.fft.irfft(transform**2 / (1 - transform))[:_STEPS] / damping, 0))
    times, counts = np.append(0, step * (np.arange(_STEPS) + 0.5)), np.append(0, later)

    def failures(time: Array) -> Array:
        within = np.minimum(time, times[-1])
        return np.asarray(law.cdf(within) + np.interp(within, times, counts) + (time - within) / mean)

    return failures
