"""Tuesday's and Friday's reports (art. 4), and the notice of a riesgo to CREG (art. 3)."""

from dataclasses import replace
from datetime import date
from itertools import dropwhile
from typing import Any

from cnd_cli.core.calendar import DAY, FRIDAY, THURSDAY, TUESDAY, WEEK, monday_after, weekday_of
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.programme import ThermalTable
from cnd_cli.programme.cycle import standing_table
from cnd_cli.publish.blocks import Paragraph, Section
from cnd_cli.publish.documents.dates import calls_for_table
from cnd_cli.publish.documents.figures import gwh, long_date, pct, weekday_name
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.names import condition_headline
from cnd_cli.publish.documents.parts import (
    check_summary,
    check_tables,
    thermal_charts,
    thermal_summary,
    thermal_tables,
)
from cnd_cli.publish.documents.parts.check_charts import check_charts
from cnd_cli.publish.documents.parts.context import confirmation_column, confirmation_json
from cnd_cli.publish.documents.parts.maintenance import maintenance_json, maintenance_sections
from cnd_cli.publish.documents.parts.missing import attempt
from cnd_cli.publish.documents.parts.readings import THERMAL_READINGS, statute_readings
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text, unique

_RECENT_WEEKS = 4
_NO_TABLE_IS_DUE = tr("No thermal table is due: the condition does not call for one.")


def _check(timeline: Timeline, day: date, weekday: int) -> Check:
    if day.weekday() != weekday:
        raise UsageError(
            "{day} is a {weekday}, and this document is of {due}.",
            day=day,
            weekday=weekday_name(day),
            due=weekday_of(day, weekday),
        )
    return timeline.check(day).decided()


def check_row(check: Check) -> dict[str, Any]:
    """The row of `cnd evaluate --format csv`, with the confirmation. Warnings come last."""
    row = {key: value for key, value in check.as_row().items() if key != "warnings"}
    return row | confirmation_column(check.regime)


def indices_section(check: Check) -> Section:
    tables = (
        check_tables.reservoir_table(check.ne),
        check_tables.threshold_table(check.ne.raw.x),
        check_tables.price_table(check.pbp),
        check_tables.hydrology_table(check.hsin),
    )
    return Section(tr("The indices"), tables, side_by_side=True)


def _recent_checks(timeline: Timeline, day: date) -> tuple[Section, ...]:
    """Context alone, so a fault in those weeks leaves it out and stops nothing."""
    try:
        checks = timeline.between(weekday_of(day, TUESDAY) - WEEK * _RECENT_WEEKS, day)
    except InputError:
        return ()
    checks = list(dropwhile(lambda check: check.condition is None, checks))
    table = check_tables.checks_table(tr("Recent checks"), checks)
    return (Section(None, (table,)),) if len(checks) > 1 else ()


def check_document(
    kind: DocumentKind, check: Check, rules: Rules, sections: tuple[Section, ...]
) -> Document:
    return Document(
        kind=kind,
        day=check.day,
        subtitle=tr(
            "Alert levels and condition of the system, with the reservoir as of {day}",
            day=check.period_end,
        ),
        condition=check.condition,
        headline=condition_headline(check.condition),
        summary=check_summary.summary(check),
        key_figures=check_summary.key_figures(check),
        sections=sections,
        figures=check.as_json() | {"confirmation": confirmation_json(check.regime)},
        rows=[check_row(check)],
        warnings=check.warnings,
        status=(
            *standing_warnings(rules, check.day),
            *check_summary.regime_status(check.regime, check.condition),
        ),
        readings=statute_readings(rules, check.day),
        followed={
            tr("Senda"): pct(check.ne.raw.path_pct),
            tr("X (points)"): Figure(check.ne.raw.x.x_pp),
        },
    )


def _report(
    kind: DocumentKind, data: Dataset, rules: Rules, timeline: Timeline, check: Check
) -> Document:
    glance = (*check_charts(data, rules, check), check_tables.cases_table(check))
    sections = (
        Section(None, glance, side_by_side=True),
        indices_section(check),
        *maintenance_sections(check.ne.raw.x),
        *_recent_checks(timeline, check.day),
    )
    report = check_document(kind, check, rules, sections)
    maintenance = maintenance_json(check.ne.raw.x)
    plants = " | ".join(dict.fromkeys(entry["name"] for entry in maintenance))
    return replace(
        report,
        figures={**report.figures, "maintenance": maintenance},
        rows=[{**report.rows[0], "plants_in_maintenance": plants}],
    )


