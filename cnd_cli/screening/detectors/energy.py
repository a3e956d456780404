"""The historical mean of inflows, demand and generation against their own past."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from statistics import median

from cnd_cli.core.calendar import DAY, days, month_end, month_start
from cnd_cli.core.catalogue.weekly import DEMAND_GWH, GENERATION, MEAN_INFLOWS_GWH, Generation
from cnd_cli.core.schema import Daily
from cnd_cli.screening.detectors.names import DailyNames
from cnd_cli.screening.detectors.usual import is_off, is_steady, usual
from cnd_cli.screening.inputs import (
    FEWEST,
    MONTH_DAYS,
    WEEK_DAYS,
    DailySeries,
    ScreeningInputs,
    months,
)
from cnd_cli.screening.suspect import Suspect, unlikely


class EnergyDetector:
    def __init__(self, inputs: ScreeningInputs) -> None:
        self._inputs = inputs
        self._means = inputs.series(MEAN_INFLOWS_GWH)
        self._demands = inputs.series(DEMAND_GWH)
        self._month = cache(self._month_of)
        self._kinds = DailyNames(inputs, GENERATION, "kind", self._is_large)
        self._totals = DailySeries.by_day(self._total_of)
        self._gaps = DailySeries.by_day(self._gap_of)

    def mean_inflows(self, first: date, last: date) -> list[Suspect]:
        """The mean holds for a month, so a day is judged on its month's days up to `last`."""
        found = (
            s for start in months(first, last) for s in self._month(min(last, month_end(start)))
        )
        return [suspect for suspect in found if (suspect.doubt.day or first) >= first]

    def _month_of(self, last: date) -> list[Suspect]:
        start = month_start(last)
        within, between = (
            self._inputs.limit(f"mean_inflow_{n}_factor", last) for n in ("day", "month")
        )
        values = self._means.before(last + DAY, last.day)
        if is_steady(values, within) and is_steady(
            values + self._means.before(start, MONTH_DAYS), between
        ):
            return []
        earlier = [
            median(month)
            for end in (start, month_start(start, -1))
            if (month := self._means.before(end, MONTH_DAYS))
        ]
        level = median(values) if len(values) >= FEWEST else None
        if level and earlier and all(is_off(level, other, between) for other in earlier):
            level = None
        found = []
        for day in days(start, last):
            if (value := self._means.on(day)) is None:
                continue
            rows = self._inputs.on(MEAN_INFLOWS_GWH, day)
            if level and is_off(value, level, within):
                found.append(
                    unlikely(
                        "The historical mean of inflows of {day} is {value}, and {expected} on the "
                        "rest of its month.",
                        MEAN_INFLOWS_GWH,
                        rows,
                        "value",
                        level,
                    )
                )
            elif not level and earlier and all(is_off(value, v, between) for v in earlier):
                found.append(
                    unlikely(
                        "The historical mean of inflows of {day} is {value}, after {expected} in "
                        "the month before.",
                        MEAN_INFLOWS_GWH,
                        rows,
                        "value",
                        earlier[0],
                        start,
                    )
                )
        return found

    def demand(self, day: date) -> list[Suspect]:
        return self._odd_demand(day) or ([] if self._kinds.changes(day) else self._imbalance(day))

    def _odd_demand(self, day: date) -> list[Suspect]:
        value, factor = self._demands.on(day), self._inputs.limit("demand_factor", day)
        level = value and usual(self._demands.before(day, MONTH_DAYS), factor)
        if not value or not level or not is_off(value, level, factor):
            return []
        return [
            unlikely(
                "The demand of {day} is {value}, after about {expected} on the days before.",
                DEMAND_GWH,
                self._inputs.on(DEMAND_GWH, day),
                "value",
                level,
            )
        ]

    def generation(self, day: date) -> list[Suspect]:
        changes = self._kinds.changes(day)
        return [replace(s, is_surely_wrong=True) for s in changes] or self._imbalance(day)

    def _is_large(self, rows: Sequence[Generation], day: date) -> bool:
        return float(rows[0].energy_gwh) > self._inputs.limit("least_kind_gwh", day)

    def _total_of(self, day: date) -> float | None:
        rows = self._inputs.on(GENERATION, day)
        return sum(float(row.energy_gwh) for row in rows) if rows else None

    def _gap_of(self, day: date) -> float | None:
        total_gwh, demand_gwh = self._totals.on(day), self._demands.on(day)
        return total_gwh - demand_gwh if total_gwh and demand_gwh else None

    def _imbalance(self, day: date) -> list[Suspect]:
        """Types stand in for each other, so one is doubted only if the day's total is off."""
        total_gwh, gap_gwh = self._totals.on(day), self._gaps.on(day)
        totals = self._totals.before(day, MONTH_DAYS) if total_gwh else []
        if not total_gwh or len(totals) < FEWEST:
            return []
        usual_gwh, gaps = median(totals[-WEEK_DAYS:]), self._gaps.before(day, WEEK_DAYS)
        if gap_gwh is not None and len(gaps) >= FEWEST and not self._odd_demand(day):
            # A run of slips may become the week's median, but not the month's.
            month = self._gaps.before(day, MONTH_DAYS)
            levels = median(gaps), median(month)
            excess_gwh = min((gap_gwh - level for level in levels), key=abs)
            scatter_gwh = median(abs(gwh - levels[1]) for gwh in month)
            limit = self._inputs.limit
            room_gwh = scatter_gwh * limit("generation_scatter_factor", day)
            if abs(excess_gwh) <= max(room_gwh, limit("generation_gap_gwh", day)):
                return []
            return self._culprit(day, excess_gwh, with_demand=True)
        # Without demand, a holiday cannot be told from a slip, so a fall has more room.
        factor = self._inputs.limit("demand_factor", day)
        sound = [gwh for gwh in totals if not is_off(gwh, usual_gwh, factor)] or totals
        room_gwh = usual_gwh * self._inputs.limit("generation_share", day)
        is_week = len(sound) >= WEEK_DAYS
        is_outside = not min(sound) - room_gwh <= total_gwh <= max(sound) + room_gwh / 2
        if is_off(total_gwh, usual_gwh, factor) or (is_week and is_outside):
            return self._culprit(day, total_gwh - usual_gwh, with_demand=False)
        return []

    def _culprit(self, day: date, excess_gwh: float, with_demand: bool) -> list[Suspect]:
        """The row that taking the excess away brings closest to its own last days."""
        week = [self._kinds.on(earlier) for earlier in self._kinds.before(day, MONTH_DAYS)]
        candidates: list[tuple[Generation | Daily, float, float, list[float]]] = [
            (rows[0], float(rows[0].energy_gwh), excess_gwh, own[:FEWEST])
            for key, rows in self._kinds.on(day).items()
            if (own := [float(kinds[key][0].energy_gwh) for kinds in week if key in kinds])
        ]
        for row in self._inputs.on(DEMAND_GWH, day) if with_demand else ():
            before = self._demands.before(day, WEEK_DAYS)
            candidates.append((row, float(row.value), -excess_gwh, before))

        def gain_gwh(value: float, excess: float, before: Sequence[float]) -> float:
            return min(abs(value - v) for v in before) - min(
                abs(value - excess - v) for v in before
            )

        ranked = sorted(candidates, key=lambda found: -gain_gwh(*found[1:]))
        suspects = [_off_balance(row, max(0, value - excess)) for row, value, excess, _ in ranked]
        close = [
            s.swaps for s, found in zip(suspects, ranked, strict=True) if gain_gwh(*found[1:]) > 0
        ]
        return [replace(suspect, alternatives=tuple(close[1:])) for suspect in suspects[:1]]


def _off_balance(row: Generation | Daily, likely_gwh: float) -> Suspect:
    if isinstance(row, Daily):
        return unlikely(
            "The demand of {day} is {value}, where that day's generation gives about {expected}.",
            DEMAND_GWH,
            [row],
            "value",
            likely_gwh,
        )
    return unlikely(
        "The generation of {kind} on {day} is {value}, where demand and the other types leave "
        "about {expected}.",
        GENERATION,
        [row],
        "energy_gwh",
        likely_gwh,
        kind=row.kind,
    )
