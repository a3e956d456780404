"""Why a river or a reservoir has no row on a day: it is missing, renamed, new or retired."""

from bisect import bisect
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from statistics import fmean
from typing import NamedTuple

from cnd_cli.extracts.xm.names import weighed
from cnd_cli.extracts.xm.waters import Roster
from cnd_cli.translation.text import Text

# Absent for longer than this at an end of the data, or between two rows, it is new or retired.
_AT_AN_END, _BETWEEN_ROWS = timedelta(days=7), timedelta(days=365)
# A part can be another under a new name if it weighs at least this much of it.
_LEAST_OF_THE_OLD = 1 / 3


class Absent(NamedTuple):
    # The day has no sum.
    missing: set[str]
    # The sum is used, with a warning.
    let_pass: set[str]
    renamed: dict[str, str]


class Absences:
    """`gwh` has each day's parts, with groups split into their members."""

    def __init__(self, gwh: dict[date, dict[str, float]], roster: Roster) -> None:
        self._gwh, self._groups = gwh, roster.groups
        self._first, self._last = min(gwh), max(gwh)
        self._days: dict[str, list[date]] = {}
        for day in sorted(gwh):
            for name in gwh[day]:
                self._days.setdefault(name, []).append(day)
        # Made-up names or codes cannot be held against the SIN's own list.
        self._known = roster.waters if roster.waters.keys() & self._days else {}
        self._total = fmean(sum(parts.values()) for parts in gwh.values())
        self._usual = {name: water.gwh for name, water in self._known.items()}
        seen = {name: fmean(gwh[day][name] for day in days) for name, days in self._days.items()}
        # A dry month brings a third of a usual one, in the rivers absent as in those given.
        both = [name for name in seen if self._usual.get(name)]
        scale = sum(seen[n] for n in both) / sum(self._usual[n] for n in both) if both else 1
        self._usual = {name: usual * scale for name, usual in self._usual.items()} | seen
        self._apart: dict[str, set[str]] = {}

    @property
    def unknown(self) -> set[str]:
        """The parts with any water that the SIN's list lacks."""
        return {n for n in self._days if self._known and n not in self._known and self._usual[n]}

    def has_rows(self, name: str) -> bool:
        return name in self._days

    def on(self, day: date) -> Absent:
        present = self._gwh[day].keys()
        expected = {name for name, water in self._known.items() if water.gwh and water.since <= day}
        expected.update(name for name in self._days if self._usual[name])
        absent = expected - present
        renamed = self._renamed(absent, present)
        missing = {name for name in absent - renamed.keys() if self._is_missing(name, day)}
        return Absent(missing, absent - missing - renamed.keys(), renamed)

    def _is_missing(self, name: str, day: date) -> bool:
        if name in self._known and self._known[name].required <= day:
            return True
        days = self._days.get(name, [])
        place = bisect(days, day)
        around = days[max(place - 1, 0) : place + 1]
        if not any(self._gwh[near][name] for near in around):
            return False
        if len(around) == 2:
            return around[1] - around[0] <= _BETWEEN_ROWS
        return (self._last - around[0] if place else around[0] - self._first) <= _AT_AN_END

    def _renamed(self, absent: set[str], present: Collection[str]) -> dict[str, str]:
        """Each absent part that a present one, never seen beside it, is heavy enough to be."""
        spare = {name: self._usual[name] for name in present}
        renamed = {}
        for old in sorted(absent, key=lambda name: (-self._usual[name], name)):
            least = self._usual[old] * _LEAST_OF_THE_OLD
            if fitting := [
                new for new in self._never_beside(old) if spare.get(new, 0) >= least > 0
            ]:
                new = min(fitting, key=lambda name: (abs(spare[name] - self._usual[old]), name))
                renamed[old] = new
                spare[new] -= self._usual[old]
        return renamed

    def _never_beside(self, name: str) -> set[str]:
        """Two names of the SIN's list are two waters, whatever the data say."""
        if name not in self._apart:
            beside = set[str]().union(*(self._gwh[day] for day in self._days.get(name, ())))
            known = self._known.keys() if name in self._known else set()
            self._apart[name] = self._days.keys() - beside - known
        return self._apart[name]

    def grouped(self, names: Iterable[str]) -> dict[str, float]:
        """Each one's mean GWh. A group that is there whole goes by its name, the smallest first."""
        usual = {name: self._usual.get(name, 0) for name in names}
        for group, members in reversed(self._groups.items()):
            if members and usual.keys() >= set(members):
                usual[group] = sum(map(usual.pop, members))
        return usual

    def weigh(self, names: Collection[str]) -> Text | str:
        unseen = sum(self._usual.get(name, 0) for name in names if name not in self._days)
        weights = {name: gwh for name, gwh in self.grouped(names).items() if gwh}
        return weighed(weights, "GWh", self._total + unseen) if weights else ""
