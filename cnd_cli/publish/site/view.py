"""What a site shows of an archive, and what its files are called."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.check_history import reports
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import DamagedError, Manifest
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.kinds import PUBLIC_KINDS, FileFormat, Style
from cnd_cli.translation.messages import (
    as_text,
    shown,
    tr,
)

FEED = "feed.xml"
LATEST = "latest.json"
# Each file of a site names it, which tells the file from a user's own of that name.
GENERATOR = "cnd-cli"

TITLE = tr("Condition of the system")
SUBTITLE = tr("Alert levels under Resolución CREG 209 de 2020")
UNOFFICIAL = tr("These are computed results, and no official declaration by CND, XM or CREG.")
FLAGS = {
    "replaced": tr("Replaced"),
    "withdrawn": tr("Withdrawn: no longer due"),
    "drifted": tr("Under review, as its data changed"),
    "damaged": tr("Not available"),
}


def year_page(year: int) -> str:
    return f"index-{year}.html"


def year_of_page(name: str) -> int | None:
    found = re.fullmatch(r"index-([0-9]{1,4})\.html", name)
    return int(found[1]) if found else None


def last_check(report: StoredResult) -> Mapping[str, Any]:
    """A monthly report gives several."""
    checks: list[Mapping[str, Any]] = report.figures.get("checks", [report.figures])
    return checks[-1]


@dataclass
class View:
    """An exported site has the public documents alone, and the files of those that stand."""

    archive: Archive
    style: Style
    is_export: bool = False
    # Until a publication is met that cannot be read.
    is_whole: bool = True

    def say(self, value: object) -> str:
        return shown(as_text(value).public, self.style.language)

    @property
    def locale(self) -> str:
        return "es-CO" if self.style.language == "es" else self.style.language

    @property
    def author(self) -> str:
        return self.say(self.style.issuer or tr("Unofficial publications"))

    @cached_property
    def keys(self) -> list[layout.Key]:
        """The documents that are published or pending, oldest first."""
        pending = (key for key, note in self.archive.notes.items() if note.is_pending)
        keys = sorted({*self.archive.revisions, *pending}, key=layout.key_order)
        return [key for key in keys if not self.is_export or key[1] in (None, *PUBLIC_KINDS)]

    @cached_property
    def years(self) -> list[int]:
        return sorted({day.year for day, _ in self.keys})

    @cached_property
    def sound_reports(self) -> list[Publication]:
        """The standing reports that are not under review, newest first."""
        drifted = {note.key for note in self.archive.noted("drifted")}
        return [found for found in reversed(reports(self.archive)) if found.name.key not in drifted]

    def manifest(self, publication: Publication) -> Manifest | None:
        self.is_whole &= publication.manifest is not None
        return publication.manifest

    def result(self, publication: Publication) -> StoredResult | None:
        try:
            return StoredResult.read(publication.read(layout.KEPT_RESULT))
        except DamagedError:
            self.is_whole = False
            return None

    def stands(self, publication: Publication) -> bool:
        standing = self.archive.standing(publication.name.key)
        return standing is not None and standing.name == publication.name

    def files(self, publication: Publication) -> Mapping[FileFormat, str]:
        """Where each of its formats is, from the site's folder. The one to read comes first."""
        if self.is_export and not self.stands(publication):
            return {}
        name, manifest = publication.name, self.manifest(publication)
        formats = manifest.formats if manifest else ()
        return {form: f"{name.folder}/{name}.{form}" for form in formats}
