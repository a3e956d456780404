"""The daily follow-up of the thermal programme (annex 3, section 4)."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import takewhile

from cnd_cli.core.calendar import DAY, MONDAY, week_days
from cnd_cli.core.catalogue.weekly import GENERATION, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.old_releases import repeats_first_release
from cnd_cli.core.rules import Rules
from cnd_cli.core.sent import order_sent
from cnd_cli.core.titles import table_name
from cnd_cli.dispatch.published import UNTRIED_NOTE, xm_thermal
from cnd_cli.forecast.observed import ReservoirState, daily_values, last_reservoir, real_generation
from cnd_cli.programme.adjustments import DayInForce, TableInForce, in_force
from cnd_cli.programme.as_sent import corrected
from cnd_cli.programme.assumptions import propose_days
from cnd_cli.programme.balance import run_balance
from cnd_cli.programme.cycle import Cycle
from cnd_cli.programme.plan import Plan, check_demand_is_met, least_thermal
from cnd_cli.programme.simulation import pose
from cnd_cli.programme.table import ThermalTable
from cnd_cli.programme.tracking_result import Predispatched, TrackedDay, Tracking
from cnd_cli.statute.order_days import is_programmed
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import (
    Figure,
    days_text,
    tr,
)
from cnd_cli.translation.text import Text, unique


def _solve_again(
    data: Dataset, rules: Rules, day: date, table: ThermalTable, settled_gwh: Mapping[date, Decimal]
) -> tuple[Plan, tuple[Text, ...]]:
    """Approved assumptions stay as approved; proposed ones are proposed again."""
    start = last_reservoir(data, rules, day)
    if table.assumptions.approved:
        rest = tuple(
            replace(row, thermal_gwh=settled_gwh.get(row.day, row.thermal_gwh))
            for row in table.assumptions.days
            if row.day > start.day
        )
        assumptions = replace(table.assumptions, days=rest, warnings=start.warnings)
    else:
        assumptions = propose_days(data, rules, day, start, day + DAY, settled_gwh)
    plan = least_thermal(pose(data, rules, start, assumptions, table.target))
    check_demand_is_met(plan, rules, day)
    return plan, assumptions.warnings


def remaining_days(
    data: Dataset, rules: Rules, day: date, table: ThermalTable, settled_gwh: Mapping[date, Decimal]
) -> tuple[Plan | None, tuple[Text, ...]]:
    """The table's rule again, from the latest volume, for the days after `day`.

    `settled_gwh` is the week's thermal up to `day`, whose dispatch is already made. The follow-up
    is due every day, so bad input here is a warning and does not stop it.
    """
    try:
        return _solve_again(data, rules, day, table, settled_gwh)
    except InputError as error:
        warning = tr("No values can be proposed for the remaining days. {error}", error=error.text)
        return None, (warning,)


def _tracked_days(
    data: Dataset, rules: Rules, table: ThermalTable, week: TableInForce, counted: Collection[date]
) -> tuple[TrackedDay, ...]:
    """The projection is Friday's balance again, under the values in force."""
    ordered = {row.day: row.thermal_gwh for row in week.days}
    programme = [(row.assumed, ordered.get(row.day, row.thermal_gwh)) for row in table.balance]
    balance = run_balance(table.start.volume_gwh, table.start.capacity_gwh, programme)
    first, last = week.days[0].day, week.days[-1].day
    # The week before shows which thermal types a whole day has.
    real = real_generation(data, first - 7 * DAY, last, rules).thermal_gwh
    volumes = daily_values(data, VOLUME_GWH, first, last)
    tracked, running_gwh = [], ZERO
    for row, projected in zip(week.days, balance[-len(week.days) :], strict=True):
        if row.day in real and row.day in counted:
            running_gwh += real[row.day] - row.thermal_gwh
        tracked.append(
            TrackedDay(
                row.day,
                row.thermal_gwh,
                row.original_gwh,
                row.adjustment,
                real.get(row.day),
                running_gwh if row.day in real else None,
                projected.volume_gwh,
                volumes.get(row.day),
            )
        )
    return tuple(tracked)


def _thermal_behind(days: Sequence[TrackedDay], tolerance_pct: Decimal) -> Text | None:
    """The total is a minimum, so generating more is never off course by itself."""
    programmed_gwh = total(row.programmed_gwh for row in days if row.real_gwh is not None)
    behind_gwh = -total(row.difference_gwh or ZERO for row in days)
    if behind_gwh * 100 <= tolerance_pct * programmed_gwh:
        return None
    return tr(
        "Thermal generation is {behind} GWh ({pct} %) behind the programme.",
        behind=Figure(behind_gwh),
        pct=Figure(behind_gwh * 100 / programmed_gwh, 1),
    )


def _reservoir_astray(
    days: Sequence[TrackedDay], start: ReservoirState, tolerance_pp: Decimal
) -> Text | None:
    gaps = [(row.day, row.volume_gap_gwh) for row in days if row.volume_gap_gwh is not None]
    if not gaps or abs(start.pct(gaps[-1][1])) <= tolerance_pp:
        return None
    day, gap_gwh = gaps[-1]
    return tr(
        "On {day} the reservoir was {gap} GWh ({points} points) {side} its projection.",
        day=day,
        gap=Figure(abs(gap_gwh), 1),
        points=Figure(start.pct(abs(gap_gwh)), 2),
        side=tr("below") if gap_gwh < 0 else tr("above"),
    )


def _settled_gwh(days: Sequence[TrackedDay], day: date) -> dict[date, Decimal]:
    return {
        row.day: row.programmed_gwh if row.real_gwh is None else row.real_gwh
        for row in days
        if row.day <= day
    }


