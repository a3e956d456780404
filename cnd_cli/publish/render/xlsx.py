"""A workbook: the summary, then a sheet for each table and chart, with real dates and numbers."""

import re
from collections.abc import Sequence
from datetime import date
from math import ceil, floor
from textwrap import wrap
from typing import Any

from cnd_cli.publish.blocks import Bullets, Chart, ChartMark, Paragraph, Row, Section, Table, Value
from cnd_cli.publish.documents.names import DATE
from cnd_cli.publish.render import palette
from cnd_cli.publish.render.localised import LocalisedDocument
from cnd_cli.publish.spreadsheets.workbook import Workbook
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

_LETTER_PAPER = 1
_HEADER_ROW = 3
_LINE_PT, _TALLEST_ROW_PT = 15, 409
_SUMMARY_WIDTHS = (30, 20, 58)
_WIDEST_COLUMN = 60
_LONGEST_PROSE = 2000
_LONGEST_SHEET_NAME = 31
_DATE_FORMATS = {"es": "dd/mm/yyyy", "en": "yyyy-mm-dd"}
_LINES: dict[ChartMark, dict[str, Any]] = {
    ChartMark.LINE: {"color": palette.BLUE, "width": 2.25},
    ChartMark.DOTS: {"color": palette.BLUE, "width": 1.5},
    ChartMark.FORECAST: {"color": palette.BLUE, "width": 2.25, "dash_type": "square_dot"},
    ChartMark.REFERENCE: {"color": palette.INK, "width": 1.25, "dash_type": "dash"},
    ChartMark.LIMIT: {"color": palette.RED, "width": 1.5, "dash_type": "dash_dot"},
    ChartMark.FLOOR: {"color": palette.AMBER, "width": 2, "dash_type": "round_dot"},
    ChartMark.BAND: {"color": palette.AMBER, "width": 1},
    ChartMark.ERROR_BAND: {"color": palette.LIGHT_BLUE, "width": 1},
}


def _number_format(figure: Figure) -> str:
    """Excel shows it with the reader's own separators."""
    decimals = "." + "0" * figure.places if figure.places else ""
    return f"#,##0{decimals}" + (f'" {figure.unit}"' if figure.unit else "")


def _chart_columns(chart: Chart) -> list[tuple[Text, ChartMark, tuple[Any, ...]]]:
    """A band is its edges, less one that another series already is. A window is no data."""
    lines = [series.values for series in chart.series]
    columns = []
    for series in chart.series:
        if series.upper:
            low = tr("{band}, low", band=series.label)
            high = tr("{band}, high", band=series.label)
            columns.append((low, series.mark, series.values))
            if series.upper not in lines:
                columns.append((high, series.mark, series.upper))
        elif series.mark is not ChartMark.WINDOW:
            columns.append((series.label, series.mark, series.values))
    return columns


def _axis_start(chart: Chart) -> int:
    """Left to itself, a spreadsheet draws levels from zero, and the alert band is lost."""
    values = (value for _, _, column in _chart_columns(chart) for value in column)
    least = min((value for value in values if value is not None), default=0)
    return floor(min(least, 0) if chart.from_zero else least)


def _in_rows(text: str) -> list[str]:
    """A row cannot be tall enough for a very long paragraph."""
    return wrap(text, _LONGEST_PROSE, break_on_hyphens=False) if text[_LONGEST_PROSE:] else [text]


def _prose_of(section: Section, localised: LocalisedDocument) -> list[Text | str]:
    texts: list[Text | str] = [section.lead] if section.lead else []
    for block in section.blocks:
        if isinstance(block, Paragraph):
            texts.append(block.text)
        elif isinstance(block, Bullets):
            texts.extend(localised.lines(block.items))
    return texts


