"""The entries of `nota_informe` that no publication carries, and what to do about each."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date

from cnd_cli.core.catalogue.decisions import DOCUMENT_NOTES, DocumentNote
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.records import DamagedError
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.documents.model import NOTE_KEY
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


def unprinted_notes(
    data: Dataset,
    archive: Archive,
    outcomes: Sequence[Outcome],
    span: tuple[date, date],
    revise: Callable[[date], str] | None = None,
) -> Iterator[Text]:
    """For the documents dated in `span`. `revise` gives the command that issues a day again."""
    handled = {o.key for o in outcomes if o.status is not Status.UNCHANGED}
    # The reader tells of a file or an entry that is bad, and of a day that is not possible.
    with suppress(InputError):
        for note in data.tolerant().between(DOCUMENT_NOTES, *span):
            key = note.day, DocumentKind(note.document)
            if note.is_of_a_possible_day and key not in handled:
                yield from _unprinted(note, key, archive, revise)


def _unprinted(
    note: DocumentNote, key: layout.Key, archive: Archive, revise: Callable[[date], str] | None
) -> Iterator[Text]:
    publication = archive.latest(key)
    if publication is None:
        noted = map(archive.notes.get, (key, (note.day, None)))
        if not any(each and each.is_pending for each in noted):
            yield tr(
                "{source}: the archive has no {document} dated {day}, so this note is printed "
                "nowhere. Check its documento and dia.",
                source=note.source,
                document=note.document,
                day=note.day,
            )
    elif revise and not archive.note(key, "withdrawn"):
        with suppress(DamagedError):
            kept = StoredResult.read(publication.read(layout.KEPT_RESULT)).figures
            if kept.get(NOTE_KEY) != note.as_json():
                yield tr(
                    "{source}: {name} was published without this note as it now reads, and is "
                    "never rewritten. This issues a revision that carries it:\n{command}",
                    source=note.source,
                    name=str(publication.name),
                    command=revise(note.day),
                )
