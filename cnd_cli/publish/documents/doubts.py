"""The doubts about the inputs of each kind of document."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import TypeVar

from cnd_cli.core.calendar import DAY, MONDAY, friday_before, weekday_of
from cnd_cli.core.catalogue.sent import SENT_TABLES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.programme.cycle import thermal_table
from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.documents.monthly import checks_covered
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.screening import figures
from cnd_cli.screening.results import ScreenedResult, attempted
from cnd_cli.screening.screener import Screener
from cnd_cli.statute.order_days import is_ordered

T = TypeVar("T")
# These state a check and nothing else, so the check's own screening is all of theirs.
_CHECKS_ALONE = (DocumentKind.MONTHLY, DocumentKind.TUESDAY, DocumentKind.NOTICE)


def screened_document(
    screener: Screener,
    rules: Rules,
    kind: DocumentKind,
    day: date,
    data: Dataset,
    compute: Callable[[Dataset], T],
    document_of: Callable[[T], Document],
) -> ScreenedResult[T]:
    """`data` holds what was sent before the document."""
    if kind in _CHECKS_ALONE:
        screened = screener.state(day)
        is_monthly = kind is DocumentKind.MONTHLY
        for check in checks_covered(screener.timeline, rules, day) if is_monthly else ():
            screened |= screener.check(check.day)
        return ScreenedResult(attempted(compute, data), screened)
    if kind is DocumentKind.ASSUMPTIONS:
        return screener.result(day, compute, None, data)
    is_daily = kind is DocumentKind.DAILY
    found = screener.result(day, compute, lambda made: _figures(document_of(made)), data, is_daily)
    if is_daily:
        return replace(
            found, screened=found.screened | _of_unsent_table(screener, rules, data, day)
        )
    return found


def _figures(document: Document) -> figures.Figures:
    found = document.figures
    if document.kind is DocumentKind.THERMAL_TABLE:
        return figures.table_figures(found)
    table, order, net = map(found.get, ("thermal", "storage", "net_stored"))
    if document.problems and not (table or order):
        raise InputError(document.problems[0])
    return {
        **(figures.table_figures(table) if table else {}),
        **(figures.order_figures(order) if order else {}),
        **(figures.ledger_figures(net) if net else {}),
    }


def _of_unsent_table(screener: Screener, rules: Rules, data: Dataset, day: date) -> Screened:
    """A table that is held is not in the archive, and its orders are held with it."""
    tomorrow = day + DAY
    is_due = attempted(lambda _: is_ordered(screener.timeline, rules, tomorrow), data) is True
    if not is_due or data.tolerant().on(SENT_TABLES, weekday_of(tomorrow, MONDAY)):
        return Screened()
    friday = friday_before(tomorrow)
    found = screener.result(
        friday,
        lambda view: thermal_table(view, rules, friday).as_json(),
        figures.table_figures,
        data,
    )
    return Screened.of(found.screened.decisive)
