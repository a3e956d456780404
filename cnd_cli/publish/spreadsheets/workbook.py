"""The one XLSX writer. Text goes in as a string alone, never as a formula, a link or a number."""

import io
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from cnd_cli.translation.messages import shown

_LONGEST_CELL = 32_767


class Workbook:
    """Dated `created` and not by the clock, so that the same cells give the same bytes."""

    def __init__(self, created: date = date(2020, 10, 29), **properties: str) -> None:
        import xlsxwriter

        self._out = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._out, {"in_memory": True})
        self._book.set_properties({**properties, "created": datetime.combine(created, time())})
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}
        self.add_sheet, self.add_chart = self._book.add_worksheet, self._book.add_chart

    def format(self, **style: Any) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **style})
        return self._formats[key]

    def cell(self, sheet: Any, row: int, column: int, value: object, **style: Any) -> None:
        self.write(sheet, row, column, value, self.format(**style))

    def write(self, sheet: Any, row: int, column: int, value: object, form: Any) -> None:
        """`cell` with a format that is made already."""
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value, form)
        elif isinstance(value, int | float | Decimal):
            sheet.write_number(row, column, float(value), form)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, form)
        elif value is None or not (text := shown(value, "en")[:_LONGEST_CELL]):
            sheet.write_blank(row, column, None, form)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # xlsxwriter would take such a string for its own rich-text XML.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], form)
        else:
            sheet.write_string(row, column, text, form)

    def close(self) -> bytes:
        self._book.close()
        return self._out.getvalue()


def flat_xlsx(rows: Sequence[Mapping[str, Any]], sheet_name: str | None = None) -> bytes:
    """One sheet, under a header of the first row's keys."""
    book = Workbook()
    sheet = book.add_sheet(sheet_name)
    sheet.freeze_panes(1, 1)
    for column, name in enumerate(rows[0] if rows else ()):
        sheet.set_column(column, column, max(15, len(name) + 2))
        book.cell(sheet, 0, column, name, bold=True)
        for line, row in enumerate(rows, 1):
            style = {"num_format": "dd/mm/yyyy"} if isinstance(row[name], date) else {}
            book.cell(sheet, line, column, row[name], **style)
    return book.close()
