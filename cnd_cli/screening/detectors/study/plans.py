"""The scenario, the reservoirs' levels and the CAR, each against its other rows."""

from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO, ScenarioMonth
from cnd_cli.core.catalogue.study import OPERATING_LEVELS, OperatingLevels
from cnd_cli.core.catalogue.weekly import DEMAND_GWH
from cnd_cli.core.catalogue.xm import FLOOR_CURVE, FloorWeek
from cnd_cli.screening.detectors.study.cells import (
    column_of,
    filled,
    grouped_by,
    odd_cell,
    off_nearby,
    spikes,
    typed_as_shares,
)
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import FEWEST, MONTH_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, amount, grouped
from cnd_cli.translation.messages import month_text, tr
from cnd_cli.translation.text import Text, quoted

_YEAR_DAYS = 366
_LEVELS = ("min_pct", "alert_pct", "max_pct")


def _month(row: ScenarioMonth) -> Text:
    return month_text(row.month)


def of_scenario(inputs: ScreeningInputs, day: date) -> Iterator[Suspect]:
    rows = sorted(inputs.rows(SENDA_SCENARIO), key=lambda row: row.month)
    factor = inputs.limit("scenario_demand_factor", day)
    demand = list(off_nearby(SENDA_SCENARIO, rows, "demand_gwh", _month, factor))
    yield from grouped(demand) or _off_measured(inputs, filled(rows, "demand_gwh"), factor)
    factor = inputs.limit("nearby_factor", day)
    for field in ("inflow_pct", "inflows_gwh", "other_gwh", "thermal_max_gwh"):
        yield from grouped(list(off_nearby(SENDA_SCENARIO, rows, field, _month, factor)))
    yield from typed_as_shares(SENDA_SCENARIO, rows, "inflow_pct", _month)
    if not demand:
        yield from grouped(list(_off_demand(rows, inputs.limit("scenario_inflow_factor", day))))


def _off_measured(
    inputs: ScreeningInputs, rows: Sequence[ScenarioMonth], factor: float
) -> Iterator[Suspect]:
    """The scenario's first month, against the last four weeks that were measured by its end."""
    if not (rows and inputs.has(DEMAND_GWH)):
        return
    first = rows[0]
    last = inputs.data.last_day(DEMAND_GWH, first.month + MONTH_DAYS * DAY)
    if not last or (first.month - last).days > _YEAR_DAYS:
        return
    measured_gwh = inputs.series(DEMAND_GWH).before(last + DAY, MONTH_DAYS)
    usual_gwh = median(measured_gwh)
    if len(measured_gwh) >= FEWEST and is_off(float(first.demand_gwh or 0), usual_gwh, factor):
        but = tr(
            "and about {usual} a day was measured up to {day}",
            usual=amount(usual_gwh, "GWh"),
            day=last,
        )
        yield odd_cell(SENDA_SCENARIO, first, "demand_gwh", _month(first), but, usual_gwh)


def _off_demand(rows: Sequence[ScenarioMonth], factor: float) -> Iterator[Suspect]:
    """This sees a whole column in another unit, such as a month's inflows in place of a day's."""
    for row in filled(rows, "inflows_gwh"):
        if row.demand_gwh and is_off(float(row.inflows_gwh), float(row.demand_gwh), factor):
            but = tr("beside a demand of {demand}", demand=amount(row.demand_gwh, "GWh"))
            yield odd_cell(SENDA_SCENARIO, row, "inflows_gwh", _month(row), but)


def _level(row: OperatingLevels) -> Text:
    return tr("{name} in month {month}", name=quoted(row.reservoir), month=row.month)


def of_levels(inputs: ScreeningInputs, day: date) -> Iterator[Suspect]:
    rows = sorted(inputs.rows(OPERATING_LEVELS), key=lambda row: row.month)
    shares = [s for f in _LEVELS for s in typed_as_shares(OPERATING_LEVELS, rows, f, _level)]
    yield from shares
    jump_pp, order_pp = inputs.limit("level_jump_pp", day), inputs.limit("level_order_pp", day)
    for own in () if shares else grouped_by(rows, "reservoir").values():
        jumps = [s for f in _LEVELS for s in spikes(OPERATING_LEVELS, own, f, _level, jump_pp)]
        yield from grouped(jumps or [s for row in own for s in _out_of_order(row, order_pp)])


def _out_of_order(row: OperatingLevels, order_pp: float) -> Iterator[Suspect]:
    """XM's alert levels come from another source than the other two, and may cross them."""
    pairs = (
        ("min_pct", "max_pct", 0),
        ("min_pct", "alert_pct", order_pp),
        ("alert_pct", "max_pct", order_pp),
    )
    for lower, upper, room_pp in pairs:
        low_pct, high_pct = getattr(row, lower), getattr(row, upper)
        # An alert level of 0 is none.
        is_given = None not in (low_pct, high_pct) and (high_pct or upper == "max_pct")
        if is_given and low_pct - high_pct > room_pp:
            header = column_of(OPERATING_LEVELS, upper).header
            but = tr(
                "above its [[{column}|next limit]] of {level}",
                column=header,
                level=amount(high_pct, "%"),
            )
            yield odd_cell(OPERATING_LEVELS, row, lower, _level(row), but)
            return


def of_car(inputs: ScreeningInputs, day: date) -> Iterator[Suspect]:
    def week(row: FloorWeek) -> Text:
        return tr("week {week}", week=row.week)

    rows = sorted(inputs.rows(FLOOR_CURVE), key=lambda row: row.week)
    yield from typed_as_shares(FLOOR_CURVE, rows, "floor_pct", week)
    most_pp = inputs.limit("car_jump_pp", day)
    yield from grouped(list(spikes(FLOOR_CURVE, rows, "floor_pct", week, most_pp)))
