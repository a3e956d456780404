"""The thermal table in words, for the documents that carry it."""

from decimal import Decimal
from typing import Any

from cnd_cli.programme import ThermalTable
from cnd_cli.programme.adjustments import TableInForce
from cnd_cli.programme.table import BACKTEST_DAYS
from cnd_cli.publish.blocks import KeyFigure
from cnd_cli.publish.documents.figures import gwh, pct, places_to_tell_apart, span
from cnd_cli.publish.documents.names import NO, YES
from cnd_cli.publish.documents.parts.check_summary import as_typed, cited
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text

TABLE_NAME = tr("the thermal table")


def week_of(table: ThermalTable) -> Text:
    return span(table.monday, table.days[-1].day)


def summary(table: ThermalTable) -> Text:
    """Whether plants can meet it, what the week asks for, and whether that is enough."""
    return joined([table.above_record, outcome(table)])


def outcome(table: ThermalTable) -> Text:
    end_pct = table.projection[-1].volume_pct
    places = 2 if table.reached else places_to_tell_apart(end_pct, table.target.path_pct)
    values: dict[str, Any] = {
        "week": week_of(table),
        "total": gwh(table.plan.total_gwh),
        "level": pct(end_pct, places),
        "senda": pct(table.target.path_pct, places),
    }
    if not table.reached:
        return tr(
            "Every day of the week {week} is at its maximum, {total} in all. Even so the senda "
            "({senda}) is not reached: Sunday ends at {level}, {short} short.",
            short=gwh(table.shortfall_gwh),
            **values,
        )
    if not table.plan.total_gwh:
        return tr(
            "The week {week} needs no thermal generation to meet the senda. Under the assumptions, "
            "Sunday ends at {level}, against a senda of {senda}.",
            **values,
        )
    return tr(
        "The week {week} needs {total} of thermal generation. Under the assumptions, that takes "
        "the reservoir to {level} on Sunday, against a senda of {senda}.",
        **values,
    )


def headline(table: ThermalTable) -> Text:
    total = gwh(table.plan.total_gwh)
    if table.reached:
        return tr("{n} for next week", n=total)
    return tr("{n}, not enough to reach the senda", n=total)


def answer(week: TableInForce) -> Text:
    """What MME and CREG said to a week's table."""
    if week.state == "unanswered":
        return week.status
    status = week.status.map(lambda words: words[:1].lower() + words[1:])
    return tr("The table was {status}", status=status)


def standing(table: ThermalTable) -> Text:
    """Whether the values are to be programmed, and on which assumptions they rest."""
    basis = tr("The table rests on proposed assumptions, as no approved ones are at hand.")
    if table.assumptions.approved:
        decision = table.assumptions_approval
        basis = tr(
            "The table rests on the approved assumptions{reference}.",
            reference=cited(decision.reference) if decision else "",
        )
    if table.risk_period:
        return joined([basis, answer(table.in_force)])
    indicative = tr("The values are programmed only in a risk period confirmed by CREG.")
    return joined([basis, indicative])


def usual_error(table: ThermalTable) -> Text:
    return tr(
        "Tested on past data, four projections in five were within {band} points at {n} days.",
        band=as_typed(Figure(table.error_band_pp)),
        n=BACKTEST_DAYS,
    )


def key_figures(table: ThermalTable) -> tuple[KeyFigure, ...]:
    end, start = table.projection[-1], table.start
    available_gwh = sum(row.available_gwh for row in table.days)
    outlook = tr("By {day}", day=end.day)
    if not table.reached:
        outlook = tr("{short} short", short=gwh(table.shortfall_gwh, 1))
    return (
        KeyFigure(
            tr("Total of the week"),
            gwh(table.plan.total_gwh),
            tr("Available: {n}", n=gwh(Decimal(available_gwh), 1)),
        ),
        KeyFigure(
            tr("Starting level"), pct(start.pct(start.volume_gwh)), tr("On {day}", day=start.day)
        ),
        KeyFigure(
            tr("Projected level"),
            pct(end.volume_pct),
            tr("Senda: {senda}", senda=pct(table.target.path_pct)),
        ),
        KeyFigure(tr("Senda reached"), YES if table.reached else NO, outlook),
    )
