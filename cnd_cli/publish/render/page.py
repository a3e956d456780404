"""The page that HTML and PDF both lay out: plain strings, which their templates never evaluate."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from cnd_cli.publish.blocks import Block, Bullets, Chart, Paragraph, Table, Value
from cnd_cli.publish.documents.names import MARKS
from cnd_cli.publish.render import palette
from cnd_cli.publish.render.charts import chart_svg
from cnd_cli.publish.render.html import SKIP_LINK
from cnd_cli.publish.render.localised import LocalisedDocument
from cnd_cli.translation.messages import tr, trc
from cnd_cli.translation.text import Text, day_text

_WIDEST_CELL, _CELL_PADDING = 34, 4
_SHORT_HEADER = 11
_COLOURS = {
    "ink": palette.INK,
    "muted": palette.MUTED,
    "rule": palette.RULE,
    "wash": palette.WASH,
    "blue": palette.BLUE,
    "amber": palette.AMBER,
}


def _unit_below(header: str) -> str:
    """A long header breaks before its unit, and never inside it."""
    return header.replace(" (", "\n(") if len(header) > _SHORT_HEADER else header


def _cell_width(text: str) -> int:
    """Past the widest cell, text wraps, and only a part of it asks for room."""
    beyond = max(0, len(text) - _WIDEST_CELL)
    return len(text) - beyond + min(beyond // 4, _WIDEST_CELL)


def _widths(headers: list[str], rows: list[dict[str, Any]]) -> list[int]:
    """Each column's share of the line: its longest cell, within limits, or its header's word."""
    return [
        _CELL_PADDING
        + max(
            len(header) if len(header) <= _SHORT_HEADER else max(map(len, header.split())),
            *(_cell_width(row["cells"][column]["text"]) for row in rows),
            0,
        )
        for column, header in enumerate(headers)
    ]


def _table(table: Table, localised: LocalisedDocument) -> dict[str, Any]:
    def text(value: Value) -> str:
        if table.annex_form and isinstance(value, date):
            return day_text(value, "es")
        return localised.say(value)

    rows: list[dict[str, Any]] = [
        {
            "cells": [{"text": text(v), "whole": isinstance(v, date)} for v in row.cells],
            "stressed": row.stressed,
        }
        for row in table.rows
    ]
    headers = list(map(localised.say, table.headers))
    return {
        "type": "annex" if table.annex_form else "table",
        "title": localised.say(table.title or ""),
        "headers": list(map(_unit_below, headers)),
        "numeric": table.numeric_columns,
        "widths": _widths(headers, rows),
        "rows": rows,
        "note": localised.say(table.note or ""),
    }


def _block(block: Block, localised: LocalisedDocument) -> dict[str, Any]:
    match block:
        case Paragraph():
            return {"type": "paragraph", "text": localised.say(block.text)}
        case Bullets():
            return {"type": "bullets", "lines": localised.lines(block.items)}
        case Table():
            return _table(block, localised)
        case Chart():
            return {
                "type": "chart",
                "title": localised.say(block.title),
                "svg": chart_svg(block, localised.style.language, block.wide),
                # What a phone shows in place of a wide one.
                "narrow_svg": chart_svg(block, localised.style.language) if block.wide else "",
                "note": localised.say(block.caption),
            }


def page(localised: LocalisedDocument, links: Mapping[Text, str]) -> dict[str, Any]:
    document, say = localised.document, localised.say
    condition = document.headlined_condition
    tone, tint = palette.TONES[condition]
    return {
        "language": localised.style.language,
        "colours": _COLOURS | {"tone": tone, "tint": tint},
        "tone": condition or "none",
        "skip": say(SKIP_LINK),
        # The heading tells the reader of a mailed copy why they lead nowhere.
        "links_heading": say(tr("On the website:")),
        "links": {say(label): href for label, href in links.items()},
        "day": [document.day.year, document.day.month, document.day.day],
        "title": localised.title,
        "dated_title": localised.dated_title,
        "subtitle": say(document.subtitle),
        "date_line": localised.date_line,
        "issuer": localised.issuer,
        "author": say(localised.style.issuer),
        "statute": localised.statute,
        "addressee": localised.addressee,
        "filing": localised.filing,
        "mark": MARKS[condition] if condition else "",
        "headline": say(document.headline),
        "summary": say(document.summary),
        "status": localised.lines(document.status),
        "notices": [notice._asdict() for notice in localised.notices],
        "key_figures": [
            {"label": say(figure.label), "value": say(figure.value), "detail": say(figure.detail)}
            for figure in document.key_figures
        ],
        "sections": [
            {
                "heading": say(section.heading or ""),
                "lead": say(section.lead or ""),
                "side_by_side": section.side_by_side,
                "small_print": section.small_print,
                "folded": section.folded,
                "blocks": [_block(block, localised) for block in section.blocks],
            }
            for section in document.sections
        ],
        "footer": localised.footer,
        "page_of": say(trc("page 1 of 2", "of")),
    }
