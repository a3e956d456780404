"""Copies an archive's public documents into a folder that may be served whole."""

import json
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import urlsplit

from cnd_cli.core.calendar import today
from cnd_cli.core.errors import InputError, ServiceError, UsageError
from cnd_cli.core.files import (
    ARCHIVE_MARKER,
    clear_partial_files,
    is_partial_file,
    retry_while_held,
    write_atomically,
)
from cnd_cli.core.os_errors import cause
from cnd_cli.core.serialise import json_text
from cnd_cli.extracts.walk import EXPORT_MARKER
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import refuse_newer, sha256
from cnd_cli.publish.archive.writer import reading
from cnd_cli.publish.kinds import Style
from cnd_cli.publish.site.files import history_files, site_files
from cnd_cli.publish.site.links import is_site_file
from cnd_cli.publish.site.view import View
from cnd_cli.translation.text import quoted

EXPORT_FORMAT_VERSION = 1
_DOCUMENT = re.compile(rf"{layout.PUBLICATIONS}/[0-9]+/([a-z0-9-]+)/\1\.[a-z]+")
_URL = re.compile(r"https?://[-\w.~:\[\]]+(/[-\w.~:/%!$&'()*+,;=@]*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Export:
    to: Path
    publications: tuple[str, ...]
    # Files, by their place in the folder.
    written: tuple[str, ...]
    removed: tuple[str, ...]
    unchanged: int

    @property
    def index(self) -> Path:
        return self.to / layout.INDEX

    def as_json(self) -> dict[str, Any]:
        return {
            "to": str(self.to),
            "index": str(self.index),
            "publications": list(self.publications),
            "written": list(self.written),
            "removed": list(self.removed),
            "unchanged": self.unchanged,
            "warnings": [],
        }


def export(
    archive: Path, to: Path, base_url: str | None = None, wait_s: float = layout.LOCK_WAIT_S
) -> Export:
    """`base_url` is where the folder will be served. Nothing is written until all is checked."""
    base = "" if base_url is None else _base(base_url)
    try:
        with reading(archive, wait_s) as opened:
            return _export(opened, to, base)
    except OSError as error:
        raise ServiceError(
            "Could not export to {to}: {why}. Check the free space and the permissions, and "
            "export again.",
            to=to,
            why=cause(error),
        ) from error


def _export(archive: Archive, to: Path, base_url: str) -> Export:
    _check_apart(archive.root, to)
    before = _exported_before(to)
    view = View(archive, archive.style or Style(), is_export=True, drawn_on=today())
    standing = list(filter(None, map(archive.standing, view.keys)))
    _check_journal(archive)
    sources = {place: found for found in standing for place in view.files(found).values()}
    hashes = {place: h for found in standing for place, h in _checked_hashes(found).items()}
    pages = site_files(view, view.years, history_files(view, archive.entries, (), base_url))
    wanted = {place: hashes[place] for place in sources}
    wanted |= {name: sha256(content) for name, content in pages.items()}
    for place in sorted({*before, *wanted}):
        _check_place(to, place, place in before)
    changed = [place for place, h in wanted.items() if not _holds(to / place, h)]
    stale = sorted(before - wanted.keys())
    for folder in {to, *((to / place).parent for place in before)}:
        clear_partial_files(folder)
    # First, so that the next export can clear what one that is cut short leaves.
    _list(to, {*before, *wanted})
    for place in changed:
        content = pages.get(place) or sources[place].read(PurePosixPath(place).name)
        write_atomically(to / place, content)
    for place in stale:
        _remove(to, place)
    _list(to, wanted)
    names = tuple(str(found.name) for found in standing)
    return Export(to, names, tuple(changed), tuple(stale), len(wanted) - len(changed))


def _base(url: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(url)
        if _URL.fullmatch(url) and parts.hostname and parts.port != 0:
            return url.rstrip("/") + "/"
    raise UsageError(
        "--base-url {url}: give the address at which the folder is served, such as "
        "https://example.org/cnd/, with no login, spaces, ? or #.",
        url=quoted(url),
    )


def _check_apart(archive: Path, to: Path) -> None:
    """By the file system's own idea of the same folder, which links and case do not fool."""

    def holds(outer: Path, inner: Path) -> bool:
        around = (inner.resolve(), *inner.resolve().parents)
        return outer.exists() and any(path.exists() and outer.samefile(path) for path in around)

    is_in_one = any((path / ARCHIVE_MARKER).exists() for path in to.resolve().parents)
    if holds(archive, to) or holds(to, archive) or is_in_one:
        raise UsageError(
            "--to {to} is an archive, is inside one or holds one, and serving it would expose "
            "what is not public. Give a folder apart.",
            to=to,
        )
    if to.exists() and not to.is_dir():
        raise UsageError("--to {to} is a file. Give a new or empty folder.", to=to)


def _is_ours(place: object) -> bool:
    """Whether an export could have written it, so that an edited list removes nothing else."""
    return isinstance(place, str) and bool(is_site_file(place) or _DOCUMENT.fullmatch(place))


def _exported_before(to: Path) -> set[str]:
    path = to / EXPORT_MARKER
    if not path.exists():
        if to.exists() and not all(map(is_partial_file, to.iterdir())):
            raise UsageError(
                "--to {to} holds files, and no export wrote them. Give a new or empty folder.",
                to=to,
            )
        return set()
    with suppress(KeyError, TypeError, ValueError, RecursionError):
        listed = json.loads(path.read_bytes())
        refuse_newer(path, listed["format_version"], EXPORT_FORMAT_VERSION)
        if all(map(_is_ours, listed["files"])):
            return set(listed["files"])
    raise InputError(
        "{path} is damaged, so the files of the earlier export cannot be told from yours. "
        "Export to a new folder.",
        path=path,
    )


def _unsound(path: Path) -> InputError:
    return InputError(
        "{path} is missing or is not as it was written, so nothing was exported. `cnd verify` "
        "lists all that is damaged.",
        path=path,
    )


def _check_journal(archive: Archive) -> None:
    """An entry that is lost may be the one that withdrew a report."""
    for place in sorted(archive.damage):
        if place.parts[0] == layout.JOURNAL:
            raise _unsound(archive.root / place)
    recorded = {None, *(entry.index_sha256 for entry in archive.entries)}
    if archive.unrecorded or archive.strays or archive.hash_of(layout.INDEX) not in recorded:
        raise InputError(
            "The journal of {root} does not account for its front page or its publications, so "
            "nothing was exported. See `cnd verify`; after a run that was cut short, run again.",
            root=archive.root,
        )


def _checked_hashes(publication: Publication) -> dict[str, str]:
    if publication.manifest is None:
        raise _unsound(publication.folder / layout.MANIFEST)
    for place in publication.damage():
        raise _unsound(publication.folder / place.name)
    return {f"{publication.name.folder}/{f}": h for f, h in publication.manifest.hashes.items()}


def _check_place(to: Path, place: str, was_exported: bool) -> None:
    path = to / place
    if path.resolve() != to.resolve() / place or (path.exists() and not was_exported):
        raise UsageError(
            "{path} is in the way: it is a link, or no export wrote it. Move it, and export again.",
            path=path,
        )


def _holds(path: Path, known_as: str) -> bool:
    return path.is_file() and sha256(path.read_bytes()) == known_as


def _list(to: Path, places: Collection[str]) -> None:
    content = json_text({"format_version": EXPORT_FORMAT_VERSION, "files": sorted(places)}).encode()
    if not _holds(to / EXPORT_MARKER, sha256(content)):
        write_atomically(to / EXPORT_MARKER, content)


def _remove(to: Path, place: str) -> None:
    retry_while_held(lambda: (to / place).unlink(missing_ok=True))
    for folder in PurePosixPath(place).parents[:-1]:
        # It stays if it holds anything else.
        with suppress(OSError):
            (to / folder).rmdir()
