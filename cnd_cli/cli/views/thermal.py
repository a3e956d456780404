"""The thermal programme on a terminal."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from cnd_cli.cli.screen import Screen
from cnd_cli.core.text import day_text, number
from cnd_cli.storage.programme import Assumptions, ThermalTable, Tracking
from cnd_cli.storage.programme.plan import Plan
from cnd_cli.storage.programme.table import BACKTEST_DAYS, Scenario

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def _day(day: date) -> str:
    return f"{_WEEKDAYS[day.weekday()]} {day_text(day)}"


def _gwh(value: Decimal | None, places: int = 3) -> str | None:
    return None if value is None else number(value, places)


def _signed(value: Decimal | None, places: int = 3) -> str | None:
    return None if value is None else ("+" if value > 0 else "") + number(value, places)


def _outcome(plan: Plan) -> str:
    if plan.reached:
        return "reaches the senda"
    return f"{number(plan.shortfall_gwh)} GWh short of the senda"


def draw_assumptions(screen: Screen, proposal: Assumptions, path: Path | None) -> None:
    from cnd_cli.storage.programme.demand import day_type

    screen.heading(f"Proposed assumptions for the week of {day_text(proposal.monday)}, in GWh")
    screen.table(
        ("Date", "Type of day", "Inflows", "Demand", "Other", "Losses", "Thermal"),
        (
            (
                _day(row.day),
                day_type(row.day).en,
                *(
                    _gwh(gwh, 2)
                    for gwh in (row.inflows_gwh, row.demand_gwh, row.other_gwh, row.losses_gwh)
                ),
                _gwh(row.thermal_gwh),
            )
            for row in proposal.days
        ),
    )
    screen.line()
    screen.heading("Where each figure came from")
    for origin in proposal.origins:
        screen.line(f"{origin.column}: {origin.text.en}")
    screen.line()
    screen.line(f"Wrote {path}. Once it is approved, put it in DATA.")


def _draw_values(screen: Screen, table: ThermalTable) -> None:
    def title(name: str, scenario: Scenario) -> str:
        return f"{name}, {scenario.inflow_pct:f} %"

    plans = (table.plan, table.drier.plan, table.wetter.plan)
    headers = ["Date", "Thermal", title("Drier", table.drier), title("Wetter", table.wetter)]
    headers.append("Available")
    rows = [
        [_day(days[0].day), *(_gwh(day.thermal_gwh) for day in days), _gwh(days[0].available_gwh)]
        for days in zip(*(plan.days for plan in plans), strict=True)
    ]
    rows.append(["Week", *(_gwh(plan.total_gwh) for plan in plans), ""])
    rows.append(["Shortfall", *(_gwh(plan.shortfall_gwh) for plan in plans), ""])
    if table.in_force.adjustments:
        headers.append("Adjusted to")
        adjusted = [_gwh(r.thermal_gwh) if r.adjustment else None for r in table.in_force.days]
        rows = [[*row, cell] for row, cell in zip(rows, [*adjusted, "", ""], strict=True)]
    screen.table(headers, rows)


def _draw_balance(screen: Screen, table: ThermalTable) -> None:
    overflows = any(row.overflow_gwh for row in table.balance)
    screen.heading("Daily balance, in GWh")
    screen.line("hydro = demand − other − thermal")
    screen.line("volume = the day before's + inflows − losses − hydro" + " − overflow" * overflows)
    flows = ("Demand", "Other", "Thermal", "Hydro", "Inflows", "Losses", *["Overflow"] * overflows)
    rows = [[f"{table.start.day:%d/%m}", *[""] * len(flows), number(table.start.volume_gwh)]]
    for row in table.balance:
        given = row.assumed
        figures = (
            *(given.demand_gwh, given.other_gwh, row.thermal_gwh, row.hydro_gwh),
            *(given.inflows_gwh, given.losses_gwh, *[row.overflow_gwh] * overflows, row.volume_gwh),
        )
        rows.append([f"{row.day:%d/%m}", *map(number, figures)])
    screen.table(("Date", *flows, "Volume"), rows)


def _draw_projection(screen: Screen, table: ThermalTable) -> None:
    screen.heading(f"Projection, in % of {number(table.start.capacity_gwh)} GWh")
    screen.table(
        ("Date", "Level", "Low", "High", "Senda"),
        (
            (
                _day(row.day),
                *(
                    _gwh(pct, 2)
                    for pct in (row.volume_pct, row.low_pct, row.high_pct, row.path_pct)
                ),
            )
            for row in table.projection
        ),
    )
    screen.line(
        f"In the backtest, the volume {BACKTEST_DAYS} days on missed by {table.mean_error_pp} "
        f"points on average, and by less than {table.error_band_pp} on four Fridays in five. "
        "Low and High show that band."
    )


def draw_table(screen: Screen, table: ThermalTable) -> None:
    sunday = day_text(table.target.day)
    screen.heading(f"Generación Térmica Total, {day_text(table.monday)} to {sunday}, in GWh")
    _draw_values(screen, table)
    screen.line()
    goal = f"{number(table.target.path_pct, 2)} % or {number(table.target_gwh)} GWh on {sunday}"
    if not table.reached:
        met = day_text(table.senda_met_on) if table.senda_met_on else "no day of this senda"
        screen.line(f"NOT REACHED: {_outcome(table.plan)}, {goal}.", "bold red")
        screen.line(f"At this rate it is met on {met}.")
    elif table.plan.total_gwh:
        share = number(table.plan.share * 100, 1)
        screen.line(f"Reaches the senda, {goal}, with each day at {share} % of its bound.")
    else:
        screen.line(f"No thermal generation is needed to be at or above the senda, {goal}.")
    signed = table.assumptions_approval
    cited = f" ({signed.reference or 'recorded'}, {day_text(signed.day)})" if signed else ""
    screen.line(f"Assumptions: {table.assumptions.basis.en}{cited}.")
    if table.risk_period or table.in_force.state != "unanswered":
        screen.line(table.in_force.status.en)
    if not table.risk_period:
        screen.line("No risk period is recorded for that week, so the table is for information.")
    screen.line()
    _draw_balance(screen, table)
    screen.line()
    _draw_projection(screen, table)


def _draw_proposal(screen: Screen, tracking: Tracking, plan: Plan) -> None:
    ordered = {row.day: row.programmed_gwh for row in tracking.days}
    screen.heading(f"Proposed for the remaining days, in GWh: {_outcome(plan)}")
    screen.table(
        ("Date", "Proposed", "In force", "Available"),
        (
            (_day(row.day), *map(_gwh, (row.thermal_gwh, ordered[row.day], row.available_gwh)))
            for row in plan.days
        ),
    )
    if all(row.thermal_gwh == ordered[row.day] for row in plan.days):
        screen.line("These are the values in force: no adjustment would do better.")
    else:
        screen.line("If CREG asks for them, record an ajuste_tabla in decisiones.yaml.")


def _draw_predispatch(screen: Screen, tracking: Tracking) -> None:
    rows = [row for row in tracking.days if row.predispatch or row.xm_predispatch_gwh is not None]
    if not rows:
        return
    xm = any(row.xm_predispatch_gwh is not None for row in rows)
    screen.line()
    screen.heading("Against the ideal pre-dispatch with storage, in GWh")
    screen.table(
        ("Date", "Pre-dispatch", "Real", "Difference", *["XM's (untried)"] * xm),
        (
            (
                _day(row.day),
                *map(_gwh, (row.predispatch_gwh, row.real_gwh)),
                _signed(row.predispatch_difference_gwh),
                *[_gwh(row.xm_predispatch_gwh)] * xm,
            )
            for row in rows
        ),
    )


def draw_tracking(screen: Screen, tracking: Tracking) -> None:
    table = tracking.table
    screen.heading(f"Thermal generation, week of {day_text(table.monday)}, in GWh")
    how = ", as published" if table.sent else ""
    screen.line(f"Table of Friday {day_text(table.day)}{how}. {tracking.in_force.status.en}")
    adjusted = bool(tracking.in_force.adjustments) or any(
        row.original_gwh != row.programmed_gwh for row in tracking.days
    )
    screen.table(
        ("Date", *["Original"] * adjusted, "Programmed", "Real", "Difference", "Running"),
        (
            (
                _day(row.day),
                *map(_gwh, (*[row.original_gwh] * adjusted, row.programmed_gwh, row.real_gwh)),
                *map(_signed, (row.difference_gwh, row.running_gwh)),
            )
            for row in tracking.days
        ),
    )
    _draw_predispatch(screen, tracking)
    screen.line()
    screen.heading("Reservoir, in GWh")
    screen.table(
        ("Date", "Projected", "Real", "Gap", "Gap, points"),
        (
            (
                _day(row.day),
                _gwh(row.projected_volume_gwh, 1),
                _gwh(row.real_volume_gwh, 1),
                _signed(gap := row.volume_gap_gwh, 1),
                _signed(None if gap is None else table.start.pct(gap), 2),
            )
            for row in tracking.days
        ),
    )
    screen.line()
    if tracking.off_course:
        screen.line("Off course. " + " ".join(r.en for r in tracking.reasons), "bold red")
    elif tracking.off_course is None:
        screen.line("Too little is measured yet to tell whether the week is on course.")
    else:
        screen.line("On course.")
    if tracking.proposal:
        screen.line()
        _draw_proposal(screen, tracking, tracking.proposal)
