"""An archive as it stands. Reading never writes, and one damaged file hides no other."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path, PurePosixPath

from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.core.messages import tr
from cnd_cli.core.text import Text
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import (
    CHANGED,
    DamagedError,
    Entry,
    Manifest,
    Marker,
    Note,
    Span,
    digest,
    read_bytes,
    sha256,
    unsealed,
)
from cnd_cli.publish.kinds import Style


@dataclass(frozen=True)
class Publication:
    name: Name
    folder: Path
    digest: str
    # None where it is missing or damaged.
    manifest: Manifest | None

    @property
    def paths(self) -> tuple[Path, ...]:
        """The files for readers."""
        return tuple(
            self.folder / file for file in (self.manifest.outputs if self.manifest else ())
        )

    def read(self, file: str) -> bytes:
        """One of its files, as it was written."""
        content = read_bytes(self.folder / file)
        if self.manifest is None or sha256(content) != self.manifest.hashes.get(file):
            raise DamagedError(CHANGED)
        return content

    def damage(self) -> dict[PurePosixPath, Text]:
        """What is wrong with each file that the manifest lists."""
        found = {}
        for file in self.manifest.hashes if self.manifest else ():
            try:
                self.read(file)
            except DamagedError as error:
                found[self.name.folder / file] = error.text
        return found


class Archive:
    """The folder may be absent, or not yet an archive: it then has no marker and holds nothing."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.entries: list[Entry] = []
        self.last_entry_number = 0
        self.notes: dict[Key, Note] = {}
        self.told: set[str] = set()
        # Oldest revision first.
        self.revisions: dict[Key, list[Publication]] = {}
        # Whole publications that a run put in place just before it was cut short.
        self.unrecorded: list[Publication] = []
        self.damage: dict[PurePosixPath, Text] = {}
        # Every name in the journal or on disk, so that none is ever used twice.
        self._taken: dict[Key, int] = {}
        self.marker = read_marker(root)
        if self.marker:
            self._read_journal()
            self._read_publications()

    @property
    def publications(self) -> list[Publication]:
        keys = sorted(self.revisions, key=layout.key_order)
        return [publication for key in keys for publication in self.revisions[key]]

    @property
    def spans(self) -> list[Span]:
        return [entry.span for entry in self.entries if entry.span]

    @property
    def opened_on(self) -> date | None:
        """The first day that a run went through. Runs have gone through every day since."""
        spans = self.spans
        return min(
            (s.first for s in spans if not s.ahead), default=spans[0].first if spans else None
        )

    @property
    def last_indexed(self) -> Entry | None:
        return next((entry for entry in reversed(self.entries) if entry.index_sha256), None)

    @property
    def style(self) -> Style | None:
        """That of the index."""
        entry = self.last_indexed
        return Style(entry.language, entry.issuer) if entry else None

    def latest(self, key: Key) -> Publication | None:
        return self.revisions[key][-1] if key in self.revisions else None

    def standing(self, key: Key) -> Publication | None:
        """The latest revision, unless it was withdrawn."""
        return None if self.note(key, "withdrawn") else self.latest(key)

    def noted(self, state: str) -> list[Note]:
        return [note for note in self.notes.values() if note.state == state]

    def next_revision(self, key: Key) -> int:
        return self._taken.get(key, 0) + 1

    def note(self, key: Key, state: str) -> Note | None:
        note = self.notes.get(key)
        return note if note and note.state == state else None

    def warnings(self) -> Iterator[Text]:
        for place in sorted(self.damage)[:1]:
            yield tr(
                "In the archive, {place} is {problem}. `cnd verify` lists all that is damaged.",
                place=place,
                problem=self.damage[place],
            )

    def include(self, publication: Publication) -> None:
        self._take(publication.name)
        revisions = self.revisions.setdefault(publication.name.key, [])
        revisions.append(publication)
        revisions.sort(key=lambda revision: revision.name.revision)

    def apply(self, note: Note) -> None:
        if note.state == "cleared":
            self.notes.pop(note.key, None)
        else:
            self.notes[note.key] = note

    def _take(self, name: Name) -> None:
        self._taken[name.key] = max(name.revision, self._taken.get(name.key, 0))

    def _read_journal(self) -> None:
        files = (self.root / layout.JOURNAL).glob("*.json")
        numbers = sorted(filter(None, (layout.entry_number(path.name) for path in files)))
        self.last_entry_number = max(numbers, default=0)
        # The first of each stretch of lost entries stands for them all.
        for number in sorted({1, *numbers, *(n + 1 for n in numbers)}):
            if number <= self.last_entry_number:
                self._read_entry(number)

    def _read_entry(self, number: int) -> None:
        place = layout.entry_path(number)
        try:
            entry = unsealed(read_bytes(self.root / place), Entry, self.root / place)
            if entry.number != number:
                raise DamagedError(CHANGED)
        except DamagedError as error:
            self.damage[place] = error.text
            return
        self.entries.append(entry)
        self.told.update(entry.told)
        for note in entry.notes:
            self.apply(note)

    def _read_publications(self) -> None:
        recorded = {
            name: known_as
            for entry in self.entries
            for text, known_as in entry.published.items()
            if (name := layout.parse_name(text))
        }
        for name, known_as in recorded.items():
            try:
                self.include(self._read(name, known_as))
            except DamagedError as error:
                folder = self.root / name.folder
                place = name.folder / layout.MANIFEST if folder.exists() else name.folder
                self.damage[place] = error.text
                self.include(Publication(name, folder, known_as, None))
        for folder in sorted((self.root / layout.PUBLICATIONS).glob("*/*")):
            found = layout.parse_name(folder.name)
            if found and found not in recorded and folder == self.root / found.folder:
                self._adopt(found)

    def _adopt(self, name: Name) -> None:
        self._take(name)
        try:
            publication = self._read(name, None)
        except DamagedError:
            return
        self.include(publication)
        self.unrecorded.append(publication)

    def _read(self, name: Name, known_as: str | None) -> Publication:
        path = self.root / name.folder / layout.MANIFEST
        content = read_bytes(path)
        manifest, found = unsealed(content, Manifest, path), digest(content)
        if manifest.name != name or known_as not in (None, found):
            raise DamagedError(CHANGED)
        return Publication(name, path.parent, found, manifest)


def existing_archive(root: Path) -> Archive:
    archive = Archive(root)
    if archive.marker is None:
        raise InputError(
            "{root} is not an archive: {marker} is missing. "
            "Give the folder that `cnd run --out` wrote.",
            root=root,
            marker=ARCHIVE_MARKER,
        )
    return archive


def read_marker(root: Path) -> Marker | None:
    path = root / ARCHIVE_MARKER
    if root.exists() and not root.is_dir():
        raise UsageError("{root} is a file. The archive is a folder.", root=root)
    if not path.exists():
        return None
    try:
        return unsealed(read_bytes(path), Marker, path)
    except DamagedError as error:
        raise InputError(
            "{path} is {problem}, so the archive's format cannot be told. "
            "Restore it from a backup.",
            path=path,
            problem=error,
        ) from error
