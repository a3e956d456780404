"""An archive as it stands. Reading never writes, and one damaged file hides no other.

A manifest is read, and checked against the journal, when it is first asked for. So a run's work
does not grow with the years.
"""

import os
from bisect import insort
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from functools import cache, cached_property
from itertools import chain
from pathlib import Path, PurePosixPath

from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import (
    CHANGED,
    MISSING,
    Computation,
    DamagedError,
    JournalEntry,
    Manifest,
    Marker,
    Note,
    OrderNotice,
    RunSpan,
    digest,
    read_bytes,
    sha256,
    unsealed,
)
from cnd_cli.publish.kinds import Style
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# The newest manifests are read at once: one in a later format must stop a command before it writes.
_READ_AT_ONCE = 20


class Publication:
    """`digest` is what the journal knows its manifest by. Give `manifest` if it is at hand."""

    def __init__(
        self, name: Name, folder: Path, digest: str, manifest: Manifest | None = None
    ) -> None:
        self.name = name
        self.folder = folder
        self.digest = digest
        # What was found wrong on reading its files.
        self.fault: dict[PurePosixPath, Text] = {}
        if manifest:
            self.manifest = manifest

    @cached_property
    def manifest(self) -> Manifest | None:
        """None where it is missing or damaged."""
        try:
            return _read(self.name, self.folder, self.digest).manifest
        except DamagedError as error:
            place = self.name.folder / (layout.MANIFEST if self.folder.exists() else "")
            self.fault[place] = error.text
            return None

    @property
    def is_notable(self) -> bool:
        """Whether it bears on runs of any later date: a gap, opening orders or a rehearsal."""
        manifest = self.manifest
        return not manifest or bool(
            manifest.problems or manifest.opening_orders or manifest.is_rehearsal
        )

    @property
    def is_rehearsal(self) -> bool:
        return bool(self.manifest and self.manifest.is_rehearsal)

    @property
    def paths(self) -> tuple[Path, ...]:
        """The files for readers."""
        return tuple(
            self.folder / file for file in (self.manifest.outputs if self.manifest else ())
        )

    def read(self, file: str) -> bytes:
        """One of its files, as it was written."""
        if self.manifest is None or file not in self.manifest.hashes:
            raise DamagedError(MISSING)
        try:
            content = read_bytes(self.folder / file)
            if sha256(content) != self.manifest.hashes[file]:
                raise DamagedError(CHANGED)
        except DamagedError as error:
            self.fault[self.name.folder / file] = error.text
            raise
        return content

    def damage(self) -> dict[PurePosixPath, Text]:
        """What is wrong with each file that the manifest lists."""
        for file in self.manifest.hashes if self.manifest else ():
            with suppress(DamagedError):
                self.read(file)
        return dict(self.fault) if self.manifest else {}


def _read(name: Name, folder: Path, known_as: str | None = None) -> Publication:
    path = folder / layout.MANIFEST
    content = read_bytes(path)
    manifest, found = unsealed(content, Manifest, path), digest(content)
    if manifest.name != name or known_as not in (None, found):
        raise DamagedError(CHANGED)
    return Publication(name, folder, found, manifest)


