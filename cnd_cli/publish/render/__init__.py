"""A document as bytes. The same document, style and correction always give the same bytes."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from cnd_cli.publish.documents.model import Document
from cnd_cli.publish.kinds import Correction, FileFormat, Style
from cnd_cli.publish.render.data import csv_bytes, json_bytes
from cnd_cli.publish.render.html import html_bytes
from cnd_cli.publish.render.localised import LocalisedDocument
from cnd_cli.publish.render.page import page
from cnd_cli.publish.render.pdf import pdf_bytes
from cnd_cli.publish.render.xlsx import xlsx_bytes
from cnd_cli.translation.text import Text


def render_all(
    document: Document,
    formats: Sequence[FileFormat],
    style: Style,
    correction: Correction | None,
    links: Mapping[Text, str] | None = None,
) -> dict[FileFormat, bytes]:
    """`links` are those of a web page that has a site around it, by their labels.

    typst leaves Python free while it works, so the other formats are written meanwhile.
    """
    localised = LocalisedDocument(document, style, correction)
    laid = page(localised, links or {}) if {FileFormat.HTML, FileFormat.PDF} & {*formats} else {}
    writers = {
        FileFormat.HTML: lambda: html_bytes(laid),
        FileFormat.XLSX: lambda: xlsx_bytes(localised),
        FileFormat.CSV: lambda: csv_bytes(localised),
        FileFormat.JSON: lambda: json_bytes(localised),
    }
    with ThreadPoolExecutor(1) as pool:
        pdf = pool.submit(pdf_bytes, laid) if FileFormat.PDF in formats else None
        files = {form: writers[form]() for form in formats if form in writers}
        if pdf:
            files[FileFormat.PDF] = pdf.result()
    return {form: files[form] for form in formats}
