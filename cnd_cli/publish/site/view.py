"""What a site shows of an archive."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.core.errors import CndError
from cnd_cli.core.rules import Rules
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.check_history import reports
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import DamagedError, Manifest
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.kinds import PUBLIC_KINDS, FileFormat, Style
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.translation.messages import as_text, shown, tr

# Each file of a site names it, which tells the file from a user's own of that name.
GENERATOR = "cnd-cli"

TITLE = tr("Condition of Colombia's power system")
SUBTITLE = tr("Alert levels under Resolución CREG 209 de 2020")
UNOFFICIAL = tr("These are computed results, and no official declaration by CND, XM or CREG.")
FLAGS = {
    "replaced": tr("Replaced"),
    "withdrawn": tr("Withdrawn: no longer due"),
    "drifted": tr("Under review, as its data changed"),
    "damaged": tr("Not available"),
}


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
    # An export's is today. No clock reaches an archive, so its own is the last day that was run.
    drawn_on: date = date.min
    _results: dict[layout.Name, StoredResult] = field(default_factory=dict)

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

    @cached_property
    def rules(self) -> Rules:
        """Those of the newest report."""
        for newest in reports(self.archive)[-1:]:
            try:
                return input_snapshot.read_rules(newest.read(layout.KEPT_RULES))
            except CndError:
                self.is_whole = False
        return load_rules()

    def manifest(self, publication: Publication) -> Manifest | None:
        self.is_whole &= publication.manifest is not None
        return publication.manifest

    def result(self, publication: Publication) -> StoredResult | None:
        try:
            if publication.name not in self._results:
                content = publication.read(layout.KEPT_RESULT)
                self._results[publication.name] = StoredResult.read(content)
        except DamagedError:
            self.is_whole = False
        return self._results.get(publication.name)

    def published_on(self, publication: Publication) -> date | None:
        """The date of the run that wrote it. That of `reprocess` is the clock's, so exports alone
        give it."""
        manifest = self.manifest(publication)
        if manifest is None or not (self.is_export or manifest.written_by == "run"):
            return None
        return min(manifest.run_date, manifest.written_at.astimezone(COLOMBIA).date())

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