class _Writer:
    def __init__(self, book: Workbook, localised: LocalisedDocument) -> None:
        self._book = book
        self._localised = localised
        self._say = localised.say
        self._dates = _DATE_FORMATS[localised.style.language]

    def _sheet(self, name: Text) -> Any:
        legal = re.sub(r"[\[\]:*?/\\']", " ", self._say(name))[:_LONGEST_SHEET_NAME]
        sheet = self._book.add_sheet(legal.strip())
        sheet.hide_gridlines(2)
        sheet.set_paper(_LETTER_PAPER)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _plain(self, value: Value) -> object:
        if isinstance(value, Figure):
            return value.value
        return value if value is None or isinstance(value, date) else self._say(value)

    def _format(self, value: Value, style: dict[str, Any]) -> Any:
        if isinstance(value, Figure):
            style = {"num_format": _number_format(value), **style}
        elif isinstance(value, date):
            style = {"num_format": self._dates, "align": "left", **style}
        return self._book.format(**style)

    def _cell(self, sheet: Any, row: int, column: int, value: Value, **style: Any) -> None:
        self._book.write(sheet, row, column, self._plain(value), self._format(value, style))

    def _column(self, sheet: Any, column: int, rows: Sequence[Row], style: dict[str, Any]) -> None:
        """Its cells share a few formats, and finding one takes longer than writing the cell."""
        formats: dict[object, Any] = {}
        for line, row in enumerate(rows, _HEADER_ROW + 1):
            value = row.cells[column]
            shape = (value.places, value.unit) if isinstance(value, Figure) else type(value)
            if (key := (shape, row.stressed)) not in formats:
                formats[key] = self._format(value, {"bold": row.stressed, **style})
            self._book.write(sheet, line, column, self._plain(value), formats[key])

    def _prose(self, sheet: Any, row: int, widths: list[int], text: str, **style: Any) -> int:
        """A paragraph across the columns, tall enough to show. Gives the next row."""
        style["text_wrap"] = True
        sheet.merge_range(row, 0, row, len(widths) - 1, "", self._book.format(**style))
        self._cell(sheet, row, 0, text, **style)
        scale = style.get("font_size", 11) / 11
        lines = ceil(len(text) * scale * 1.05 / sum(widths)) or 1
        sheet.set_row(row, min(_TALLEST_ROW_PT, _LINE_PT * scale * lines))
        return row + 1

    def summary(self) -> None:
        localised, document = self._localised, self._localised.document
        sheet, widths = self._sheet(tr("Summary")), list(_SUMMARY_WIDTHS)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)

        def prose(row: int, *values: Value, **style: Any) -> int:
            for text in filter(None, map(self._say, values)):
                for part in _in_rows(text):
                    row = self._prose(sheet, row, widths, part, **style)
            return row

        tone, tint = palette.TONES[document.headlined_condition]
        row = prose(0, localised.issuer, bold=True, font_color=palette.BLUE)
        row = prose(row, localised.title, bold=True, font_size=18)
        self._cell(sheet, row, 0, document.day, bold=True)
        row = prose(
            row + 1, document.subtitle, localised.statute, localised.addressee, localised.filing
        )
        row = prose(
            row + 1, document.headline, bold=True, font_size=14, font_color=tone, bg_color=tint
        )
        row = prose(row, document.summary, *document.status, bg_color=tint)
        for notice in localised.notices:
            row = prose(prose(row + 1, notice.title, bold=True), *notice.lines)
        for figure in document.key_figures:
            row += 1
            self._cell(sheet, row, 0, figure.label)
            self._cell(sheet, row, 1, figure.value, bold=True, align="left")
            self._cell(sheet, row, 2, figure.detail, font_color=palette.MUTED)
        row += 1
        for section in document.sections:
            if texts := _prose_of(section, localised):
                row = prose(row + 1, section.heading or "", bold=True, font_color=palette.BLUE)
                row = prose(row, *texts)
        prose(row + 1, localised.footer, font_color=palette.MUTED)

    def table(self, table: Table) -> Any:
        sheet = self._sheet(table.sheet or table.title or tr("Table"))
        widths = self._widths(table)
        self._cell(sheet, 0, 0, table.title, bold=True, font_size=13)
        origin = f"{self._localised.dated_title} · {self._localised.issuer}"
        self._cell(sheet, 1, 0, origin, font_color=palette.MUTED)
        ruled = {"border": 1, "align": "center"} if table.annex_form else {}
        for column, numeric in enumerate(table.numeric_columns):
            # Indented, so that text does not touch a number to its left.
            to_left = {"align": "left", "indent": min(column, 1)}
            side = ruled or ({"align": "right"} if numeric else to_left)
            sheet.set_column(column, column, widths[column])
            dates = {"num_format": _DATE_FORMATS["es"]} if table.annex_form and not numeric else {}
            heading = {"bold": True, "bottom": 1, "bg_color": palette.WASH}
            one_line = " ".join(self._say(table.headers[column]).split())
            self._cell(sheet, _HEADER_ROW, column, one_line, **heading, **side)
            # A sentence longer than the widest column would be cut by the next cell.
            wrap = {"text_wrap": True, "valign": "top"} if _WIDEST_COLUMN in widths else {}
            self._column(sheet, column, table.rows, side | dates | wrap)
        # LibreOffice does not heighten a row for its wrapped text, and prints it over the next.
        for line, row in enumerate(table.rows if _WIDEST_COLUMN in widths else (), _HEADER_ROW + 1):
            lines = ceil(max(map(self._length, row.cells)) * 1.1 / _WIDEST_COLUMN) or 1
            sheet.set_row(line, min(_TALLEST_ROW_PT, _LINE_PT * lines))
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        if table.note:
            below = _HEADER_ROW + len(table.rows) + 2
            self._prose(sheet, below, widths, self._say(table.note), font_color=palette.MUTED)
        return sheet

    def _widths(self, table: Table) -> list[int]:
        lines = (table.headers, *(row.cells for row in table.rows))
        return [
            min(_WIDEST_COLUMN, 4 + max(map(self._length, column)))
            for column in zip(*lines, strict=True)
        ]

    def _length(self, value: Value) -> int:
        if isinstance(value, Figure) and value.value is not None and not value.unit:
            return len(f"{value.value:,.{value.places}f}")
        return len(self._say(value))

    def chart(self, chart: Chart) -> None:
        """The chart's data, and the spreadsheet's own chart of it."""
        columns = _chart_columns(chart)
        rows = tuple(
            Row((day, *(Figure(values[n]) for _, _, values in columns)))
            for n, day in enumerate(chart.days)
        )
        title = tr("{title} ({unit})", title=chart.title, unit=chart.unit)
        headers = (DATE, *(label for label, _, _ in columns))
        sheet = self.table(Table(title, headers, rows, chart.caption, sheet=chart.sheet))
        first, last = _HEADER_ROW + 1, _HEADER_ROW + len(rows)
        plots: dict[str, Any] = {}
        for column, (_, mark, _) in enumerate(columns, 1):
            kind = "column" if mark is ChartMark.BARS else "line"
            if kind not in plots:
                plots[kind] = self._book.add_chart({"type": kind})
            look = {"line": _LINES[mark]} if mark in _LINES else {"fill": {"color": palette.BLUE}}
            plots[kind].add_series(
                {
                    "name": [sheet.name, _HEADER_ROW, column],
                    "categories": [sheet.name, first, 0, last, 0],
                    "values": [sheet.name, first, column, last, column],
                    **look,
                }
            )
        plot, *others = (plots[kind] for kind in sorted(plots))
        for other in others:
            plot.combine(other)
        plot.set_title({"name": [sheet.name, 0, 0], "name_font": {"size": 11}})
        plot.set_x_axis({"date_axis": True, "num_format": self._dates})
        plot.set_y_axis({"num_format": "General", "min": _axis_start(chart)})
        plot.set_legend({"position": "bottom"})
        plot.set_size({"width": 720, "height": 400})
        sheet.insert_chart(_HEADER_ROW, len(headers) + 1, plot)
        sheet.set_landscape()


def xlsx_bytes(localised: LocalisedDocument) -> bytes:
    author, blocks = localised.say(localised.style.issuer), list(localised.document.blocks)
    book = Workbook(localised.document.day, title=localised.dated_title, author=author)
    writer = _Writer(book, localised)
    writer.summary()
    for table in (block for block in blocks if isinstance(block, Table)):
        writer.table(table)
    for chart in (block for block in blocks if isinstance(block, Chart)):
        writer.chart(chart)
    return book.close()
