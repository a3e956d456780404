"""Arithmetic on daily series held as arrays, in which NaN is a day with no value."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def shifted(values: Floats, days: int) -> Floats:
    """On each day, the value of `days` later, or earlier if negative."""
    padded = np.pad(values, abs(days), constant_values=np.nan)
    start = abs(days) + days
    return padded[start : start + len(values)]


def trailing_mean(values: Floats, days: int) -> Floats:
    """The mean of the last `days`, where at least half of them are known."""
    window = np.ones(days)
    known = np.convolve(np.isfinite(values), window)[: len(values)]
    total = np.convolve(np.nan_to_num(values), window)[: len(values)]
    return np.where(2 * known >= days, total / np.maximum(known, 1), np.nan)


def local_median(values: Floats, side_days: int) -> Floats:
    """The median of the known values within `side_days` of each day."""
    padded = np.pad(values, side_days, constant_values=np.nan)
    # Sorting puts NaN last, and takes a tenth of nanmedian's time.
    windows = np.sort(sliding_window_view(padded, 2 * side_days + 1))
    middle = np.isfinite(windows).sum(axis=1) // 2
    medians: Floats = windows[np.arange(len(values)), middle]
    return medians


def carried(values: Floats) -> Floats:
    """Each missing day takes the last value known."""
    return values[np.maximum.accumulate(np.where(np.isfinite(values), np.arange(len(values)), 0))]


def bridged(values: Floats, longest_days: int) -> Floats:
    """Gaps of up to `longest_days` crossed by a straight line. Longer and open ones stay."""
    known = np.flatnonzero(np.isfinite(values))
    if not len(known):
        return values
    every = np.arange(len(values))
    line = np.interp(every, known, values[known], left=np.nan, right=np.nan)
    gap_days = np.diff(known, prepend=known[0], append=known[-1])[np.searchsorted(known, every)] - 1
    return np.where(gap_days <= longest_days, line, values)
