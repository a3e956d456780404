"""Each reservoir's volume against its capacity, its other days and the system's figures."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from statistics import median

from cnd_cli.core.calendar import DAY, FIRST_DAY, LAST_DAY
from cnd_cli.core.catalogue.study import RESERVES, Reserve
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, VOLUME_GWH
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.names import name_key
from cnd_cli.core.titles import table_name
from cnd_cli.screening.detectors.study.cells import column_of, grouped_by, neighbours, odd_cell
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, amount, grouped, plain
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

_YEAR = 366 * DAY


def of_reserves(inputs: ScreeningInputs, first: date, last: date) -> Iterator[Suspect]:
    """A study is never archived, so the days after its start may speak too."""
    rows = inputs.between(RESERVES, max(first, FIRST_DAY) - _YEAR, min(last, LAST_DAY) + _YEAR)
    records = grouped_by(rows, "reservoir")
    places = {id(row): n for record in records.values() for n, row in enumerate(record)}
    for day, same_day in groupby(rows, lambda row: row.day):
        if not first <= day <= last:
            continue
        today = list(same_day)
        total_gwh = float(sum(row.capacity_gwh for row in today))
        limits = _Limits(inputs, day, total_gwh)
        near = (neighbours(records[name_key(row.reservoir)], places[id(row)]) for row in today)
        found = list(filter(None, map(limits.of_row, today, near)))
        yield from grouped(found) or _of_totals(inputs, today, total_gwh)


class _Limits:
    def __init__(self, inputs: ScreeningInputs, day: date, total_gwh: float) -> None:
        self._least_gwh = total_gwh * inputs.limit("reserve_least_pct", day) / 100
        self._move_share = inputs.limit("reserve_move_pct", day) / 100
        self._capacity_factor = inputs.limit("reserve_capacity_factor", day)

    def of_row(self, row: Reserve, near: Sequence[Reserve]) -> Suspect | None:
        volume_gwh, capacity_gwh = float(row.volume_gwh), float(row.capacity_gwh)
        move_gwh = capacity_gwh * self._move_share
        capacities_gwh = [
            other_gwh
            for other_gwh in (float(other.capacity_gwh) for other in near)
            if is_off(capacity_gwh, other_gwh, self._capacity_factor)
            and abs(capacity_gwh - other_gwh) > self._least_gwh
        ]
        if near and len(capacities_gwh) == len(near):
            usual_gwh = median(capacities_gwh)
            but = tr("and its other days have about {usual}", usual=amount(usual_gwh, "GWh"))
            return _odd(row, "capacity_gwh", but, usual_gwh)
        if volume_gwh - capacity_gwh > max(move_gwh, self._least_gwh):
            but = tr("above its capacity of {capacity}", capacity=amount(capacity_gwh, "GWh"))
            return _odd(row, "volume_gwh", but, None)

        def apart_days(other: Reserve) -> int:
            return abs((other.day - row.day).days)

        def is_reached(other: Reserve) -> bool:
            most_gwh = max(self._least_gwh, move_gwh * apart_days(other))
            return abs(volume_gwh - float(other.volume_gwh)) <= most_gwh

        # From a day long ago any volume can be reached, so that day vouches for none.
        recent = [other for other in near if self._move_share * apart_days(other) < 1]
        if not recent or any(map(is_reached, recent)):
            return None
        other = min(recent, key=apart_days)
        but = tr("and {volume} on {day}", volume=amount(other.volume_gwh, "GWh"), day=other.day)
        return _odd(row, "volume_gwh", but, float(other.volume_gwh))


def _odd(row: Reserve, field: str, but: Text, likely_gwh: float | None) -> Suspect:
    name = tr("{name} on {day}", name=quoted(row.reservoir), day=row.day)
    return odd_cell(RESERVES, row, field, name, but, likely_gwh)


def _of_totals(
    inputs: ScreeningInputs, rows: Sequence[Reserve], capacity_gwh: float
) -> Iterator[Suspect]:
    day = rows[0].day
    most_gwh = capacity_gwh * inputs.limit("reserve_total_pct", day) / 100
    for field, extract in (("volume_gwh", VOLUME_GWH), ("capacity_gwh", CAPACITY_GWH)):
        sum_gwh = plain(sum((getattr(row, field) for row in rows), Decimal(0)))
        for system in inputs.on(extract, day):
            if abs(sum_gwh - system.value) > most_gwh:
                why = tr(
                    "[[{column} adds|The reservoirs add]] up to {value} on {day}, and {table} has "
                    "{expected}.[[ Is a reservoir missing, repeated or mistyped?]]",
                    column=column_of(RESERVES, field).header,
                    value=amount(sum_gwh, "GWh"),
                    day=day,
                    table=table_name(extract.name),
                    expected=amount(system.value, "GWh"),
                )
                expected, source = plain(system.value), rows[0].source
                yield Suspect(Doubt(RESERVES.name, day, sum_gwh, expected, source, why, "GWh"))
