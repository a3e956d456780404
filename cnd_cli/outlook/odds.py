"""Paths through the statute: the share of them that each check finds at each level."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from cnd_cli.outlook.series import Floats
from cnd_cli.statute.levels import ReservoirLevel, after_two_checks

Possible = frozenset[ReservoirLevel]


@dataclass(frozen=True)
class RawLevels:
    """What one check makes of each path, before the two-checks rule."""

    kinds: tuple[Possible, ...]
    # For each path, its place in `kinds`.
    of_path: NDArray[np.intp]

    @classmethod
    def all_alike(cls, possible: Possible, count: int) -> "RawLevels":
        return cls((possible,), np.zeros(count, dtype=np.intp))

    @classmethod
    def judged(cls, level_pct: Floats, judge: Callable[[Fraction], Possible]) -> "RawLevels":
        """Each verdict holds over one span of levels, so bisection spares asking of every path."""
        ordered = np.sort(level_pct)
        kinds: list[Possible] = []
        tops, start = [], 0
        while start < len(ordered):
            kinds.append(judge(Fraction(ordered[start])))
            start = bisect_left(ordered, True, start, key=lambda p: judge(Fraction(p)) != kinds[-1])
            tops.append(ordered[start - 1])
        return cls(tuple(kinds), np.searchsorted(tops, level_pct))


def share(paths: NDArray[np.bool_]) -> Decimal:
    return round(Decimal(int(paths.sum())) / len(paths), 4)


def inferior_range(
    raw: RawLevels, previous: RawLevels, inferior_counts: bool
) -> tuple[Decimal, Decimal]:
    """The shares of paths on which NE must count as inferior, and on which it may."""
    outcomes = [
        [
            {after_two_checks(a, b, inferior_counts) for a in now for b in before}
            for before in previous.kinds
        ]
        for now in raw.kinds
    ]
    must = np.array([[found == {ReservoirLevel.INFERIOR} for found in row] for row in outcomes])
    may = np.array([[ReservoirLevel.INFERIOR in found for found in row] for row in outcomes])
    pairs = (raw.of_path, previous.of_path)
    return share(must[pairs]), share(may[pairs])
