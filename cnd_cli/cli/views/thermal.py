"""The thermal programme on a terminal."""

from datetime import date
from decimal import Decimal

from cnd_cli.cli.screen import Screen
from cnd_cli.forecast.demand import day_type
from cnd_cli.operations.programme import ProposedAssumptions
from cnd_cli.programme import ThermalTable, Tracking
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.programme.plan import Plan
from cnd_cli.programme.table import BACKTEST_DAYS
from cnd_cli.translation.messages import Figure, formula, joined, tr, trc
from cnd_cli.translation.text import Text, day_text

_DATE, _REAL = tr("Date"), trc("thermal follow up", "Real")
_OTHER, _THERMAL = trc("generation", "Other"), tr("Thermal")
_WEEKDAYS = (tr("Mon"), tr("Tue"), tr("Wed"), tr("Thu"), tr("Fri"), tr("Sat"), tr("Sun"))


def _day(day: date) -> Text:
    return joined([_WEEKDAYS[day.weekday()], day_text(day)])


def _figures(*values: Decimal | None, places: int = 3) -> list[Figure]:
    return [Figure(value, places) for value in values]


def _signed(value: Decimal | None, places: int = 3) -> Text | Figure:
    figure = Figure(value, places)
    return joined(["+", figure], "") if value and value > 0 else figure


def _outcome(plan: Plan) -> Text:
    if plan.reached:
        return tr("reaches the senda")
    return tr("{gwh} GWh short of the senda", gwh=Figure(plan.shortfall_gwh))


def _assumed_row(row: AssumedDay) -> list[object]:
    flows = _figures(row.inflows_gwh, row.demand_gwh, row.other_gwh, row.losses_gwh, places=2)
    return [_day(row.day), day_type(row.day), *flows, Figure(row.thermal_gwh)]


def draw_assumptions(screen: Screen, found: ProposedAssumptions) -> None:
    proposal, path = found.proposal, found.written
    screen.heading(
        tr("Proposed assumptions for the week of {monday:%d/%m/%Y}, in GWh", monday=proposal.monday)
    )
    if proposal.sent:
        screen.line(tr("As published on {day}.", day=proposal.sent.sent_on))
    flows = (tr("Inflows"), tr("Demand"), _OTHER, tr("Losses"), _THERMAL)
    screen.table((_DATE, tr("Type of day"), *flows), map(_assumed_row, proposal.days))
    screen.line()
    screen.heading(tr("Where each figure came from"))
    for origin in proposal.origins:
        screen.line(joined(origin, ": "))
    screen.line()
    if found.is_in_data:
        screen.line(tr("Wrote {path}.", path=path))
    else:
        screen.line(tr("Wrote {path}. Once it is approved, put it in DATA.", path=path))


def _draw_values(screen: Screen, table: ThermalTable) -> None:
    plans = (table.plan, table.drier.plan, table.wetter.plan)
    drier = tr("Drier, {pct:f} %", pct=table.drier.inflow_pct)
    wetter = tr("Wetter, {pct:f} %", pct=table.wetter.inflow_pct)
    headers = [_DATE, _THERMAL, drier, wetter, tr("Available")]
    rows: list[list[object]] = [
        [_day(days[0].day), *_figures(*(day.thermal_gwh for day in days), days[0].available_gwh)]
        for days in zip(*(plan.days for plan in plans), strict=True)
    ]
    rows.append([tr("Week"), *(Figure(plan.total_gwh) for plan in plans), ""])
    rows.append([tr("Shortfall"), *(Figure(plan.shortfall_gwh) for plan in plans), ""])
    if any(round(row.available_gwh - row.bound_gwh, 2) for row in table.days):
        headers.append(tr("Maximum"))
        bounds = _figures(*(row.bound_gwh for row in table.days))
        rows = [[*row, cell] for row, cell in zip(rows, [*bounds, "", ""], strict=True)]
    if table.in_force.adjustments:
        headers.append(tr("Adjusted to"))
        adjusted = [Figure(r.thermal_gwh) if r.adjustment else None for r in table.in_force.days]
        rows = [[*row, cell] for row, cell in zip(rows, [*adjusted, "", ""], strict=True)]
    screen.table(headers, rows)


