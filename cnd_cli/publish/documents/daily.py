"""The daily report of a risk period (annex 3, sections 4 and 5). Each part stands on its own."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.publish.blocks import KeyFigure, Section
from cnd_cli.publish.documents.figures import gwh
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.names import MME_AND_CREG
from cnd_cli.publish.documents.parts import storage_tables, thermal_follow_up
from cnd_cli.publish.documents.parts.context import confirmation_column, context_on
from cnd_cli.publish.documents.parts.daily_results import DayParts, parts_of
from cnd_cli.publish.documents.parts.missing import Part
from cnd_cli.publish.documents.parts.readings import storage_readings
from cnd_cli.publish.documents.parts.thermal_summary import answer
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.storage.eve.net import NetStored
from cnd_cli.storage.maximum import MaximumStorage
from cnd_cli.storage.maximum.result import ORDER_NOTE
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, unique

_LACKING = tr("Data is missing")
_CLOSING = tr("Closing follow-up: no more storage is ordered")


def _storage_sentence(part: Part[MaximumStorage], tomorrow: date) -> Text:
    storage = part.result
    if storage is None:
        if part.error:
            return tr("The maximum storage for {day} could not be computed.", day=tomorrow)
        return tr("No storage is ordered for {day}.", day=tomorrow)
    return storage_tables.storage_sentence(storage)


def _closing_sentence(net: NetStored) -> Text:
    return tr(
        "The mechanism closes with {stored} stored through {day}, and {net} still to be delivered.",
        stored=gwh(net.stored_gwh),
        net=gwh(net.net_gwh),
        day=net.through,
    )


def _headline(part: Part[MaximumStorage], tomorrow: date) -> Text:
    amount = tr("not known") if part.error else tr("none")
    return tr(
        "Maximum storage for {day}: {amount}",
        day=tomorrow,
        amount=gwh(part.result.equivalent_gwh) if part.result else amount,
    )


def _key_figures(parts: DayParts, day: date) -> tuple[KeyFigure, ...]:
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result
    not_due = tr("Does not apply")
    for_day = tr("For {day}", day=day + DAY)
    why_not = _LACKING if parts.storage.error else not_due
    total_gwh = storage.total_gwh if storage else None
    if parts.storage.error and tracking:
        total_gwh = next((r.programmed_gwh for r in tracking.days if r.day == day + DAY), None)
    through = tr("Through {day}", day=day - DAY)
    if parts.unknown_days or not net:
        through = tr("Some days are missing") if net else _LACKING
    so_far = _LACKING if parts.tracking.error else not_due
    if tracking:
        so_far = tr("Since {day}", day=tracking.table.monday)
    return (
        KeyFigure(
            tr("To store, SIN equivalent"),
            gwh(storage.equivalent_gwh if storage else None),
            for_day if storage else why_not,
        ),
        KeyFigure(tr("Total thermal"), gwh(total_gwh), why_not if total_gwh is None else for_day),
        KeyFigure(tr("Net, SIN equivalent"), gwh(net.equivalent_gwh if net else None), through),
        KeyFigure(
            tr("Real less programmed"), gwh(tracking.running_gwh if tracking else None), so_far
        ),
    )


def _sections(parts: DayParts) -> Iterator[Section]:
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result
    if tracking and len(tracking.days) > 1:
        yield Section(None, thermal_follow_up.tracking_charts(tracking), side_by_side=True)
    if storage:
        yield Section(tr("Maximum storage"), storage_tables.storage_blocks(storage))
    if net:
        yield Section(tr("Net stored energy"), (storage_tables.net_block(net),))
    if tracking:
        lead = joined([thermal_follow_up.course(tracking), answer(tracking.in_force)])
        yield Section(
            tr("Thermal follow-up"), thermal_follow_up.tracking_blocks(tracking), lead=lead
        )


def _rows(parts: DayParts, day: date, regime: Regime) -> Iterator[dict[str, Any]]:
    """One table of several kinds of record: the day's totals, then each part's detail."""
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result

    def record(kind: str, when: date, figures: dict[str, Any]) -> dict[str, Any]:
        flat = {k: v for k, v in figures.items() if not isinstance(v, list | dict)}
        unsaid = ("note", "through", "adjustment")
        return {"record": kind, "date": when, "name": None} | {
            key: value for key, value in flat.items() if key not in unsaid
        }

    totals = storage.as_json() if storage else {}
    yield record("storage", day + DAY, totals | confirmation_column(regime))
    for stored in storage.resources if storage else ():
        yield record("storage_resource", day + DAY, stored.as_json())
    yield record("net", day - DAY, net.as_json() if net else {})
    for balance in net.resources if net else ():
        yield record("net_resource", day - DAY, balance.as_json())
    for row in tracking.days if tracking else ():
        reference = row.adjustment.reference if row.adjustment else None
        yield record("tracking", row.day, row.as_json() | {"adjustment_reference": reference})


def daily_report(data: Dataset, rules: Rules, day: date) -> Document:
    context = context_on(data, rules, day)
    parts = parts_of(data, rules, day)
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result
    errors = [part.error for part in (parts.storage, parts.tracking, parts.net) if part.error]
    if errors and not (storage or tracking or (net and net.resources)):
        raise errors[0]
    opening = parts.history.opening if parts.history else []
    standing = unique([*standing_warnings(rules, day), *standing_warnings(rules, day + DAY)])
    warnings = unique(
        [
            *standing,
            *(parts.history.warnings if parts.history else ()),
            *(warning for part in (storage, net, tracking) if part for warning in part.warnings),
        ]
    )
    sentences = [_storage_sentence(parts.storage, day + DAY)]
    sentences += [thermal_follow_up.tracking_sentence(tracking)] if tracking else []
    sentences += [_closing_sentence(net)] if parts.closing and net else []
    off_course = [thermal_follow_up.course(tracking)] if tracking and tracking.off_course else []
    return Document(
        kind=DocumentKind.DAILY,
        day=day,
        subtitle=tr("Maximum storage, net stored energy and follow-up of thermal generation"),
        condition=context.condition,
        headline=_CLOSING if parts.closing else _headline(parts.storage, day + DAY),
        summary=joined(sentences),
        key_figures=_key_figures(parts, day),
        sections=tuple(_sections(parts)),
        figures={
            "date": day,
            **context.as_json(),
            "risk_period": context.regime.running is not None,
            "storage": storage.as_json() if storage else None,
            "net_stored": net.as_json() if net else None,
            "tracking": tracking.as_json() if tracking else None,
            "closing": parts.closing,
            **({"opening_orders": [order.as_json() for order in opening]} if opening else {}),
            "warnings": english(warnings),
        },
        rows=list(_rows(parts, day, context.regime)),
        warnings=warnings,
        status=unique([*standing, *context.status, *off_course, *parts.unknown_days]),
        addressee=MME_AND_CREG,
        readings=(*storage_readings(rules, day + DAY), ORDER_NOTE),
        problems=(*parts.storage.problems, *parts.net.problems, *parts.tracking.problems),
    )
