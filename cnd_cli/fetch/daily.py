"""A day's or a week's file, found in its month's folder and read once before it is kept."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import NamedTuple

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, DailySupply
from cnd_cli.fetch.portal import Portal, PortalEntry
from cnd_cli.fetch.series import DailyFile
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

_ENDING = re.compile(r"(?:(?P<national>_NAL)|_V(?P<revision>\d{1,3}))*\.txt", re.IGNORECASE)
# The runs that include other countries' demand.
_ABROAD = re.compile("_INT|_TIE", re.IGNORECASE)


class FoundFile(NamedTuple):
    content: bytes
    # False for an OFEI whose prices are to come in a later release.
    whole: bool


@contextmanager
def as_file(name: str, content: bytes) -> Iterator[DataFile]:
    """A download as the readers would meet it under `name`, but outside DATA."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        yield DataFile(path, path.name, ReadOptions())


def download(portal: Portal, kind: DailyFile, day: date) -> FoundFile | None:
    """The file that serves `day`. None where XM has not published it."""
    for entry in _candidates(portal, kind, day):
        if reply := portal.download(entry):
            try:
                with as_file(kind.stored_name(day), reply.body) as file:
                    return FoundFile(reply.body, _is_whole(file, kind, day))
            except InputError as error:
                raise reply.failure(
                    tr("but not with a sound {name} ({error})", name=kind.name, error=error)
                ) from None
    return None


def passed_over(portal: Portal, kind: DailyFile, day: date) -> Iterator[Text]:
    """So that a new way of naming is not taken for a day that XM has not published."""
    for entry, ending in _named_for(portal, kind, day):
        if not (_ENDING.fullmatch(ending) or _ABROAD.search(ending)):
            yield tr(
                "The portal lists {name}, which was not taken, since the end of its name is not "
                "known. If it is the right file, download it into DATA/{month}.",
                name=quoted(entry.name),
                month=f"{kind.named_for(day):%Y-%m}",
            )


def _named_for(portal: Portal, kind: DailyFile, day: date) -> Iterator[tuple[PortalEntry, str]]:
    """Each file whose name starts as the day's does, with the rest of its name."""
    # XM has written both PRON_SIN and PRONSIN.
    name, day = kind.name.replace("_", "[_ -]?"), kind.named_for(day)
    for entry in portal.entries(f"{kind.folder}/{day:%Y-%m}"):
        if named := re.fullmatch(rf"{name}{day:%m%d}(.*)", entry.name.strip(), re.IGNORECASE):
            yield entry, named[1]


def _candidates(portal: Portal, kind: DailyFile, day: date) -> list[PortalEntry]:
    """The highest revision first, and then one that says that it is the national one."""
    ranked = [
        (int(named["revision"] or 0), bool(named["national"]), entry.created, entry)
        for entry, ending in _named_for(portal, kind, day)
        if (named := _ENDING.fullmatch(ending))
    ]
    return [entry for *_, entry in sorted(ranked, reverse=True)]


def _is_whole(file: DataFile, kind: DailyFile, day: date) -> bool:
    reading = kind.recognise(file)
    context = Context(Dataset.of({}), lambda _: None)
    rows: list[object] = []
    whole = True
    for supply in reading.supplies if reading else ():
        assert isinstance(supply, DailySupply)
        if day not in supply.days(context):
            raise InputError("it is not of {day}", day=day)
        try:
            rows += supply.read(context, day)
        except MissingDataError:
            whole = False
    if not rows:
        raise InputError("it has no rows")
    return whole