def _draw_balance(screen: Screen, table: ThermalTable) -> None:
    overflows = any(row.overflow_gwh for row in table.balance)
    screen.heading(tr("Daily balance, in GWh"))
    screen.line(tr("hydro = demand − other − thermal"))
    volume = tr("volume = the day before's + inflows − losses − hydro")
    screen.line(tr("{volume} − overflow", volume=volume) if overflows else volume)
    flows = [tr("Demand"), _OTHER, _THERMAL, tr("Hydro"), tr("Inflows")]
    flows += [tr("Losses"), *[tr("Overflow")] * overflows]
    rows: list[list[object]] = [
        [f"{table.start.day:%d/%m}", *[""] * len(flows), Figure(table.start.volume_gwh)]
    ]
    for row in table.balance:
        given = row.assumed
        figures = (
            *(given.demand_gwh, given.other_gwh, row.thermal_gwh, row.hydro_gwh),
            *(given.inflows_gwh, given.losses_gwh, *[row.overflow_gwh] * overflows, row.volume_gwh),
        )
        rows.append([f"{row.day:%d/%m}", *map(Figure, figures)])
    screen.table((_DATE, *flows, tr("Volume")), rows)


def _draw_projection(screen: Screen, table: ThermalTable) -> None:
    screen.heading(
        tr("Projection, in % of {capacity} GWh", capacity=Figure(table.start.capacity_gwh))
    )
    band = (trc("projection", "Level"), trc("projection", "Low"), trc("projection", "High"))
    rows = (
        (
            _day(row.day),
            *_figures(row.volume_pct, row.low_pct, row.high_pct, row.path_pct, places=2),
        )
        for row in table.projection
    )
    screen.table((_DATE, *band, trc("projection", "Senda")), rows)
    screen.line(
        tr(
            "In the backtest, the volume {days} days on missed by {mean} points on average, and by "
            "less than {band} on four Fridays in five. Low and High show that band.",
            days=BACKTEST_DAYS,
            mean=table.mean_error_pp,
            band=table.error_band_pp,
        )
    )


def draw_table(screen: Screen, table: ThermalTable) -> None:
    sunday = day_text(table.target.day)
    screen.heading(
        tr(
            "Generación Térmica Total, {monday:%d/%m/%Y} to {sunday}, in GWh",
            monday=table.monday,
            sunday=sunday,
        )
    )
    if table.above_record:
        screen.line(table.above_record, "bold red")
    _draw_values(screen, table)
    screen.line()
    goal = tr(
        "{path} % or {target} GWh on {sunday}",
        path=Figure(table.target.path_pct, 2),
        target=Figure(table.target_gwh),
        sunday=sunday,
    )
    if not table.reached:
        screen.line(
            tr("NOT REACHED: {outcome}, {goal}.", outcome=_outcome(table.plan), goal=goal),
            "bold red",
        )
        if table.senda_met_on:
            screen.line(tr("At this rate it is met on {day:%d/%m/%Y}.", day=table.senda_met_on))
        else:
            screen.line(tr("At this rate it is met on no day of this senda."))
    elif table.plan.total_gwh:
        screen.line(
            tr(
                "Reaches the senda, {goal}, with each day at {share} % of its bound.",
                goal=goal,
                share=Figure(table.plan.share * 100, 1),
            )
        )
    else:
        screen.line(
            tr("No thermal generation is needed to be at or above the senda, {goal}.", goal=goal)
        )
    basis = table.assumptions.basis
    if signed := table.assumptions_approval:
        reference = signed.reference or trc("approval", "recorded")
        cited = joined([reference, day_text(signed.day)], ", ")
        basis = formula("{basis} ({cited})", basis=basis, cited=cited)
    screen.line(tr("Assumptions: {basis}.", basis=basis))
    if table.risk_period or table.in_force.state != "unanswered":
        screen.line(table.in_force.status)
    if not table.risk_period:
        screen.line(
            tr("No risk period is recorded for that week, so the table is for information.")
        )
    screen.line()
    _draw_balance(screen, table)
    screen.line()
    _draw_projection(screen, table)