def _unmeasured(days: Sequence[TrackedDay], day: date) -> list[Text]:
    past = [row for row in days if row.day < day]
    lacking = {
        table_name(GENERATION.name, "generacion (Termica)"): days_text(
            row.day for row in past if row.real_gwh is None
        ),
        table_name(VOLUME_GWH.name): days_text(
            row.day for row in past if row.real_volume_gwh is None
        ),
    }
    return [
        tr("{series} lacks {listed}: the follow-up leaves that out.", series=series, listed=listed)
        for series, listed in lacking.items()
        if listed.en
    ]


def _programmed_days(cycle: Cycle, followed: date, day: date) -> list[date]:
    """Those of `followed`'s week. Days still to come are taken to go as the latest one known."""
    week = week_days(followed)
    if repeats_first_release(cycle.rules, day):
        return list(takewhile(lambda d: cycle.is_ordered(min(d, day)), week))
    return [d for d in week if is_programmed(cycle.timeline, min(d, day + DAY))]


def _scope(cycle: Cycle, week: Sequence[date], programmed: Sequence[date]) -> list[Text]:
    monday = week[0]
    if not programmed:
        return [
            tr(
                "No risk period ran in the week of {monday}, so its table was never programmed. "
                "This follow-up is a what-if.",
                monday=monday,
            )
        ]
    unpublished = tr(
        "[[The archive has no thermal table|No thermal table has been published]] for the week of "
        "{monday}, so this one is recomputed and binds nobody.",
        monday=monday,
    )
    after = programmed[-1] + DAY
    stopped = tr(
        "The programme stopped on {after}, after the risk period ended or rationing began. The "
        "later days are left out.",
        after=after,
    )
    if after > cycle.day:
        stopped = tr(
            "The programme stops on {after}, with the end of the risk period or the start of "
            "rationing. The later days are left out.",
            after=after,
        )
    skipped = days_text(d for d in week if d < after and d not in programmed)
    paused = tr(
        "Nothing was programmed for {skipped}, under rationing. Those days are left out.",
        skipped=skipped,
    )
    return [
        *[unpublished] * cycle.is_unpublished(monday),
        *[paused] * bool(skipped.en),
        *[stopped] * (after in week),
    ]


def _day_followed(cycle: Cycle, day: date) -> date:
    """Yesterday, so that Monday closes the week; but a period's first day opens its own."""
    in_period = cycle.timeline.in_risk_period
    if day.weekday() != MONDAY or not in_period(day):
        return day - DAY
    resumes = not _programmed_days(cycle, day - DAY, day) and _programmed_days(cycle, day, day)
    if not in_period(day - DAY) or (resumes and not repeats_first_release(cycle.rules, day)):
        return day
    return day - DAY


def day_followed(cycle: Cycle) -> date | None:
    """A day of the week that the cycle's day reports on, if that week has a programme."""
    day = cycle.day
    followed, regime = _day_followed(cycle, day), cycle.timeline.regime(day)
    if repeats_first_release(cycle.rules, day):
        return followed if regime.running or regime.ended else None
    return followed if _programmed_days(cycle, followed, day) else None


def _as_ordered(data: Dataset, row: DayInForce, day: date) -> DayInForce:
    """A correction or an adjustment that came after a day's order does not change that day."""
    order = order_sent(data, row.day, day)
    if order is None or order.total_gwh == row.thermal_gwh:
        return row
    return replace(row, thermal_gwh=order.total_gwh, adjustment=None)


def track(
    data: Dataset,
    rules: Rules,
    day: date,
    predispatched: Callable[[date], Predispatched | None] | None = None,
    timeline: Timeline | None = None,
) -> Tracking:
    """Programmed against real, as reported on `day` about the days before it."""
    cycle = Cycle(data, rules, day, timeline)
    followed = _day_followed(cycle, day)
    table, programmed = cycle.table_in_force(followed), _programmed_days(cycle, followed, day)
    last = programmed[-1] if programmed[1:] else date.max
    if last <= day and not cycle.is_ordered(last) and not (predispatched and predispatched(last)):
        # The day on which the mechanism stops is followed only for the order made on its eve.
        programmed.pop()
    week = in_force(cycle.data, table.days, day)
    week = replace(week, days=tuple(_as_ordered(cycle.data, row, day) for row in week.days))
    counted = programmed or week_days(followed)
    whole_week = _tracked_days(cycle.data, rules, table, week, counted)
    days, about_xm = [], []
    for row in (row for row in whole_week if row.day in counted):
        if row.day <= day and predispatched:
            row = replace(row, predispatch=predispatched(row.day))
        if row.day <= day and (xm := xm_thermal(cycle.data, row.day)):
            row = replace(row, xm_predispatch_gwh=xm.thermal_gwh)
            about_xm += [UNTRIED_NOTE, *xm.warnings]
        days.append(row)
    scope = _scope(cycle, week_days(followed), programmed)
    found = (
        _thermal_behind(days, rules.decimal("track.thermal_tolerance_pct", day)),
        _reservoir_astray(days, table.start, rules.decimal("track.volume_tolerance_pp", day)),
    )
    reasons = tuple(reason for reason in found if reason)
    unmeasured = _unmeasured(days, day)
    judged = any(row.real_gwh is not None for row in days) and any(
        row.real_volume_gwh is not None for row in days
    )
    proposal, doubts = (
        remaining_days(cycle.data, rules, day, table, _settled_gwh(whole_week, day))
        if reasons and day < days[-1].day
        else (None, ())
    )
    about_days = [*scope, *unmeasured, *week.warnings, *doubts, *about_xm]
    warnings = unique([*cycle.notices(day), *about_days, *corrected(table.sent, week)])
    off_course = True if reasons else False if judged else None
    return Tracking(
        day, table, week, bool(programmed), tuple(days), off_course, reasons, proposal, warnings
    )
