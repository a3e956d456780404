"""Each kind of document, as a pure function of the data, the rules and its date.

Imports wait inside the functions, as a command that prints one of the `parts` needs none of them.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.publish.documents.model import DOCUMENT_FORMAT_VERSION, Document
from cnd_cli.publish.kinds import DocumentKind

__all__ = ["DOCUMENT_FORMAT_VERSION", "Document", "build"]


def _builder(kind: DocumentKind) -> Callable[[Dataset, Rules, date], Document]:
    if kind is DocumentKind.DAILY:
        # It alone needs the dispatch, the storage and the measures.
        from cnd_cli.publish.documents.daily import daily_report

        return daily_report
    from cnd_cli.publish.documents import monthly, programme, weekly

    return {
        DocumentKind.MONTHLY: monthly.monthly_report,
        DocumentKind.TUESDAY: weekly.tuesday_report,
        DocumentKind.NOTICE: weekly.notice,
        DocumentKind.ASSUMPTIONS: programme.proposed_assumptions,
        DocumentKind.FRIDAY: weekly.friday_report,
        DocumentKind.THERMAL_TABLE: programme.table_report,
    }[kind]


def build(
    kind: DocumentKind, day: date, data: Dataset, rules: Rules, screened: bool = True
) -> Document:
    """The document dated `day`. Raises CndError where no part of it can be written.

    Unless `screened`, it has only what follows from the rows that it reads, and neither
    doubts nor outlook.
    """
    from cnd_cli.publish.documents.doubts import screened_document
    from cnd_cli.publish.documents.parts.closing import closing_sections
    from cnd_cli.publish.documents.parts.doubts import with_doubts
    from cnd_cli.publish.documents.parts.note import with_note
    from cnd_cli.publish.documents.parts.outlook import outlook_for, with_outlook, without_outlook
    from cnd_cli.screening.screener import Screener

    def compute(view: Dataset) -> Document:
        recorded, usage = view.as_of(day).recording()
        document = _builder(kind)(recorded, rules, day)
        closing = closing_sections(document, rules, usage)
        return with_note(replace(document, sections=(*document.sections, *closing)), view)

    if not screened:
        return compute(data)
    screener = Screener(data, rules)
    found = screened_document(screener, rules, kind, day, data, compute, lambda made: made)
    document = with_doubts(found.required(), found.screened, screener.check)
    outlook = outlook_for(document, data, rules)
    return with_outlook(document, outlook, data) if outlook else without_outlook(document, rules)
