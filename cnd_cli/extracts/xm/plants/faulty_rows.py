"""Rows by plant that cannot be used, and the most that leaving one out can change a day's sum."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnd_cli.extracts.xm.plants import traits
from cnd_cli.translation.text import Text


class FaultyRow(NamedTuple):
    # Empty where the row names none.
    plant: str
    error: Text
    traits: int
    # What its figures show of its weight, in their own unit.
    size: float
    # How many of its values are negative, and how many are no number or far too high.
    negative: int = 0
    unread: int = 0
    # Its plant, time or version is unknown, so it may have been meant to replace another row.
    is_unplaced: bool = False

    @classmethod
    def of_values(
        cls, plant: str, error: Text, own: int, values: NDArray[Any], high: Any
    ) -> "FaultyRow":
        unread = np.abs(values) > high
        read = values[~unread]
        size = float(np.nansum(np.abs(read)))
        return cls(plant, error, own, size, int((read < 0).sum()), int(unread.sum()))

    @property
    def lacks_values(self) -> bool:
        return bool(self.negative or self.unread)

    def weight(self, found: int, counted: float, peak: float | None) -> float:
        """Infinite where nothing bounds it.

        `found` is the plant's traits, `counted` its sum from the day's other rows, and `peak` its
        largest value on the days nearby.
        """
        size = max(self.size, counted) if self.is_unplaced else self.size
        if not self.lacks_values:
            return size
        is_minor = found & traits.MINOR
        # A dispatched hydro or thermal plant can go from idle to full power in a day.
        if peak is not None and (is_minor or (peak and found & traits.OTHER)):
            return size + peak * (self.negative + self.unread)
        return size if is_minor and not self.unread else math.inf
