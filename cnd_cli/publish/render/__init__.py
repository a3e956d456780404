"""A document as bytes. The same document, style and correction always give the same bytes."""

from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.kinds import Correction, FileFormat, Style
from cnd_cli.publish.render.edition import Edition


def render(
    document: Document, file_format: FileFormat, style: Style, correction: Correction | None = None
) -> bytes:
    """Each format's libraries are imported when that format is first asked for."""
    edition = Edition(document, style, correction)
    match file_format:
        case FileFormat.HTML:
            from cnd_cli.publish.render.html import html_bytes

            return html_bytes(edition)
        case FileFormat.PDF:
            from cnd_cli.publish.render.pdf import pdf_bytes

            return pdf_bytes(edition)
        case FileFormat.XLSX:
            from cnd_cli.publish.render.xlsx import xlsx_bytes

            return xlsx_bytes(edition)
        case FileFormat.CSV:
            from cnd_cli.publish.render.data import csv_bytes

            return csv_bytes(edition)
        case FileFormat.JSON:
            from cnd_cli.publish.render.data import json_bytes

            return json_bytes(edition)
    raise ValueError(file_format)
