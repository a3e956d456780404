"""Each ajuste_tabla against the table that it adjusts, and the week in which it can apply."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import cache

from cnd_cli.core.calendar import DAY, MONDAY, SUNDAY, WEEK, days, weekday_of
from cnd_cli.core.catalogue.decisions import DECISIONS, Decision
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.errors import InputError
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, amount, grouped, plain
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# The table of a Monday's week, by day. It is empty where there is none.
TableOf = Callable[[date], Mapping[date, Decimal]]


def adjustment_suspects(inputs: ScreeningInputs, data: Dataset, day: date) -> list[Suspect]:
    """For a result of `day`. `data` holds the tables that were sent, if an archive binds."""

    @cache
    def table_of(monday: date) -> Mapping[date, Decimal]:
        # Slow to import, and most folders have no adjustment.
        from cnd_cli.programme.cycle import Cycle

        try:
            table = Cycle(data, inputs.rules, min(day, monday + WEEK)).table_in_force(monday)
        except InputError:
            return {}
        return {row.day: row.thermal_gwh for row in table.days}

    found = []
    for decision in inputs.rows(DECISIONS):
        if decision.thermal_gwh and (misplaced := _misplaced(decision)):
            # One that is dated and meant for later is no business of this result.
            is_near = min(decision.day, *dict(decision.thermal_gwh)) - WEEK <= day
            found += [misplaced] * is_near
        if decision.day <= day:
            found += grouped(list(_far_values(inputs, decision, table_of)))
    return found


def _open_days(dated: date) -> list[date]:
    """Those after it that have a table: the rest of its week and, from Friday, the next."""
    return days(dated + DAY, weekday_of(dated + 3 * DAY, SUNDAY))


def _swap(decision: Decision, values: Mapping[date, Decimal]) -> tuple[Swap, ...]:
    return (Swap(DECISIONS, decision, decision._replace(thermal_gwh=tuple(values.items()))),)


def _misplaced(decision: Decision) -> Suspect | None:
    """A letter may repeat the past days of its own week, which are then passed over."""
    values, open_days = dict(decision.thermal_gwh), _open_days(decision.day)
    first = weekday_of(decision.day, MONDAY)
    strays = sorted(day for day in values if not first <= day <= open_days[-1])
    if not strays:
        return None
    why = tr(
        "[[ajuste_tabla|The adjustment]] of {dated} sets {day}, outside the days that it can "
        "adjust: {first} to {last}.[[ Is one of the dates mistyped?]]",
        dated=decision.day,
        day=strays[0],
        first=open_days[0],
        last=open_days[-1],
    )
    doubt = Doubt(DECISIONS.name, decision.day, strays[0].isoformat(), None, decision.source, why)
    kept = {day: gwh for day, gwh in values.items() if day not in strays}
    free = [day for day in open_days if day not in kept]
    mended = [
        _swap(decision, kept | dict(zip(free[n:], map(values.__getitem__, strays), strict=False)))
        for n in range(len(free))
    ]
    if not kept:
        mended.append((Swap(DECISIONS, decision, decision._replace(day=strays[0] - DAY)),))
    likely, *others = mended or [_swap(decision, kept)]
    return Suspect(doubt, likely, alternatives=tuple(others))


def _far_values(
    inputs: ScreeningInputs, decision: Decision, table_of: TableOf
) -> Iterator[Suspect]:
    values = dict(decision.thermal_gwh)
    for day in filter(values.__contains__, _open_days(decision.day)):
        gwh, table_gwh = values[day], table_of(weekday_of(day, MONDAY)).get(day)
        others = sorted(other for when, other in values.items() if when != day and other)
        factor, why = inputs.limit("point_factor", day), None
        if others and gwh and all(is_off(float(gwh), float(other), factor) for other in others):
            likely = others[len(others) // 2]
            why = tr(
                "[[ajuste_tabla|The adjustment]] sets {day} at {value}, and its other days at "
                "about {expected}.",
                **_said(day, gwh, likely),
            )
        elif table_gwh is not None and abs(gwh - table_gwh) > _room_gwh(inputs, table_gwh, day):
            likely = table_gwh
            why = tr(
                "[[ajuste_tabla|The adjustment]] sets {day} at {value}, far from the table's "
                "{expected}.",
                **_said(day, gwh, likely),
            )
        if why:
            doubt = Doubt(
                DECISIONS.name, day, plain(gwh), plain(likely), decision.source, why, "GWh"
            )
            yield Suspect(doubt, _swap(decision, values | {day: likely}))


def _room_gwh(inputs: ScreeningInputs, table_gwh: Decimal, day: date) -> float:
    share_gwh = float(table_gwh) * inputs.limit("adjustment_share", day)
    return max(share_gwh, inputs.limit("adjustment_gwh", day))


def _said(day: date, gwh: Decimal, likely_gwh: Decimal) -> dict[str, date | Text]:
    return {"day": day, "value": amount(gwh, "GWh"), "expected": amount(likely_gwh, "GWh")}
