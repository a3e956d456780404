"""The historical mean of inflows, demand and generation against their own past."""

from collections import defaultdict
from datetime import date
from functools import cache
from statistics import median

from cnd_cli.core.calendar import DAY, days, month_end, month_start
from cnd_cli.core.catalogue.weekly import DEMAND_GWH, GENERATION, MEAN_INFLOWS_GWH
from cnd_cli.core.text import fold
from cnd_cli.screening.past import FEWEST, MONTH_DAYS, WEEK_DAYS, Past, months
from cnd_cli.screening.suspect import Suspect, unlikely
from cnd_cli.screening.usual import is_off, is_steady, usual


class Energy:
    def __init__(self, past: Past) -> None:
        self._past = past
        self._means = past.series(MEAN_INFLOWS_GWH)
        self._demands = past.series(DEMAND_GWH)
        self._month = cache(self._month_of)
        self._by_kind = cache(self._by_kind_of)

    def mean_inflows(self, first: date, last: date) -> list[Suspect]:
        """The mean holds for a month, so a day is judged on its month's days up to `last`."""
        found = (
            s for start in months(first, last) for s in self._month(min(last, month_end(start)))
        )
        return [suspect for suspect in found if (suspect.doubt.day or first) >= first]

    def _month_of(self, last: date) -> list[Suspect]:
        start = month_start(last)
        within, between = (
            self._past.limit(f"mean_inflow_{n}_factor", last) for n in ("day", "month")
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
            rows = self._past.on(MEAN_INFLOWS_GWH, day)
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
        value, factor = self._demands.on(day), self._past.limit("demand_factor", day)
        level = value and usual(self._demands.before(day, MONTH_DAYS), factor)
        if not value or not level or not is_off(value, level, factor):
            return []
        return [
            unlikely(
                "The demand of {day} is {value}, after about {expected} on the days before.",
                DEMAND_GWH,
                self._past.on(DEMAND_GWH, day),
                "value",
                level,
            )
        ]

    def _by_kind_of(self, day: date) -> dict[str, float]:
        return {fold(row.kind): float(row.energy_gwh) for row in self._past.on(GENERATION, day)}

    def generation(self, day: date) -> list[Suspect]:
        """Types stand in for each other, so one is doubted only if the day's total is off too."""
        today = self._by_kind(day)
        week = days(day - DAY * WEEK_DAYS, day - DAY) if today else []
        alike = [earlier for earlier in week if self._by_kind(earlier).keys() == today.keys()]
        if len(alike) < FEWEST:
            return []
        history: dict[str, list[float]] = defaultdict(list)
        for earlier in alike:
            for kind, gwh in self._by_kind(earlier).items():
                history[kind].append(gwh)
        levels = {kind: median(values) for kind, values in history.items()}
        total_gwh = sum(levels.values())
        moved_gwh = sum(today.values()) - total_gwh
        kind = max(today, key=lambda name: (today[name] - levels[name]) * moved_gwh)
        own_gwh = today[kind] - levels[kind]
        share = self._past.limit("generation_share", day)
        # Demand tells a holiday from a slip. Without it the total has the room that demand has.
        demands = [gwh for gwh in map(self._demands.on, alike) if gwh]
        if (demand := self._demands.on(day)) and len(demands) >= FEWEST and not self.demand(day):
            explained_gwh = demand - median(demands)
            is_total_off = min(abs(moved_gwh), abs(moved_gwh - explained_gwh)) > share * total_gwh
        else:
            factor = self._past.limit("demand_factor", day)
            is_total_off = is_off(total_gwh + moved_gwh, total_gwh, factor)
        is_point_off = is_off(today[kind], levels[kind], self._past.limit("point_factor", day))
        if not (
            is_total_off
            or (is_point_off and min(map(abs, (own_gwh, moved_gwh))) > share * total_gwh)
        ):
            return []
        row = next(row for row in self._past.on(GENERATION, day) if fold(row.kind) == kind)
        return [
            unlikely(
                "The generation of {kind} on {day} is {value}, after about {expected} on "
                "the days before, and neither demand nor the other types moved to match.",
                GENERATION,
                [row],
                "energy_gwh",
                levels[kind],
                kind=row.kind,
            )
        ]
