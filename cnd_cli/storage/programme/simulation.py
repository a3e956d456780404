"""From a week's assumptions to its table (annex 3, section 3)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.decisions import DecisionKind
from cnd_cli.core.catalogue.weekly import SENDA, SendaDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.messages import Figure, joined, tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text, unique
from cnd_cli.statute.availability import (
    Availability,
    availability_gaps,
    known_availability,
    thermal_availability,
)
from cnd_cli.storage.programme.adjustments import approval, in_force
from cnd_cli.storage.programme.assumptions import Assumptions
from cnd_cli.storage.programme.balance import run_balance, thermal_bound_gwh
from cnd_cli.storage.programme.generation_record import beyond_hydro_record, beyond_thermal_record
from cnd_cli.storage.programme.observed import Reservoir
from cnd_cli.storage.programme.plan import Plan, Problem, check_demand_is_met, least_thermal
from cnd_cli.storage.programme.table import Scenario, ThermalTable, project
from cnd_cli.storage.sent import is_archived


def availabilities(data: Dataset, wanted: Sequence[date]) -> list[Availability]:
    """Each day's thermal CEN less maintenance. No table is made without it."""
    found = list(known_availability(data, wanted))
    if len(found) < len(wanted):
        lacking = joined(availability_gaps(data, wanted), tr(" and "))
        raise MissingDataError(
            "Thermal availability from {first} to {last} is not known. Supply {lacking}.",
            first=wanted[0],
            last=wanted[-1],
            lacking=lacking,
        )
    return found


def senda_target(data: Dataset, sunday: date) -> SendaDay:
    target = data.one(SENDA, sunday)
    if target is None:
        raise MissingDataError(
            "The senda has no level for Sunday {sunday}, which the table aims at. Add the senda of "
            "that season.",
            sunday=sunday,
        )
    return target


def pose(
    data: Dataset, rules: Rules, start: Reservoir, assumptions: Assumptions, target: SendaDay
) -> Problem:
    open_days = [row.day for row in assumptions.days if row.thermal_gwh is None]
    fleet = availabilities(data, open_days)
    return Problem(
        start,
        assumptions.days,
        {available.day: available.energy_gwh for available in fleet},
        start.gwh(target.path_pct),
        rules.decimal("thermal.hydro_min_gwh", open_days[0]),
        rules.integer("thermal.decimals", open_days[0]),
        unique(warning for available in fleet for warning in available.warnings),
        {available.day: available.icp_gwh for available in fleet},
    )


def senda_met_on(data: Dataset, problem: Problem, plan: Plan) -> tuple[date | None, date]:
    """When the senda is met if the week repeats at its bound, and the last day looked at."""
    week = {row.day.weekday(): row for row in problem.assumed[-len(plan.days) :]}
    day, volume_gwh = plan.balance[-1].day, plan.balance[-1].volume_gwh
    while (path := data.one(SENDA, day + DAY)) is not None:
        day += DAY
        like = week[day.weekday()]
        known = thermal_availability(data, day)
        offered_gwh = known.energy_gwh - known.icp_gwh if known else problem.usable_gwh(like.day)
        _, bound_gwh = thermal_bound_gwh(like, offered_gwh, problem.hydro_min_gwh, problem.decimals)
        step = [(replace(like, day=day), bound_gwh)]
        volume_gwh = run_balance(volume_gwh, problem.start.capacity_gwh, step)[0].volume_gwh
        if volume_gwh >= problem.start.gwh(path.path_pct):
            return day, day
    return None, day


def _shortfall_warning(plan: Plan, met_on: date | None, looked_until: date) -> Text:
    if met_on:
        outlook = tr("it would be met on {met_on}", met_on=met_on)
    else:
        outlook = tr(
            "it would not be met by {looked_until}, its last day", looked_until=looked_until
        )
    return tr(
        "The senda is not reached: with every day at its bound, {sunday} ends {gwh} GWh short. If "
        "that week repeated, {outlook}.",
        sunday=plan.days[-1].day,
        gwh=Figure(plan.shortfall_gwh),
        outlook=outlook,
    )


def simulate(
    data: Dataset, rules: Rules, start: Reservoir, assumptions: Assumptions
) -> ThermalTable:
    day, monday = assumptions.day, assumptions.monday
    target = senda_target(data, assumptions.days[-1].day)
    problem = pose(data, rules, start, assumptions, target)
    plan = least_thermal(problem)
    check_demand_is_met(plan, rules, monday)
    warnings = [*assumptions.warnings, *problem.warnings]
    warnings += filter(None, [beyond_hydro_record(data, plan, day)])
    met_on = None
    if not plan.reached:
        met_on, looked_until = senda_met_on(data, problem, plan)
        warnings.insert(0, _shortfall_warning(plan, met_on, looked_until))
    approved_by = approval(data, DecisionKind.ASSUMPTIONS_APPROVED, monday, day)
    if approved_by and not assumptions.approved:
        warnings.append(
            tr(
                "{source} records approved assumptions, but no supuestos.csv holds them. The "
                "table uses a fresh proposal; put the approved file in the folder.",
                source=approved_by.source,
            )
        )
    table = table_of(data, rules, assumptions, target, problem, plan)
    table = replace(table, senda_met_on=met_on, above_record=beyond_thermal_record(data, plan, day))
    return table.with_warnings(*warnings, *table.warnings)


def table_of(
    data: Dataset,
    rules: Rules,
    assumptions: Assumptions,
    target: SendaDay,
    problem: Problem,
    plan: Plan,
) -> ThermalTable:
    """A plan with its scenarios, its projection and the answers that it has had."""
    day, monday, start = assumptions.day, assumptions.monday, problem.start
    approved_by = approval(data, DecisionKind.ASSUMPTIONS_APPROVED, monday, day)
    swing_pct = rules.decimal("thermal.scenario_inflow_pct", monday)
    drier, wetter = (
        Scenario(pct, least_thermal(problem.with_inflows(pct / 100)))
        for pct in (100 - swing_pct, 100 + swing_pct)
    )
    band_pp = rules.decimal("thermal.error_band_pp", monday)
    answered = in_force(data, plan.days, day)
    return ThermalTable(
        day=day,
        start=start,
        assumptions=assumptions,
        assumptions_approval=approved_by if assumptions.approved else None,
        target=target,
        plan=plan,
        senda_met_on=None,
        projection=project(
            start, plan.balance, data.between(SENDA, start.day, target.day), band_pp
        ),
        mean_error_pp=rules.decimal("thermal.mean_error_pp", monday),
        error_band_pp=band_pp,
        drier=drier,
        wetter=wetter,
        in_force=answered,
        archived=is_archived(data),
        warnings=answered.warnings,
    )
