"""A value against the usual level of its own series."""

from collections.abc import Sequence
from statistics import median

from cnd_cli.screening.inputs import FEWEST, WEEK_DAYS


def is_off(value: float, level: float, factor: float) -> bool:
    return value > level * factor or value * factor < level


def is_steady(values: Sequence[float], factor: float) -> bool:
    """Whether none can be off any level among them."""
    return not values or max(values) <= min(values) * factor


def usual(values: Sequence[float], factor: float) -> float | None:
    """The median of the latest week of values, without zeros or those far off all the rest.

    Leaving those out keeps a run of slips from becoming the level, and the day after it a doubt.
    """
    positive = [value for value in values if value > 0]
    if len(positive) < FEWEST:
        return None
    middle = median(positive)
    low, high = middle / factor, middle * factor
    return median([value for value in positive if low <= value <= high][-WEEK_DAYS:] or [middle])