def tuesday_report(data: Dataset, rules: Rules, day: date) -> Document:
    timeline = Timeline(data, rules)
    return _report(DocumentKind.TUESDAY, data, rules, timeline, _check(timeline, day, TUESDAY))


def friday_report(data: Dataset, rules: Rules, day: date) -> Document:
    timeline = Timeline(data, rules)
    check = _check(timeline, day, FRIDAY)
    report = _report(DocumentKind.FRIDAY, data, rules, timeline, check)
    thermal = attempt(thermal_summary.TABLE_NAME, lambda: standing_table(data, rules, day))
    if thermal.result:
        return _with_table(report, thermal.result, data)
    report = replace(report, figures={**report.figures, "thermal": None})
    if check.regime.rationing or not calls_for_table(check):
        return replace(report, status=(*report.status, _NO_TABLE_IS_DUE))
    return replace(report, problems=thermal.problems)


def _with_table(report: Document, table: ThermalTable, data: Dataset) -> Document:
    """The thermal chart takes the place of the six cases, and Tabla 1 leads the tables."""
    glance, *rest = report.sections
    heading = DocumentKind.THERMAL_TABLE.heading
    charts = (*glance.blocks[:-1], thermal_charts.thermal_chart(table))
    headline = joined([heading, ": ", thermal_summary.headline(table), "."], "")
    outcome = joined([thermal_summary.outcome(table), thermal_summary.standing(table)])
    blocks = (thermal_tables.annex_table(table), thermal_charts.projection_chart(data, table))
    sections = (
        replace(glance, blocks=charts),
        Section(heading, blocks, side_by_side=True, lead=outcome),
        *thermal_tables.adjustment_sections(table),
        *rest,
    )
    thermal_rows = [
        {"thermal_" + key.removeprefix("thermal_"): value for key, value in row.items()}
        for row in thermal_tables.table_rows(table)
    ]
    return replace(
        report,
        sections=sections,
        status=(*report.status, joined([headline, table.above_record])),
        figures={**report.figures, "thermal": table.as_json()},
        rows=[{**report.rows[0], **row} for row in thermal_rows],
        warnings=unique([*report.warnings, *table.warnings]),
        readings=(*report.readings, *THERMAL_READINGS),
        followed={heading: gwh(table.plan.total_gwh), **report.followed},
    )


def _confirmation_due(day: date) -> date | None:
    """Article 3 sets a day for Tuesday's finding alone."""
    return weekday_of(day, THURSDAY) if day.weekday() == TUESDAY else None


def _request(check: Check) -> Text:
    if check.condition is not Condition.RIESGO:
        return tr("The condition is not riesgo, so there is nothing for CREG to confirm.")
    if check.regime.confirmed:
        return tr("The risk is already confirmed, so no new confirmation is requested.")
    monday, thursday = monday_after(check.day), _confirmation_due(check.day)
    when = tr(" on {day}", day=long_date(thursday)) if thursday else ""
    return tr(
        "The Commission is asked to consider this analysis and, if it agrees, to confirm the "
        "change of condition by a Circular of its Executive Director{when}. The risk "
        "period would then start on {monday}; its first week would run to {sunday}.",
        when=when,
        monday=long_date(monday),
        sunday=monday + WEEK - DAY,
    )


def notice(data: Dataset, rules: Rules, day: date) -> Document:
    check = _check(Timeline(data, rules), day, FRIDAY if day.weekday() == FRIDAY else TUESDAY)
    finding = tr(
        "Under article 3 of Resolución CREG 026 de 2014, as set by Resolución CREG 209 de 2020, "
        "the Commission is informed of the result of the evaluation of {day}.",
        day=long_date(day),
    )
    reservoir, price, _ = check_charts(data, rules, check)
    sections = (
        Section(tr("Request"), (Paragraph(finding), Paragraph(_request(check)))),
        Section(None, (reservoir, price), side_by_side=True),
        indices_section(check),
    )
    document = check_document(DocumentKind.NOTICE, check, rules, sections)
    asks = check.condition is Condition.RIESGO and not check.regime.confirmed
    dates = {
        "confirmation_due": _confirmation_due(day) if asks else None,
        "risk_period_start_if_confirmed": monday_after(day) if asks else None,
    }
    return replace(
        document,
        subtitle=tr("Finding of a risk of shortage, for confirmation")
        if asks
        else document.subtitle,
        addressee=tr("Executive Director, Energy and Gas Regulatory Commission (CREG)"),
        figures={**document.figures, **dates},
        rows=[{**document.rows[0], **dates}],
    )
