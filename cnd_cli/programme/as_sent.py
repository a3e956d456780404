"""Published assumptions and tables, read back from their rows and never solved again."""

from dataclasses import replace

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.decisions import Decision, DecisionKind
from cnd_cli.core.catalogue.sent import SentAssumptions, SentDetail, SentScenario, SentTable
from cnd_cli.core.catalogue.weekly import SendaDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import ZERO
from cnd_cli.core.rules import Rules
from cnd_cli.core.sent import is_archived
from cnd_cli.forecast.observed import ReservoirState
from cnd_cli.programme.adjustments import TableInForce, in_force
from cnd_cli.programme.assumptions import HEADERS, Assumptions, ColumnOrigin
from cnd_cli.programme.balance import AssumedDay, run_balance
from cnd_cli.programme.plan import Plan, TableDay, ThermalProblem
from cnd_cli.programme.simulation import table_of
from cnd_cli.programme.table import ProjectedDay, Scenario, ThermalTable
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text


def assumptions_as_sent(sent: SentAssumptions) -> Assumptions:
    days = tuple(AssumedDay(*row) for row in sent.days)
    origins = tuple(ColumnOrigin(*origin) for origin in sent.origins)
    return Assumptions(sent.sent_on, sent.day, days, (), origins, sent.warnings, sent=sent)


def _assumptions(sent: SentTable) -> Assumptions:
    days = tuple(
        AssumedDay(
            row.day,
            row.inflows_gwh,
            row.demand_gwh,
            row.other_gwh,
            row.losses_gwh,
            row.thermal_gwh if row.day < sent.day else None,
        )
        for row in sent.days
    )
    how = tr("As published on {day}.", day=sent.sent_on)
    origins = tuple(ColumnOrigin(header, how) for header in HEADERS[1:])
    if sent.detail:
        origins = tuple(ColumnOrigin(*origin) for origin in sent.detail.origins)
    as_proposed = bool(sent.detail and sent.detail.approved and not sent.files)
    return Assumptions(sent.computed_on, sent.day, days, sent.files, origins, (), as_proposed)


def _shortfall(sent: SentTable) -> tuple[Text, ...]:
    warning = tr(
        "The senda is not reached: the table as published ends {sunday} {gwh} GWh short.",
        sunday=sent.days[-1].day,
        gwh=Figure(sent.shortfall_gwh),
    )
    return (warning,) if sent.shortfall_gwh else ()


def warnings_as_sent(table: ThermalTable) -> tuple[Text, ...]:
    """For showing a table itself: those that it was sent with, and then any that are new."""
    if not (table.sent and table.sent.detail):
        return table.warnings
    today = {w.en: w for w in table.warnings if w not in _shortfall(table.sent)}
    return tuple(({w.en: w for w in table.sent.detail.warnings} | today).values())


def corrected(sent: SentTable | None, week: TableInForce) -> tuple[Text, ...]:
    if sent is None or sent.source.rank <= 1 or week.approval is None:
        return ()
    return (
        tr(
            "The table of the week of {day} was corrected (revision {revision}). The approval of "
            "{approved} may be of an earlier revision[[: check that it covers this one]].",
            day=sent.day,
            revision=sent.source.rank,
            approved=week.approval.day,
        ),
    )


def table_as_sent(data: Dataset, rules: Rules, sent: SentTable) -> ThermalTable:
    source, assumptions = sent.source, _assumptions(sent)
    start = ReservoirState(
        sent.days[0].day - DAY, sent.volume_gwh, sent.capacity_gwh, source, source
    )
    week = tuple(
        TableDay(row.day, row.thermal_gwh, row.available_gwh or ZERO, row.bound_gwh or ZERO)
        for row in sent.days
        if row.day >= sent.day
    )
    programme = zip(assumptions.days, (row.thermal_gwh for row in sent.days), strict=True)
    balance = run_balance(start.volume_gwh, start.capacity_gwh, programme)
    target = SendaDay(week[-1].day, sent.path_pct, None, source)
    plan = Plan(week, balance, sent.share, sent.shortfall_gwh)
    if detail := sent.detail:
        answered = in_force(data, week, sent.computed_on)
        table = ThermalTable(
            day=sent.computed_on,
            start=start,
            assumptions=assumptions,
            assumptions_approval=_approval(sent, detail),
            target=target,
            plan=plan,
            senda_met_on=None,
            projection=tuple(ProjectedDay(*level) for level in detail.projection),
            mean_error_pp=detail.mean_error_pp,
            error_band_pp=detail.error_band_pp,
            drier=_scenario(start, plan, detail.drier),
            wetter=_scenario(start, plan, detail.wetter),
            in_force=answered,
            warnings=answered.warnings,
            archived=is_archived(data),
            above_record=detail.above_record,
            by_plant=detail.by_plant,
        )
    else:
        table = _as_second_release(data, rules, start, assumptions, target, plan)
    warnings = (*_shortfall(sent), *table.warnings)
    return replace(table, senda_met_on=sent.senda_met_on, warnings=warnings, sent=sent)


def _approval(sent: SentTable, detail: SentDetail) -> Decision | None:
    if detail.approval is None:
        return None
    day, reference = detail.approval
    return Decision(day, DecisionKind.ASSUMPTIONS_APPROVED, reference, sent.day, (), sent.source)


def _scenario(start: ReservoirState, plan: Plan, sent: SentScenario) -> Scenario:
    week = tuple(
        replace(row, thermal_gwh=gwh) for row, gwh in zip(plan.days, sent.thermal_gwh, strict=True)
    )
    thermal_gwh, factor = {row.day: row.thermal_gwh for row in week}, sent.inflow_pct / 100
    programme = (
        (
            replace(row.assumed, inflows_gwh=row.assumed.inflows_gwh * factor),
            thermal_gwh.get(row.day, row.thermal_gwh),
        )
        for row in plan.balance
    )
    balance = run_balance(start.volume_gwh, start.capacity_gwh, programme)
    # A scenario's share of its bounds is not published.
    return Scenario(sent.inflow_pct, Plan(week, balance, ZERO, sent.shortfall_gwh))


def _as_second_release(
    data: Dataset,
    rules: Rules,
    start: ReservoirState,
    assumptions: Assumptions,
    target: SendaDay,
    plan: Plan,
) -> ThermalTable:
    """0.2.0 kept only a sent table's balance, and solved its scenarios again."""
    problem = ThermalProblem(
        start,
        assumptions.days,
        {row.day: row.available_gwh for row in plan.days},
        start.gwh(target.path_pct),
        rules.decimal("thermal.hydro_min_gwh", assumptions.monday),
        rules.integer("thermal.decimals", assumptions.monday),
    )
    return table_of(data, rules, assumptions, target, problem, plan)
