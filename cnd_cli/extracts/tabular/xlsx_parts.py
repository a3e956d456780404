"""The XML inside an xlsx: measured, and made to show what the reader would pass over."""

import io
import re
import zipfile
from collections.abc import Collection
from typing import NamedTuple

from cnd_cli.extracts import limits
from cnd_cli.extracts.tabular.cells import UNCALCULATED
from cnd_cli.translation.messages import tr

_FILLED_CELL = re.compile(rb"""c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>""")
_FROM_1904 = re.compile(rb"""\bdate1904=["'](?:1|true)["']""")
_ERROR_TYPE = re.compile(rb"""t=["']e["'](?=[^<>]*>)""")
_HIDDEN_ROW = re.compile(rb"""<row\s[^<>]*\bhidden=["'](?:1|true)["'][^<>]*>(?:<c\s[^<>]*/>)*+<c""")
_NO_RESULT = re.compile(
    rb"""<c (r="\w+")(?![^<>]*t="str")[^<>]*><f(?:\s[^<>]*)?>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>"""
)


class Unpacked(NamedTuple):
    content: bytes
    from_1904: bool = False
    with_hidden_rows: Collection[str] = ()


def unpacked(raw: bytes, name: str) -> Unpacked:
    """Zipped anew: only Python forgives the disagreeing headers of some of XM's downloads."""
    out, book, links, hiding = io.BytesIO(), b"", b"", []
    with zipfile.ZipFile(io.BytesIO(raw)) as packed, zipfile.ZipFile(out, "w") as plain:
        members = {member.filename: member for member in packed.infolist()}
        size = sum(member.file_size for member in members.values())
        limits.check_bytes(name, size, limits.MAX_UNPACKED_BYTES, tr("an unpacked workbook"))
        for path, member in members.items():
            if not path.lower().endswith((".xml", ".rels")):
                continue
            with packed.open(member) as part:
                content = part.read(member.file_size)
            if path.lower().endswith("workbook.xml"):
                book = content
            elif path.lower().endswith("workbook.xml.rels"):
                links = content
            elif b"sheetData" in content:
                _check_extent(content, name)
                if b"hidden=" in content and _HIDDEN_ROW.search(content):
                    hiding.append(path)
                content = _with_errors_shown(content)
            plain.writestr(path, content)
    names = _sheet_names(book, links, hiding) if hiding else ()
    return Unpacked(out.getvalue(), bool(_FROM_1904.search(book)), names)


def _sheet_names(book: bytes, links: bytes, paths: Collection[str]) -> list[str]:
    from xml.etree.ElementTree import fromstring

    files = {path.rpartition("/")[2] for path in paths}
    targets = {link.get("Id"): link.get("Target", "") for link in fromstring(links)}
    return [
        sheet.get("name", "")
        for sheet in fromstring(book).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and targets.get(link, "").rpartition("/")[2] in files
    ]


def _with_errors_shown(sheet_xml: bytes) -> bytes:
    """The reader gives #REF!, and a formula that was never calculated, as empty cells."""
    if b'"e"' in sheet_xml or b"'e'" in sheet_xml:
        sheet_xml = _ERROR_TYPE.sub(b't="str"', sheet_xml)
    if b"</f>" in sheet_xml:
        sheet_xml = _NO_RESULT.sub(
            rb'<c \1 t="str"><v>%s</v></c>' % UNCALCULATED.encode(), sheet_xml
        )
    return sheet_xml


def _check_extent(sheet_xml: bytes, name: str) -> None:
    """The reader lays a sheet out in full, so one far cell could ask for all the memory."""
    letters, rows = set(), 0
    for found in _FILLED_CELL.finditer(sheet_xml):
        letters.add(found[1])
        rows = max(rows, int(found[2]))
    last = max((column.upper() for column in letters), key=lambda c: (len(c), c), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
    limits.check_shape(name, rows, columns)