def _draw_proposal(screen: Screen, tracking: Tracking, plan: Plan) -> None:
    ordered = {row.day: row.programmed_gwh for row in tracking.days}
    screen.heading(tr("Proposed for the remaining days, in GWh: {outcome}", outcome=_outcome(plan)))
    screen.table(
        (_DATE, tr("Proposed"), tr("In force"), tr("Available")),
        (
            (_day(row.day), *_figures(row.thermal_gwh, ordered[row.day], row.available_gwh))
            for row in plan.days
        ),
    )
    if all(row.thermal_gwh == ordered[row.day] for row in plan.days):
        screen.line(tr("These are the values in force: no adjustment would do better."))
    else:
        screen.line(tr("If CREG asks for them, record an ajuste_tabla in decisiones.yaml."))


def _draw_predispatch(screen: Screen, tracking: Tracking) -> None:
    rows = [row for row in tracking.days if row.predispatch or row.xm_predispatch_gwh is not None]
    if not rows:
        return
    xm = any(row.xm_predispatch_gwh is not None for row in rows)
    screen.line()
    screen.heading(tr("Against the ideal pre-dispatch with storage, in GWh"))
    screen.table(
        (_DATE, tr("Pre-dispatch"), _REAL, tr("Difference"), *[tr("XM's (untried)")] * xm),
        (
            (
                _day(row.day),
                *_figures(row.predispatch_gwh, row.real_gwh),
                _signed(row.predispatch_difference_gwh),
                *[Figure(row.xm_predispatch_gwh)] * xm,
            )
            for row in rows
        ),
    )


def draw_tracking(screen: Screen, tracking: Tracking) -> None:
    table = tracking.table
    screen.heading(tr("Thermal generation, week of {monday:%d/%m/%Y}, in GWh", monday=table.monday))
    how = tr(", as published") if table.sent else ""
    screen.line(
        tr(
            "Table of Friday {day:%d/%m/%Y}{how}. {status}",
            day=table.day,
            how=how,
            status=tracking.in_force.status,
        )
    )
    adjusted = bool(tracking.in_force.adjustments) or any(
        row.original_gwh != row.programmed_gwh for row in tracking.days
    )
    screen.table(
        (
            _DATE,
            *[tr("Original")] * adjusted,
            tr("Programmed"),
            _REAL,
            tr("Difference"),
            tr("Running"),
        ),
        (
            (
                _day(row.day),
                *_figures(*[row.original_gwh] * adjusted, row.programmed_gwh, row.real_gwh),
                *map(_signed, (row.difference_gwh, row.running_gwh)),
            )
            for row in tracking.days
        ),
    )
    _draw_predispatch(screen, tracking)
    screen.line()
    screen.heading(tr("Reservoir, in GWh"))
    screen.table(
        (_DATE, tr("Projected"), _REAL, tr("Gap"), tr("Gap, points")),
        (
            (
                _day(row.day),
                *_figures(row.projected_volume_gwh, row.real_volume_gwh, places=1),
                _signed(gap := row.volume_gap_gwh, 1),
                _signed(None if gap is None else table.start.pct(gap), 2),
            )
            for row in tracking.days
        ),
    )
    screen.line()
    if tracking.off_course:
        screen.line(joined([tr("Off course."), *tracking.reasons]), "bold red")
    elif tracking.off_course is None:
        screen.line(tr("Too little is measured yet to tell whether the week is on course."))
    else:
        screen.line(tr("On course."))
    if tracking.proposal:
        screen.line()
        _draw_proposal(screen, tracking, tracking.proposal)
