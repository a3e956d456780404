"""The archive against its journal and manifests, and its results against their kept inputs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path, PurePosixPath
from typing import Any

from cnd_cli import __version__
from cnd_cli.core.errors import InputError
from cnd_cli.core.files import ARCHIVE_MARKER, is_partial_file
from cnd_cli.core.serialise import english
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.recompute import recomputed_otherwise
from cnd_cli.publish.archive.records import (
    CHANGED,
    MISSING,
    DamagedError,
    StoredMail,
    read_bytes,
    sha256,
    unsealed,
)
from cnd_cli.publish.archive.writer import reading
from cnd_cli.translation.messages import tr, trc
from cnd_cli.translation.text import Text

# What systems, version control and web servers put in a folder of their own accord.
_LEFT_ANYWHERE = (".DS_Store", "Thumbs.db", "desktop.ini")
_LEFT_AT_THE_TOP = (".git", ".gitattributes", ".htaccess", ".nojekyll", ".well-known", "lost+found")
_STRAY, _DIFFERS = trc("file", "stray"), trc("file", "differs")

Progress = Callable[[Sequence[Publication]], Iterable[Publication]]


@dataclass(frozen=True)
class ArchiveFinding:
    path: str
    # missing, changed, unreadable, stray or differs.
    problem: Text
    detail: Text | str = ""

    def as_json(self) -> dict[str, Any]:
        return {"path": self.path, "problem": self.problem.en, "detail": str(self.detail)}


@dataclass(frozen=True)
class Verification:
    publications: int
    files: int
    recomputed: int
    findings: tuple[ArchiveFinding, ...]
    warnings: tuple[Text, ...]

    def failure(self, root: Path) -> InputError:
        first, *others = self.findings
        return InputError(
            "{archive} fails verification at {file}: {problem}{more}. Restore what is changed or "
            "missing from a backup, and move out what is stray.",
            archive=root,
            file=first.path,
            problem=first.problem,
            more=tr(" (and {n} more)", n=len(others)) if others else "",
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "ok": not self.findings,
            "publications": self.publications,
            "files": self.files,
            "recomputed": self.recomputed,
            "findings": [finding.as_json() for finding in self.findings],
            "warnings": english(self.warnings),
        }


def verify(
    root: Path,
    recompute: tuple[date, date] | None = None,
    wait_s: float = layout.LOCK_WAIT_S,
    progress: Progress = iter,
) -> Verification:
    """Check every file. `recompute` is the span of dates whose results are computed again."""
    with reading(root, wait_s) as archive:
        findings, warnings = _check_files(archive)
    publications = archive.publications
    chosen = [p for p in publications if recompute and recompute[0] <= p.name.day <= recompute[1]]
    recomputed = 0
    for publication in progress(chosen):
        # A damaged one is among the findings already.
        with suppress(DamagedError):
            if detail := recomputed_otherwise(publication, __version__, warnings.append):
                findings.append(ArchiveFinding(str(publication.name.folder), _DIFFERS, detail))
            recomputed += 1
    files = sum(len(p.manifest.hashes) + 1 for p in publications if p.manifest)
    findings.sort(key=lambda finding: (finding.path, finding.problem.en))
    return Verification(len(publications), files, recomputed, tuple(findings), tuple(warnings))


def _check_files(archive: Archive) -> tuple[list[ArchiveFinding], list[Text]]:
    damage, mail = dict(archive.damage), archive.root / layout.MAIL
    try:
        if mail.exists():
            unsealed(read_bytes(mail), StoredMail, mail)
    except DamagedError as error:
        damage[PurePosixPath(layout.MAIL)] = error.text
    for publication in archive.publications:
        damage |= publication.damage()
    findings = [ArchiveFinding(str(place), problem) for place, problem in damage.items()]
    findings += _site_findings(archive)
    findings += [ArchiveFinding(str(place), _STRAY) for place in _strays(archive)]
    if archive.was_cut_short:
        return findings, [
            tr("The last run was cut short. Nothing is lost: the next one finishes it.")
        ]
    for name in (*archive.strays, *(found.name for found in archive.unrecorded)):
        findings.append(
            ArchiveFinding(str(name.folder), _STRAY, tr("The journal does not list it."))
        )
    if archive.last_indexed is None and not archive.damage:
        findings.append(
            ArchiveFinding(str(layout.entry_path(archive.last_entry_number + 1)), MISSING)
        )
    return findings, []


def _site_findings(archive: Archive) -> Iterator[ArchiveFinding]:
    """The index is written last, so it also shows whether the journal's last entry is lost.

    The other pages would then differ for the same cause.
    """
    last, cut_short = archive.last_indexed, archive.was_cut_short
    for name in last.pages if last else [layout.INDEX]:
        entries = archive.entries if cut_short else filter(None, [last])
        try:
            found = sha256(read_bytes(archive.root / name))
        except DamagedError as error:
            yield from () if cut_short else [ArchiveFinding(name, error.text)]
            continue
        if not any(entry.pages.get(name) == found for entry in entries):
            yield ArchiveFinding(name, CHANGED)
            if name == layout.INDEX:
                return


def _strays(archive: Archive) -> Iterator[PurePosixPath]:
    assert archive.marker is not None
    top = [ARCHIVE_MARKER, layout.INDEX, layout.MAIL, layout.LOCK, layout.WORKING]
    # What a `cnd send` that was killed leaves of its record's next state.
    top += [path.name for path in archive.root.iterdir() if is_partial_file(path)]
    known = {PurePosixPath(name) for name in (*top, *_LEFT_AT_THE_TOP, *archive.marker.foreign)}
    known |= {layout.entry_path(entry.number) for entry in archive.entries} | set(archive.damage)
    known |= {PurePosixPath(name) for name in {n for entry in archive.entries for n in entry.site}}
    known |= {name.folder for name in archive.strays}
    for publication in archive.publications:
        folder, manifest = publication.name.folder, publication.manifest
        files = (layout.MANIFEST, *manifest.hashes) if manifest else ("",)
        known |= {folder / file for file in files}

    def walk(place: PurePosixPath) -> Iterator[PurePosixPath]:
        for path in (archive.root / place).iterdir():
            inner = place / path.name
            if inner in known or path.name in _LEFT_ANYWHERE:
                continue
            yield from walk(inner) if path.is_dir() and not path.is_symlink() else [inner]

    return walk(PurePosixPath())
