"""The senda, a published X and approved assumptions against their neighbours.

Plans are known beforehand, so the days on both sides of a value may speak for it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import accumulate, pairwise
from statistics import median, median_low

from cnd_cli.core.calendar import DAY, WEEK, month_start
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS, ApprovedDay
from cnd_cli.core.catalogue.weekly import DEMAND_GWH, INFLOWS_GWH, PUBLISHED_X, SENDA, SendaDay
from cnd_cli.core.titles import column_name
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import FEWEST, MONTH_DAYS, ScreeningInputs, months
from cnd_cli.screening.suspect import Suspect, Swap, unlikely

# Three weeks in all, so that a whole week of slips is still the minority.
_SIDE = 10 * DAY
# For each column of the assumptions, its threshold and the series that measures it.
_ASSUMED = {
    "inflows_gwh": ("inflow_factor", INFLOWS_GWH),
    "demand_gwh": ("demand_factor", DEMAND_GWH),
    "other_gwh": ("point_factor", None),
    "losses_gwh": ("point_factor", None),
    "thermal_gwh": ("point_factor", None),
}


class PlanDetector:
    def __init__(self, inputs: ScreeningInputs) -> None:
        self._inputs = inputs
        self._senda = cache(self._senda_of)
        self._is_smooth = cache(self._is_smooth_in)

    def _senda_of(self, year: int, month: int) -> list[SendaDay]:
        """The rows in reach of a month's days. Each season has its own study, and may jump."""
        first, rules = date(year, month, 1), self._inputs.rules
        after = month_start(first, 1)
        starts = {rules.integer(f"senda.{s}_first_month", first) for s in ("winter", "summer")}
        return list(
            self._inputs.between(
                SENDA,
                first if first.month in starts else first - _SIDE,
                after - DAY if after.month in starts else after + _SIDE,
            )
        )

    def _is_smooth_in(self, year: int, month: int) -> bool:
        """Whether all in reach of a month's days lies too close together to hold a doubt."""
        rows, day = self._senda(year, month), date(year, month, 1)
        slopes = [float(b.path_pct - a.path_pct) / (b.day - a.day).days for a, b in pairwise(rows)]
        planned = [row.thermal_gwh for row in rows if row.thermal_gwh is not None]
        return all(
            not values or max(values) - min(values) <= self._inputs.limit(limit, day)
            for values, limit in (
                (slopes, "senda_break_pp"),
                (list(map(float, planned)), "senda_thermal_gwh"),
            )
        )

    def is_senda_calm(self, first: date, last: date) -> bool:
        return all(self._is_smooth(month.year, month.month) for month in months(first, last))

    def _around(self, day: date) -> list[SendaDay]:
        first, last = day - _SIDE, day + _SIDE
        return [row for row in self._senda(day.year, day.month) if first <= row.day <= last]

    def path(self, day: date) -> list[Suspect]:
        """Breaks in the daily movement shift the days after them. Most days are not shifted."""
        rows = self._around(day)
        own = next((n for n, row in enumerate(rows) if row.day == day), None)
        if own is None or len(rows) < FEWEST:
            return []
        tolerance = self._inputs.limit("senda_break_pp", day)
        steps = [(float(b.path_pct - a.path_pct), (b.day - a.day).days) for a, b in pairwise(rows)]
        slopes = [change / length for change, length in steps]
        if max(slopes) - min(slopes) <= tolerance:
            return []
        steepest = self._inputs.limit("senda_daily_pp", day)
        breaks = []
        for n, (change, length) in enumerate(steps):
            near = [slope for slope in slopes[max(0, n - 3) : n + 4] if abs(slope) <= steepest]
            excess = change - length * median(near or [0])
            breaks.append(excess if abs(excess) > tolerance * length else 0)
        shifts = list(accumulate(breaks, initial=0.0))
        shift = shifts[own] - median_low(shifts)
        if abs(shift) <= tolerance:
            return []
        likely = min(100.0, max(0.0, float(rows[own].path_pct) - shift))
        return [
            unlikely(
                "The senda of {day} is {value}, where the days around it give {expected}.",
                SENDA,
                [rows[own]],
                "path_pct",
                likely,
            )
        ]

    def thermal(self, first: date, last: date) -> list[Suspect]:
        """The senda's thermal generation on the days of one week."""
        if self.is_senda_calm(first, last):
            return []
        found = []
        for row in self._inputs.between(SENDA, first, last):
            planned = [r.thermal_gwh for r in self._around(row.day) if r.thermal_gwh is not None]
            if row.thermal_gwh is None or len(planned) < FEWEST:
                continue
            level = median(planned)
            if abs(row.thermal_gwh - level) > self._inputs.limit("senda_thermal_gwh", row.day):
                found.append(
                    unlikely(
                        "[[GT_Senda_GWh|The senda's thermal generation]] of {day} is {value}, and "
                        "about {expected} on the days around it.",
                        SENDA,
                        [row],
                        "thermal_gwh",
                        float(level),
                    )
                )
        return found

    def published_x(self, day: date) -> list[Suspect]:
        rows = self._inputs.on(PUBLISHED_X, day)
        if not rows:
            return []
        x_pp, most_pp = float(rows[0].x_pp), self._inputs.limit("largest_x_pp", day)
        before = self._inputs.between(PUBLISHED_X, day - 5 * WEEK, day - DAY)
        earlier = [float(row.x_pp) for row in before if row.x_pp <= most_pp]
        if earlier and abs(x_pp - median(earlier)) > self._inputs.limit("x_step_pp", day):
            spread = max(earlier) - min(earlier)
            return [
                unlikely(
                    "The published X of {day} is {value}, after about {expected} in the weeks "
                    "before.",
                    PUBLISHED_X,
                    rows,
                    "x_pp",
                    median(earlier),
                    spread=spread,
                )
            ]
        if x_pp > most_pp:
            return [
                unlikely(
                    "The published X of {day} is {value}, more than any thermal fleet of the "
                    "SIN has given.",
                    PUBLISHED_X,
                    rows,
                    "x_pp",
                    x_pp / 10,
                )
            ]
        return []

    def assumptions(self, day: date) -> list[Suspect]:
        found: list[Suspect] = []
        for row in self._inputs.on(APPROVED_ASSUMPTIONS, day):
            near = self._inputs.between(APPROVED_ASSUMPTIONS, day - _SIDE, day + _SIDE)
            same_file = [r for r in near if r.source.file == row.source.file]
            for column, field in zip(APPROVED_ASSUMPTIONS.columns[1:], _ASSUMED, strict=True):
                if getattr(row, field) is not None:
                    found += self._assumed(row, same_file, field, column.header)
        return found

    def _assumed(
        self, row: ApprovedDay, file: Sequence[ApprovedDay], field: str, header: str
    ) -> Iterator[Suspect]:
        """A column against what was measured before the file, then a day against the others."""
        limit, measured = _ASSUMED[field]
        value, factor = float(getattr(row, field)), self._inputs.limit(limit, row.day)
        given = [r for r in file if getattr(r, field) is not None]
        others = [float(getattr(r, field)) for r in given if r is not row]
        level = median([value, *others])
        before = self._inputs.series(measured).before(file[0].day, MONTH_DAYS) if measured else []
        if len(before) >= FEWEST and is_off(level, median(before), factor):
            suspect = unlikely(
                "{column} of {day} is {value}, like the other days of the assumptions, after "
                "about {expected} measured in the weeks before.",
                APPROVED_ASSUMPTIONS,
                given[:1],
                field,
                median(before),
                column=column_name(header),
            )
            likely = row._replace(**{field: getattr(suspect.swaps[0].likely, field)})
            yield replace(suspect, swaps=(Swap(APPROVED_ASSUMPTIONS, row, likely, field),))
        elif len(others) + 1 >= FEWEST:
            least_gwh = self._inputs.limit("assumed_gwh", row.day)
            room_gwh = max(least_gwh, level * self._inputs.limit("assumed_share", row.day))
            is_far = is_off(value, level, factor) and abs(value - level) > least_gwh
            if is_far or not min(others) - room_gwh <= value <= max(others) + room_gwh:
                yield unlikely(
                    "{column} of {day} is {value}, and about {expected} on the other days of the "
                    "assumptions.",
                    APPROVED_ASSUMPTIONS,
                    [row],
                    field,
                    level,
                    column=column_name(header),
                )
