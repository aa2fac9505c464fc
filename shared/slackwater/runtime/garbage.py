"""How a long-running process collects garbage."""

import gc


def keep_pauses_short() -> None:
    """Call it once all is imported. A full collection of a big plant takes a second, so it is made rare."""
    gc.freeze()
    gc.set_threshold(5000, 3, 3000)
