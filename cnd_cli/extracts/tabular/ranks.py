"""Which of two values for one key is the later: by version, then by publication date."""

import re
from datetime import datetime

from cnd_cli.core.schema import Blank, Column, Kind

VERSION = Column("Version", Kind.TEXT, blank=Blank.NONE)
PUBLISHED = Column("FechaPublicacion", Kind.START, blank=Blank.NONE)

# XM's settlements run TX1, TX2, TXR, TXF, TX3, TX4 and on.
_EARLY_SETTLEMENTS = ("TX1", "TX2", "TXR", "TXF")
_VERSION_WEIGHT = 10**14


def version_number(version: str | None) -> int:
    """From 1 up; 0 for a version that cannot be placed."""
    name = (version or "").strip().upper()
    if name in _EARLY_SETTLEMENTS:
        return _EARLY_SETTLEMENTS.index(name) + 1
    found = re.fullmatch(r"(?:TX|V)?([0-9]{1,4})", name)
    return int(found[1]) + 2 if found else 0


def rank(version: str | None, published: datetime | None = None) -> int:
    """The number for `Source.rank`."""
    stamp = int(f"{published:%Y%m%d%H%M%S}") if published else 0
    return version_number(version) * _VERSION_WEIGHT + stamp


def outranks(first: int, second: int) -> bool:
    """A version says nothing against a date, and neither against an unranked row."""
    (version, stamp), (other_version, other_stamp) = (
        divmod(number, _VERSION_WEIGHT) for number in (first, second)
    )
    if version and other_version and version != other_version:
        return version > other_version
    return stamp > other_stamp > 0
