"""From a week's assumptions to its table (annex 3, section 3)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.decisions import DecisionKind
from cnd_cli.core.catalogue.weekly import GENERATION, SENDA, SendaDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.sent import is_archived
from cnd_cli.forecast.observed import RealGeneration, ReservoirState, real_generation
from cnd_cli.programme.adjustments import approval, in_force
from cnd_cli.programme.assumptions import Assumptions
from cnd_cli.programme.balance import run_balance, thermal_bound_gwh
from cnd_cli.programme.plan import Plan, ThermalProblem, check_demand_is_met, least_thermal
from cnd_cli.programme.table import Scenario, ThermalTable, project
from cnd_cli.statute.availability import (
    Availability,
    availability_gaps,
    known_availability,
    thermal_availability,
)
from cnd_cli.translation.messages import Figure, days_text, joined, tr
from cnd_cli.translation.text import Text, unique

# History is read backwards in steps, since a recent day nearly always settles it.
_STEP = timedelta(days=27)
# Summing years of XM's plants would take most of a minute, for one warning.
_MOST_SUMMED_DAYS = 84


def _beyond_record(
    data: Dataset,
    day: date,
    asked_gwh: Mapping[date, Decimal],
    of_kind: Callable[[RealGeneration], Mapping[date, Decimal]],
) -> dict[str, Any] | None:
    """The terms of a warning, where a day asks for more than any day before `day` gave."""
    peak_gwh = max(asked_gwh.values())
    data = data.as_of(day).tolerant()
    seen: dict[date, Decimal] = {}
    until, summed = day, set[date]()
    while (last := data.last_day(GENERATION, until)) and len(summed) < _MOST_SUMMED_DAYS:
        # A sum of plants comes from no one line.
        summed |= {r.day for r in data.between(GENERATION, last - _STEP, last) if not r.source.line}
        seen.update(of_kind(real_generation(data, last - _STEP, last)))
        if any(gwh >= peak_gwh for gwh in seen.values()):
            return None
        until = last - _STEP - DAY
    if not seen:
        return None
    record_gwh, record_day = max((gwh, when) for when, gwh in seen.items())
    what = tr("the recent high (older days unread)") if last else tr("the data has ever seen")
    return {
        "peak": Figure(peak_gwh),
        "above": days_text(when for when, gwh in asked_gwh.items() if gwh > record_gwh),
        "what": what,
        "record": Figure(record_gwh),
        "record_day": record_day,
        "seen": len(seen),
    }


def beyond_hydro_record(data: Dataset, plan: Plan, day: date) -> Text | None:
    asked_gwh = {row.day: row.hydro_gwh for row in plan.balance[-len(plan.days) :]}
    if terms := _beyond_record(data, day, asked_gwh, lambda real: real.hydro_gwh):
        return tr(
            "The table implies up to {peak} GWh of hydro generation on {above}, more than {what}: "
            "{record} on {record_day}, in {seen} days. If hydro plants cannot give it, thermal "
            "will run above the table.",
            **terms,
        )
    return None


def beyond_thermal_record(data: Dataset, plan: Plan, day: date) -> Text | None:
    asked_gwh = {row.day: row.thermal_gwh for row in plan.days}
    if terms := _beyond_record(data, day, asked_gwh, lambda real: real.thermal_gwh):
        return tr(
            "Thermal plants may not be able to meet this table. It asks for up to {peak} GWh a day "
            "on {above}, more than {what}: the highest thermal generation is {record} GWh, on "
            "{record_day}, in {seen} days.",
            **terms,
        )
    return None


def availabilities(data: Dataset, wanted: Sequence[date]) -> list[Availability]:
    """Each day's thermal CEN less maintenance. No table is made without it."""
    found = list(known_availability(data, wanted))
    if len(found) < len(wanted):
        lacking = joined(availability_gaps(data, wanted), tr(" and "))
        raise MissingDataError(
            "Thermal availability from {first} to {last} is not known. [[Supply "
            "{lacking}|Missing: {lacking}]].",
            first=wanted[0],
            last=wanted[-1],
            lacking=lacking,
        )
    return found


def senda_target(data: Dataset, sunday: date) -> SendaDay:
    target = data.one(SENDA, sunday)
    if target is None:
        raise MissingDataError(
            "The senda has no level for Sunday {sunday}, which the table aims at.[[ Add the senda "
            "of that season.]]",
            sunday=sunday,
        )
    return target


def pose(
    data: Dataset, rules: Rules, start: ReservoirState, assumptions: Assumptions, target: SendaDay
) -> ThermalProblem:
    open_days = [row.day for row in assumptions.days if row.thermal_gwh is None]
    fleet = availabilities(data, open_days)
    return ThermalProblem(
        start,
        assumptions.days,
        {available.day: available.energy_gwh for available in fleet},
        start.gwh(target.path_pct),
        rules.decimal("thermal.hydro_min_gwh", open_days[0]),
        rules.integer("thermal.decimals", open_days[0]),
        unique(warning for available in fleet for warning in available.warnings),
        {available.day: available.icp_gwh for available in fleet},
    )


def senda_met_on(data: Dataset, problem: ThermalProblem, plan: Plan) -> tuple[date | None, date]:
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
    data: Dataset, rules: Rules, start: ReservoirState, assumptions: Assumptions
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
                "[[{source} records approved assumptions, but no supuestos.csv holds them|An "
                "approval of assumptions is recorded, but its values are not at hand]]. The table "
                "uses a fresh proposal[[; put the approved file in the folder]].",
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
    problem: ThermalProblem,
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
