"""The filing number, the signer and the comment that the operator gives a document."""

from dataclasses import replace

from cnd_cli.core.catalogue.decisions import DOCUMENT_NOTES
from cnd_cli.core.dataset import Dataset
from cnd_cli.publish.blocks import Paragraph, Section
from cnd_cli.publish.documents.model import Document
from cnd_cli.translation.messages import as_text, tr, trc
from cnd_cli.translation.text import Text


def with_note(document: Document, data: Dataset) -> Document:
    """A bad note stops its document, which could not be given it once it is published."""
    notes = data.unscreened().on(DOCUMENT_NOTES, document.day, document=(document.kind,))
    note = next((note for note in notes if note.document == document.kind), None)
    if note is None:
        return document
    if note.signer:
        document = document.with_section(
            _section(trc("of a document", "Signed"), note.signer, True)
        )
    comment = [_section(tr("The operator's comment"), note.comment)] if note.comment else []
    return replace(document, sections=(*comment, *document.sections), note=note)


def _section(heading: Text, typed: str, small_print: bool = False) -> Section:
    """Each line that was typed is a paragraph."""
    lines = filter(None, map(str.strip, typed.splitlines()))
    paragraphs = tuple(Paragraph(as_text(line)) for line in lines)
    return Section(heading, paragraphs, small_print=small_print)
