"""Each river's flows against its own record, and its monthly means against both."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from itertools import groupby
from statistics import median
from typing import NamedTuple

from cnd_cli.core.catalogue.study import FLOWS, MEAN_FLOWS, RIVERS, MeanFlow, RiverFlow
from cnd_cli.core.names import name_key
from cnd_cli.screening.detectors.study.cells import grouped_by, odd_cell, off_nearby
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import FEWEST, MONTH_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, amount, grouped
from cnd_cli.translation.messages import month_text, tr
from cnd_cli.translation.text import Text, quoted

_UNIT = "m3/s"


class _Month(NamedTuple):
    rows: list[RiverFlow]
    mean_m3s: float


class RiverRecord:
    """Only the rivers that `rios` names are judged, since the study leaves out the others."""

    def __init__(self, inputs: ScreeningInputs, flows: Sequence[RiverFlow], day: date) -> None:
        self._inputs, self._all_flows, self._day = inputs, flows, day

    @cached_property
    def _used(self) -> set[str]:
        names = (name for row in self._inputs.rows(RIVERS) for name in (row.river, row.part_of))
        return {name_key(name) for name in names if name}

    @cached_property
    def _flows(self) -> dict[str, list[RiverFlow]]:
        return {k: v for k, v in grouped_by(self._all_flows, "river").items() if k in self._used}

    @cached_property
    def _means(self) -> dict[str, list[MeanFlow]]:
        rows = sorted(self._inputs.rows(MEAN_FLOWS), key=lambda row: row.month)
        return {k: v for k, v in grouped_by(rows, "river").items() if k in self._used}

    @cached_property
    def _months(self) -> dict[str, dict[int, list[_Month]]]:
        """By river and month of the year, each year's."""
        found: dict[str, dict[int, list[_Month]]] = {}
        for key, flows in self._flows.items():
            for (_, month), same in groupby(flows, lambda row: (row.day.year, row.day.month)):
                rows = list(same)
                mean_m3s = float(sum(row.flow_m3s for row in rows)) / len(rows)
                found.setdefault(key, {}).setdefault(month, []).append(_Month(rows, mean_m3s))
        return found

    def usual_m3s(self, river: str) -> float | None:
        """Its median month, which one slip cannot move."""
        key = name_key(river)
        means = [float(row.flow_m3s) for row in self._means.get(key, ())] or [
            median(each.mean_m3s for each in years) for years in self._months.get(key, {}).values()
        ]
        return median(means) if means else None

    def _least_m3s(self, parameter: str) -> float:
        total_m3s = sum(self.usual_m3s(row.river) or 0 for row in self._inputs.rows(RIVERS))
        return total_m3s * self._inputs.limit(parameter, self._day) / 100

    def of_flows(self) -> Iterator[Suspect]:
        """A month with a doubted day is not doubted again for it."""
        least_day_m3s, least_m3s = map(self._least_m3s, ("flow_day_least_pct", "flow_least_pct"))
        for key, flows in self._flows.items():
            days = list(self._odd_days(flows, least_day_m3s))
            told = {(s.doubt.day.year, s.doubt.day.month) for s in days if s.doubt.day}
            months = (
                suspect
                for years in self._months[key].values()
                for suspect in self._odd_months(years, least_m3s)
                if (day := suspect.doubt.day) and (day.year, day.month) not in told
            )
            yield from grouped([*days, *months])

    def _odd_days(self, flows: Sequence[RiverFlow], least_m3s: float) -> Iterator[Suspect]:
        if len(flows) < MONTH_DAYS or max(row.flow_m3s for row in flows) <= least_m3s:
            return
        values = [float(row.flow_m3s) for row in flows]
        high_m3s = sorted(values)[len(values) * 99 // 100 - 1]
        most_m3s = max(high_m3s * self._inputs.limit("flow_day_factor", self._day), least_m3s)
        but = tr("and 99 days in 100 are under {high}", high=amount(high_m3s, _UNIT))
        for row, value in zip(flows, values, strict=True):
            if value > most_m3s:
                yield odd_cell(FLOWS, row, "flow_m3s", _on_its_day(row), but)

    def _odd_months(self, years: Sequence[_Month], least_m3s: float) -> Iterator[Suspect]:
        usual_m3s = median(month.mean_m3s for month in years)
        for rows, mean_m3s in years if len(years) >= FEWEST else ():
            if self._is_off(mean_m3s, usual_m3s, least_m3s):
                row = (max if mean_m3s > usual_m3s else min)(rows, key=lambda row: row.flow_m3s)
                but = tr(
                    "and {month} averages {mean}, where other years have about {usual}",
                    month=month_text(row.day),
                    mean=amount(mean_m3s, _UNIT),
                    usual=amount(usual_m3s, _UNIT),
                )
                yield odd_cell(FLOWS, row, "flow_m3s", _on_its_day(row), but, usual_m3s)

    def _is_off(self, flow_m3s: float, usual_m3s: float, least_m3s: float) -> bool:
        factor = self._inputs.limit("flow_month_factor", self._day)
        return is_off(flow_m3s, usual_m3s, factor) and abs(flow_m3s - usual_m3s) > least_m3s

    def of_means(self) -> Iterator[Suspect]:
        least_m3s = self._least_m3s("flow_least_pct")
        factor = self._inputs.limit("nearby_factor", self._day)
        for key, rows in self._means.items():
            found = list(self._off_record(rows, self._months.get(key, {}), least_m3s))
            yield from grouped(
                found
                or list(off_nearby(MEAN_FLOWS, rows, "flow_m3s", _in_its_month, factor, least_m3s))
            )

    def _off_record(
        self, means: Sequence[MeanFlow], months: dict[int, list[_Month]], least_m3s: float
    ) -> Iterator[Suspect]:
        for row in means:
            if len(years := months.get(row.month, [])) >= FEWEST:
                usual_m3s = median(month.mean_m3s for month in years)
                if self._is_off(float(row.flow_m3s), usual_m3s, least_m3s):
                    but = tr(
                        "and [[caudales|its history]] has about {usual}",
                        usual=amount(usual_m3s, _UNIT),
                    )
                    yield odd_cell(MEAN_FLOWS, row, "flow_m3s", _in_its_month(row), but, usual_m3s)


def _on_its_day(row: RiverFlow) -> Text:
    return tr("{name} on {day}", name=quoted(row.river), day=row.day)


def _in_its_month(row: MeanFlow) -> Text:
    return tr("{name} in month {month}", name=quoted(row.river), month=row.month)
