"""How a long-running process collects garbage."""

import gc


def keep_pauses_short() -> None:
    """Call it once all is imported. A full collection of a big plant takes a second, so it is made rare.

    The young ones are made frequent. Only net growth starts one, and a replan frees as much as it makes, so a high
    threshold lets a whole plan pile up for one long pause.
    """
    gc.freeze()
    gc.set_threshold(700, 0, 40_000)
