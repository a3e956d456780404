"""Where things are in an archive, and what they are called."""

import re
from datetime import date
from pathlib import PurePosixPath
from typing import NamedTuple

from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.publish.kinds import DocumentKind, FileFormat

INDEX = "index.html"
JOURNAL = "journal"
PUBLICATIONS = "publications"
MAIL = "cnd-mail.json"
LOCK = ".cnd-lock"
LOCK_WAIT_S = 60
# Holds files while they are written. It outlives a run only if that run was cut short.
WORKING = ".cnd-working"
OUR_NAMES = (ARCHIVE_MARKER, INDEX, JOURNAL, PUBLICATIONS, LOCK, WORKING)

MANIFEST = "manifest.json"
KEPT_INPUTS = "kept-inputs.json"
KEPT_RULES = "kept-rules.json"
KEPT_RESULT = "kept-result.json"
MEDIA_TYPES = {
    FileFormat.HTML: "text/html",
    FileFormat.PDF: "application/pdf",
    FileFormat.XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    FileFormat.CSV: "text/csv",
    FileFormat.JSON: "application/json",
}

_NAME = re.compile(rf"(\d{{4}}-\d\d-\d\d)-({'|'.join(DocumentKind)})(?:-r(\d{{1,6}}))?")
_ENTRY = re.compile(r"(\d{6})\.json")

# A document, whatever its revision. No kind stands for a day whose dues could not be told.
Key = tuple[date, DocumentKind | None]


def key_order(key: Key) -> tuple[date, int]:
    day, kind = key
    return day, list(DocumentKind).index(kind) if kind else -1


class Name(NamedTuple):
    """One revision of one document."""

    day: date
    kind: DocumentKind
    revision: int

    def __str__(self) -> str:
        return f"{self.day}-{self.kind}" + (f"-r{self.revision}" if self.revision > 1 else "")

    @property
    def key(self) -> Key:
        return self.day, self.kind

    @property
    def folder(self) -> PurePosixPath:
        return PurePosixPath(PUBLICATIONS, str(self.day.year), str(self))


def parse_name(text: str) -> Name | None:
    found = _NAME.fullmatch(text)
    if found is None:
        return None
    try:
        name = Name(date.fromisoformat(found[1]), DocumentKind(found[2]), int(found[3] or 1))
    except ValueError:
        return None
    return name if str(name) == text else None


def entry_path(number: int) -> PurePosixPath:
    return PurePosixPath(JOURNAL, f"{number:06}.json")


def entry_number(file_name: str) -> int | None:
    found = _ENTRY.fullmatch(file_name)
    return int(found[1]) if found else None