class Archive:
    """The folder may be absent, or not yet an archive: it then has no marker and holds nothing."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.entries: list[JournalEntry] = []
        self.last_entry_number = 0
        self.notes: dict[Key, Note] = {}
        self.told: set[str] = set()
        # The latest of each publication, by its name.
        self.computed: dict[str, Computation] = {}
        # Oldest revision first.
        self.revisions: dict[Key, list[Publication]] = {}
        # Kept apart from the revisions, so that they bind nothing and are neither shown nor mailed.
        self.rehearsals: dict[Key, list[Publication]] = {}
        # Whole publications that a run put in place just before it was cut short.
        self.unrecorded: list[Publication] = []
        # Whole ones that nothing accounts for, such as a copy from elsewhere. They bind nothing.
        self.strays: list[Name] = []
        self._lost_entries: dict[PurePosixPath, Text] = {}
        # Those that the journal calls notable, and those of which it does not say.
        self._listed: list[Publication] = []
        self._unsorted: list[Publication] = []
        # Every name in the journal or on disk, so that none is ever used twice.
        self._taken: dict[Key, int] = {}
        self.marker = read_marker(root)
        self.was_cut_short = os.path.lexists(root / layout.WORKING)
        if self.marker:
            self._read_journal()
            self._read_publications()

    @property
    def publications(self) -> list[Publication]:
        """All that is stored, rehearsals included."""
        stored = chain(*self.revisions.values(), *self.rehearsals.values())
        return sorted(stored, key=lambda p: (layout.key_order(p.name.key), p.name.revision))

    @property
    def notable(self) -> list[Publication]:
        return [found for found in (*self._listed, *self._unsorted) if found.is_notable]

    @property
    def newly_notable(self) -> tuple[str, ...]:
        """For the journal's next entry."""
        return tuple(sorted(str(found.name) for found in self._unsorted if found.is_notable))

    @cached_property
    def damage(self) -> dict[PurePosixPath, Text]:
        """Of the journal, to the byte, and of every manifest."""
        damage = self._damage([found for found in self.publications if not found.manifest])
        for place in (layout.entry_path(entry.number) for entry in self.entries):
            try:
                unsealed(read_bytes(self.root / place), JournalEntry, self.root / place)
            except DamagedError as error:
                damage[place] = error.text
        return damage

    @property
    def notices(self) -> list[OrderNotice]:
        return [notice for entry in self.entries for notice in entry.notices]

    @property
    def spans(self) -> list[RunSpan]:
        return [entry.span for entry in self.entries if entry.span]

    @property
    def opened_on(self) -> date | None:
        """The first day that a run went through. Runs have gone through every day since."""
        return min((span.first for span in self.spans if not span.ahead), default=None)

    @property
    def last_indexed(self) -> JournalEntry | None:
        return next((entry for entry in reversed(self.entries) if entry.index_sha256), None)

    @property
    def style(self) -> Style | None:
        """That of the index."""
        entry = self.last_indexed
        return Style(entry.language, entry.issuer) if entry else None

    def latest(self, key: Key) -> Publication | None:
        return self.revisions[key][-1] if key in self.revisions else None

    def rehearsed(self, key: Key) -> Publication | None:
        """The last rehearsal, unless the document was published after it."""
        found = [*self.revisions.get(key, ()), *self.rehearsals.get(key, ())]
        last = max(found, key=lambda publication: publication.name.revision, default=None)
        return last if last in self.rehearsals.get(key, ()) else None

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
        """Of the damage that was met."""
        damage = self._damage(chain(*self.revisions.values()))
        for place in sorted(damage)[:1]:
            yield tr(
                "In the archive, {place} is {problem}. `cnd verify` lists all that is damaged.",
                place=place,
                problem=damage[place],
            )
        for name in self.strays[:1]:
            yield tr(
                "In the archive, {place} is ignored, as the journal does not list it. Move it "
                "out, or restore the journal.",
                place=name.folder,
            )
        for found in () if self.was_cut_short else self.unrecorded[:1]:
            yield tr(
                "In the archive, {place} is taken as published, though the journal has no entry "
                "for it. Check that it was.",
                place=found.name.folder,
            )

    def hash_of(self, page: str) -> str | None:
        with suppress(DamagedError):
            return sha256(read_bytes(self.root / page))
        return None

    def include(
        self, publication: Publication, is_sorted: bool = False, is_rehearsal: bool = False
    ) -> None:
        self._take(publication.name)
        revisions = (self.rehearsals if is_rehearsal else self.revisions).setdefault(
            publication.name.key, []
        )
        insort(revisions, publication, key=lambda found: found.name.revision)
        if not is_sorted:
            self._unsorted.append(publication)

    def apply(self, note: Note) -> None:
        if note.state == "cleared":
            self.notes.pop(note.key, None)
        else:
            self.notes[note.key] = note

    def _damage(self, among: Iterable[Publication]) -> dict[PurePosixPath, Text]:
        return self._lost_entries | {at: how for found in among for at, how in found.fault.items()}

    def _take(self, name: Name) -> None:
        self._taken[name.key] = max(name.revision, self._taken.get(name.key, 0))

    def _read_journal(self) -> None:
        numbers = list(filter(None, map(layout.entry_number, _names(self.root / layout.JOURNAL))))
        self.last_entry_number = max(numbers, default=0)
        # The first of each stretch of lost entries stands for them all.
        for number in sorted({1, *numbers, *(n + 1 for n in numbers)}):
            if number <= self.last_entry_number:
                self._read_entry(number)

    def _read_entry(self, number: int) -> None:
        place = layout.entry_path(number)
        path = self.root / place
        try:
            entry = unsealed(read_bytes(path), JournalEntry, path, exact=False)
            if entry.number != number:
                raise DamagedError(CHANGED)
        except DamagedError as error:
            self._lost_entries[place] = error.text
            return
        self.entries.append(entry)
        self.told.update(entry.told)
        self.computed |= entry.computed
        for note in entry.notes:
            self.apply(note)

    def _read_publications(self) -> None:
        recorded: dict[str, str] = {}
        listed, unsorted = set[str](), set[str]()
        for entry in self.entries:
            recorded |= entry.published
            unsorted.update(entry.published)
            # A lost entry may have listed any of those before it.
            if entry.notable is not None and not self._lost_entries:
                listed.update(entry.notable)
                unsorted.clear()
        top = self.root / layout.PUBLICATIONS
        on_disk = {(year, text) for year in _names(top) for text in _names(top / year)}
        years = cache(top.joinpath)
        for age, (text, known_as) in enumerate(recorded.items(), -len(recorded)):
            if name := layout.parse_name(text):
                found = Publication(name, years(text[:4]) / text, known_as)
                is_read = text in listed or text in unsorted
                self.include(found, text not in unsorted, is_read and found.is_rehearsal)
                self._listed += [found] if text in listed else []
                if -age <= _READ_AT_ONCE or text in unsorted or (text[:4], text) not in on_disk:
                    _ = found.manifest
        for year, text in sorted(place for place in on_disk if place[1] not in recorded):
            if (name := layout.parse_name(text)) and year == str(name.day.year):
                self._take(name)
                with suppress(DamagedError):
                    self.unrecorded.append(_read(name, top / year / text))
        if self.unrecorded and self._journal_is_whole():
            self.strays, self.unrecorded = [found.name for found in self.unrecorded], []
        for found in self.unrecorded:
            self.include(found, is_rehearsal=found.is_rehearsal)

    def _journal_is_whole(self) -> bool:
        """The site is written after the last entry, so it shows whether a later one is lost."""
        last = self.last_indexed
        if not last or self._lost_entries or self.was_cut_short:
            return False
        return all(self.hash_of(page) == known_as for page, known_as in last.pages.items())


def _names(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)  # noqa: PTH208 (a Path for each would double the time)
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return []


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
