"""The proposed assumptions (annex 3, section 2) and the thermal table (sections 3 and 5)."""

from datetime import date

from cnd_cli.core.calendar import DAY, FRIDAY, THURSDAY, WEEK, days, weekday_of
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH, MEAN_INFLOWS_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.programme import Assumptions, propose_assumptions
from cnd_cli.programme.cycle import table_to_publish
from cnd_cli.publish.blocks import (
    Chart,
    ChartMark,
    ChartSeries,
    KeyFigure,
    Section,
)
from cnd_cli.publish.documents.figures import gwh, long_date, span
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.names import GWH_A_DAY, MME_AND_CREG
from cnd_cli.publish.documents.parts import (
    assumptions,
    thermal_charts,
    thermal_summary,
    thermal_tables,
)
from cnd_cli.publish.documents.parts.check_charts import MEAN_INFLOWS, daily, if_drawable
from cnd_cli.publish.documents.parts.context import confirmation_column, context_on
from cnd_cli.publish.documents.parts.readings import THERMAL_READINGS
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.translation.messages import joined, tr, trc
from cnd_cli.translation.text import Text

_REAL_WEEKS_SHOWN = 4


def table_report(data: Dataset, rules: Rules, day: date) -> Document:
    table = table_to_publish(data, rules, day)
    context = context_on(data, rules, day)
    silence = tr("MME and CREG are asked to evaluate these values before they are programmed.")
    glance = (
        thermal_tables.annex_table(table),
        thermal_charts.thermal_chart(table),
        thermal_charts.projection_chart(data, table),
        thermal_tables.limits_table(table),
    )
    simulation = (thermal_tables.balance_table(table), thermal_tables.scenarios_table(table))
    awaited = table.risk_period and not table.in_force.approval
    return Document(
        kind=DocumentKind.THERMAL_TABLE,
        day=day,
        subtitle=tr("Week {week}", week=thermal_summary.week_of(table)),
        condition=context.condition,
        headline=thermal_summary.headline(table),
        summary=thermal_summary.summary(table),
        key_figures=thermal_summary.key_figures(table),
        sections=(
            Section(None, glance, side_by_side=True),
            *thermal_tables.adjustment_sections(table),
            Section(tr("The energy simulation"), simulation),
            *thermal_tables.plant_sections(table),
            Section(tr("Assumptions"), (assumptions.origins(table.assumptions),)),
        ),
        figures=table.as_json() | {"date": day} | context.as_json(),
        rows=[
            row | confirmation_column(context.regime) for row in thermal_tables.table_rows(table)
        ],
        warnings=table.warnings,
        status=(
            *context.status,
            joined([silence if awaited else None, thermal_summary.standing(table)]),
        ),
        addressee=MME_AND_CREG,
        readings=THERMAL_READINGS,
    )


@if_drawable
def _inflow_chart(data: Dataset, proposal: Assumptions) -> Chart:
    first = proposal.days[0].day
    wanted = days(first - WEEK * _REAL_WEEKS_SHOWN, proposal.days[-1].day)
    assumed = {row.day: row.inflows_gwh for row in proposal.days}
    return Chart(
        tr("Inflows, real and assumed"),
        GWH_A_DAY,
        tuple(wanted),
        (
            ChartSeries(trc("inflows", "Real"), ChartMark.LINE, daily(data, INFLOWS_GWH, wanted)),
            ChartSeries(MEAN_INFLOWS, ChartMark.REFERENCE, daily(data, MEAN_INFLOWS_GWH, wanted)),
            ChartSeries(
                trc("inflows", "Assumed"), ChartMark.FORECAST, tuple(map(assumed.get, wanted))
            ),
        ),
        tr("Inflows chart"),
        tr("The assumptions start on {day}, after the last known volume.", day=first),
    )


def _demand_chart(proposal: Assumptions) -> Chart:
    rows = proposal.days
    return Chart(
        tr("Assumed demand"),
        GWH_A_DAY,
        tuple(row.day for row in rows),
        (
            ChartSeries(
                assumptions.COLUMNS["Demanda_GWh"],
                ChartMark.DOTS,
                tuple(row.demand_gwh for row in rows),
            ),
            ChartSeries(
                assumptions.COLUMNS["Otras_GWh"],
                ChartMark.BARS,
                tuple(row.other_gwh for row in rows),
            ),
        ),
        tr("Demand chart"),
        tr("Hydro and thermal plants share what other generation leaves."),
    )


def _approval_deadline(day: date) -> Text:
    thursday = weekday_of(day, THURSDAY)
    if day > thursday:
        return tr("For approval as soon as possible")
    return tr("For approval by {day}", day=thursday)


def _use(day: date) -> Text:
    friday = weekday_of(day, FRIDAY)
    if day >= friday:
        return tr(
            "They fell due late, so the total thermal generation, as of {friday}, does not wait "
            "for their approval.",
            friday=long_date(friday),
        )
    return tr(
        "Once approved, the assumptions set the total thermal generation computed on {friday}.",
        friday=long_date(friday),
    )


def proposed_assumptions(data: Dataset, rules: Rules, day: date) -> Document:
    proposal = propose_assumptions(data, rules, day)
    context = context_on(data, rules, day)
    means_gwh = assumptions.means_gwh(proposal)
    week_text = span(proposal.monday, proposal.monday + WEEK - DAY)
    charts = (_inflow_chart(data, proposal), _demand_chart(proposal))
    return Document(
        kind=DocumentKind.ASSUMPTIONS,
        day=day,
        subtitle=tr("Energy simulation of the week {week}", week=week_text),
        condition=context.condition,
        headline=_approval_deadline(day),
        summary=tr(
            "For the week {week}, the proposal assumes daily inflows of {inflows} and a daily "
            "demand of {demand}, on average. {use}",
            week=week_text,
            inflows=gwh(means_gwh[0], 1),
            demand=gwh(means_gwh[1], 1),
            use=_use(day),
        ),
        key_figures=tuple(
            KeyFigure(name, gwh(mean_gwh, 1), tr("Daily mean of the week"))
            for name, mean_gwh in zip(assumptions.COLUMNS.values(), means_gwh, strict=False)
        ),
        sections=(
            Section(None, charts, side_by_side=True),
            Section(None, (assumptions.assumptions_table(proposal),)),
            Section(tr("How they were derived"), (assumptions.origins(proposal),)),
        ),
        figures=proposal.as_json() | context.as_json(),
        rows=[row | confirmation_column(context.regime) for row in proposal.csv_rows()],
        warnings=proposal.warnings,
        status=context.status,
        addressee=tr("Committee of Experts, Energy and Gas Regulatory Commission (CREG)"),
        readings=THERMAL_READINGS[:1],
    )
