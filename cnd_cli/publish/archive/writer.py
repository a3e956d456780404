"""Adds to an archive, so that a crash at any point loses nothing and shows nothing half done.

Everything is written under a working folder, flushed, and renamed into place: each publication
whole, then the journal's entry, then the site. The next run finishes what was cut short.
"""

import os
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from cnd_cli import __version__
from cnd_cli.core.errors import ServiceError, UsageError
from cnd_cli.core.files import ARCHIVE_MARKER, clear_partial_files, rename, retry_while_held
from cnd_cli.core.os_errors import cause
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication, existing_archive, read_marker
from cnd_cli.publish.archive.lock import locked, locked_to_read
from cnd_cli.publish.archive.records import (
    Computation,
    JournalEntry,
    Manifest,
    Marker,
    Note,
    OrderNotice,
    RunSpan,
    digest,
    sealed,
    sha256,
)
from cnd_cli.publish.kinds import Style
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Bundle:
    """A publication that is ready to be stored."""

    manifest: Manifest
    files: Mapping[str, bytes]


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as out:
        out.write(content)
        out.flush()
        os.fsync(out.fileno())


def flush_names(folder: Path) -> None:
    """Make a rename outlast a power cut, on the systems that can open a folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    rename(source, target)
    flush_names(target.parent)


class Writer:
    """With `dry_run`, it changes the archive in memory alone."""

    def __init__(self, archive: Archive, dry_run: bool = False) -> None:
        self.archive = archive
        self.dry_run = dry_run
        # A run for a future date leaves no note, and what it tells is told again on the day.
        self.is_rehearsing = False
        self.warnings: list[Text] = []
        self._working = archive.root / layout.WORKING
        self._published = {str(found.name): found.digest for found in archive.unrecorded}
        self._notes: list[Note] = []
        self._told: list[str] = []
        self._notices: list[OrderNotice] = []
        self._computed: dict[str, Computation] = {}

    def add(self, bundle: Bundle) -> Publication:
        name, manifest = bundle.manifest.name, sealed(bundle.manifest)
        folder = self.archive.root / name.folder
        if not self.dry_run:
            self._put_folder(folder, {layout.MANIFEST: manifest, **bundle.files})
        publication = Publication(name, folder, digest(manifest), bundle.manifest)
        self.archive.include(publication, False, publication.is_rehearsal and not self.dry_run)
        self._published[str(name)] = publication.digest
        return publication

    def note(self, note: Note) -> None:
        if self.is_rehearsing:
            return
        standing = self.archive.notes.get(note.key)
        if note != standing and (standing or note.state != "cleared"):
            self.archive.apply(note)
            self._notes.append(note)

    def clear(self, key: layout.Key) -> None:
        self.note(Note(date=key[0], kind=key[1], state="cleared"))

    def tell(self, subject: str) -> None:
        """Remember that the operator has been told of it."""
        if subject not in self.archive.told:
            self.archive.told.add(subject)
            self._told += [] if self.is_rehearsing else [subject]

    def notify(self, notice: OrderNotice) -> None:
        self._notices.append(notice)

    def remember(self, computed: Mapping[layout.Name, Computation]) -> None:
        """It only spares later runs some work, so it is no reason to write an entry."""
        # What was computed beside a damaged file would not hold once that is restored.
        if self.is_rehearsing or any(self.archive.warnings()):
            return
        for name, computation in computed.items():
            is_stored = any(p.name == name for p in self.archive.revisions.get(name.key, ()))
            if is_stored and computation != self.archive.computed.get(str(name)):
                self._computed[str(name)] = computation

    def open_span(self, span: RunSpan) -> None:
        """Record where a first run starts, in case it gets no further."""
        self._put_entry(JournalEntry(number=self.archive.last_entry_number + 1, span=span))

    def finish(self, draw_site: "DrawSite", style: Style, span: RunSpan | None = None) -> None:
        """Record what was added, and bring the site up to date. With no news, touch nothing."""
        if self.dry_run:
            return
        news, last = bool(self._published or self._notes), self.archive.last_indexed
        if not news:
            style = self.archive.style or style
        entry = JournalEntry(
            number=self.archive.last_entry_number + 1,
            span=span,
            published=dict(sorted(self._published.items())),
            notes=tuple(self._notes),
            told=tuple(self._told),
            notices=tuple(self._notices),
            computed=dict(sorted(self._computed.items())),
            notable=self.archive.newly_notable,
            language=style.language,
            issuer=style.issuer,
        )
        recorded = last.pages if last else {}
        on_disk = {name: self.archive.hash_of(name) for name in recorded}
        is_alike = last and last.site_version == __version__ and style == self.archive.style
        intact = {name: h for name, h in recorded.items() if is_alike and on_disk[name] == h}
        drawn, is_whole = dict[str, bytes](), True
        if news or not intact or intact != recorded:
            drawn, is_whole = draw_site(self, entry, style, recorded, intact)
        pages = intact | {name: sha256(content) for name, content in drawn.items()}
        version = __version__ if is_whole else ""
        is_told = self._told or self._notices
        if news or is_told or not last or (pages, version) != (recorded, last.site_version):
            site = {name: pages[name] for name in sorted(pages) if name != layout.INDEX}
            hashes = {"index_sha256": pages[layout.INDEX], "site": site, "site_version": version}
            self._put_entry(entry.model_copy(update=hashes))
        for name, content in drawn.items():
            if on_disk.get(name) != pages[name]:
                self._put_file(PurePosixPath(name), content)
        if self._working.exists():
            retry_while_held(lambda: shutil.rmtree(self._working))

    def begin(self) -> None:
        self.discard_drafts()
        clear_partial_files(self.archive.root)
        if self.archive.marker is None:
            self.archive.marker = Marker(foreign=foreign_names(self.archive.root))
            self._put_file(PurePosixPath(ARCHIVE_MARKER), sealed(self.archive.marker))

    def discard_drafts(self) -> None:
        """Free the space, and leave the working folder as the sign of a run cut short."""
        shutil.rmtree(self._working / "draft", ignore_errors=True)

    def _draft(self) -> Path:
        draft = self._working / "draft"
        draft.mkdir(parents=True, exist_ok=True)
        return draft

    def _put_entry(self, entry: JournalEntry) -> None:
        if not self.dry_run:
            self._put_file(layout.entry_path(entry.number), sealed(entry))
        self.archive.entries.append(entry)
        self.archive.last_entry_number = entry.number

    def _put_file(self, place: PurePosixPath, content: bytes) -> None:
        part = self._draft() / "part"
        _write(part, content)
        _move(part, self.archive.root / place)

    def _put_folder(self, folder: Path, files: Mapping[str, bytes]) -> None:
        draft = self._draft() / "publication"
        draft.mkdir()
        # A web server may serve the working folder too, so no half file has its true name.
        for number, content in enumerate(files.values()):
            _write(draft / f"{number}.part", content)
        for number, name in enumerate(files):
            rename(draft / f"{number}.part", draft / name)
        flush_names(draft)
        _move(draft, folder)


# `site.update.draw_site`. The site reads the archive, so the archive cannot import it.
DrawSite = Callable[
    [Writer, JournalEntry, Style, Collection[str], Collection[str]], tuple[dict[str, bytes], bool]
]


def foreign_names(root: Path) -> tuple[str, ...]:
    """What a folder holds before it becomes an archive."""
    names = (path.name for path in root.iterdir()) if root.is_dir() else ()
    return tuple(
        sorted(
            name.encode(errors="backslashreplace").decode()
            for name in names
            if name not in (layout.LOCK, layout.WORKING)
        )
    )


def check_destination(root: Path, data_folder: Path | None) -> None:
    """Refuse a folder where an archive would overwrite, or hide, a user's files."""
    source = data_folder.resolve() if data_folder else None
    if source == root.resolve():
        raise UsageError(
            "--out {root} is DATA itself. Give the archive a folder of its own.", root=root
        )
    # Listed first: a run that starts the archive meanwhile writes the marker before the rest.
    names = foreign_names(root)
    if read_marker(root):
        return
    if clashes := [name for name in names if name.lower() in layout.OUR_NAMES]:
        raise UsageError(
            "--out {root} is not an archive, and already holds {names}. "
            "Give another folder; if it was an archive, restore its {marker}.",
            root=root,
            names=", ".join(clashes),
            marker=ARCHIVE_MARKER,
        )
    if source in root.resolve().parents and any(not name.startswith(".") for name in names):
        raise UsageError(
            "--out {root} is a folder of DATA that holds files, and nothing in an archive is "
            "read as input. Give a new folder.",
            root=root,
        )


@contextmanager
def reading(root: Path, wait_s: float) -> Iterator[Archive]:
    """An existing archive, while no run writes to it."""
    with locked_to_read(root, wait_s):
        yield existing_archive(root)


@contextmanager
def writing(
    root: Path, dry_run: bool = False, wait_s: float = layout.LOCK_WAIT_S
) -> Iterator[Writer]:
    """The archive, for this process alone. Call `check_destination` first."""
    if dry_run:
        yield Writer(Archive(root), dry_run=True)
        return
    try:
        root.mkdir(parents=True, exist_ok=True)
        with locked(root, wait_s):
            writer = Writer(Archive(root))
            try:
                writer.begin()
                yield writer
            finally:
                writer.discard_drafts()
    except OSError as error:
        raise ServiceError(
            "Could not write to {root}: {why}. Nothing is lost. "
            "Check the free space and the permissions, and run again.",
            root=root,
            why=cause(error),
        ) from error
