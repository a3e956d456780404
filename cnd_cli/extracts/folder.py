"""A DATA folder as a Dataset. Files are recognised at once, and read when a rule needs them."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from cnd_cli.core.dataset import ByDay, Dataset, FileFacts
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.options import ReadOptions
from cnd_cli.core.schema import Extract, R
from cnd_cli.core.text import Text
from cnd_cli.extracts import standard
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, DailySupply, Supply
from cnd_cli.extracts.merge import merged
from cnd_cli.extracts.plausibility import check_plausible
from cnd_cli.extracts.recognition import recognise
from cnd_cli.extracts.walk import data_files


@contextmanager
def _no_collection() -> Iterator[None]:
    """Rows hold no cycles, and looking for some doubles the time of a long load."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Folder:
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._doubts: dict[str, None] = {}
        self.files = [
            recognise(DataFile(found, name, options))
            for found, name in data_files(path, self._doubt)
        ]
        self._faults: dict[Extract[Any], list[Fault]] = {}
        self.data = Dataset(self)
        readings = [found.reading for found in self.files if found.reading]
        self.context = Context(self.data, self._doubt, readings)

    def _doubt(self, message: str) -> None:
        self._doubts[message] = None

    def warnings(self) -> Sequence[Text]:
        of_files = (doubt for found in self.files for doubt in found.file.origin.doubts)
        # They concern the operator's files, never a report, so they have no Spanish.
        return [Text(doubt, doubt) for doubt in (*of_files, *self._doubts)]

    def faults(self, extract: Extract[Any]) -> Sequence[Fault]:
        return self._faults.get(extract, ())

    def facts(self, extract: Extract[Any]) -> Sequence[FileFacts]:
        facts = []
        for found in self.files:
            supplies = found.reading.supplies if found.reading else ()
            own = [
                self.context.rows(supply)
                for supply in supplies
                if isinstance(supply, Supply) and supply.extract is extract and not supply.derived
            ]
            if own:
                rows = own[0] if len(own) == 1 else list(chain(*own))
                file = found.file
                facts.append(FileFacts(file.name, rows, file.origin.cut_line, file.is_empty))
        return facts

    def load(self, extract: Extract[R]) -> Sequence[R] | ByDay | None:
        supplies = self.context.supplies(extract)
        if not supplies:
            return None
        with _no_collection():
            whole = [supply for supply in supplies if isinstance(supply, Supply)]
            direct, derived = (
                [row for s in whole if s.derived is second for row in self.context.rows(s)]
                for second in (False, True)
            )
            rows = merged(extract, _preferring(extract, direct, derived))
            if fault := check_plausible(extract, rows, self.context):
                self._faults[extract] = [fault]
        by_day = [supply for supply in supplies if isinstance(supply, DailySupply)]
        return self._by_day(extract, direct, derived, by_day) if by_day else rows

    def _by_day(
        self, extract: Extract[Any], direct: list[Any], derived: list[Any], lazy: list[DailySupply]
    ) -> ByDay:
        parts: dict[date, list[tuple[bool, Any]]] = {}
        for second, rows in ((False, direct), (True, derived)):
            for row in rows:
                parts.setdefault(row.day, []).append((second, row))
        for supply in lazy:
            for day in dict.fromkeys(supply.days(self.context)):
                parts.setdefault(day, []).append((supply.derived, supply))
        return ByDay(parts, partial(self._read_day, extract, parts))

    def _read_day(
        self, extract: Extract[Any], parts: dict[date, list[tuple[bool, Any]]], day: date
    ) -> Sequence[Any]:
        rows: list[Any] = []
        for wanted in (False, True):
            for part in (part for second, part in parts[day] if second is wanted):
                rows += self.context.rows_on(part, day) if isinstance(part, DailySupply) else [part]
            if rows:
                break
        rows = merged(extract, rows)
        if fault := check_plausible(extract, rows, self.context):
            raise InputError(fault.message)
        return rows


def _preferring(extract: Extract[Any], direct: list[Any], derived: list[Any]) -> list[Any]:
    if not (direct and derived and extract.dated):
        return direct or derived
    covered = {row.day for row in direct}
    return direct + [row for row in derived if row.day not in covered]


def open_folder(path: Path, options: ReadOptions | None = None) -> Dataset:
    return Folder(path, options or ReadOptions()).data


def read_table(path: Path, extract: Extract[R], options: ReadOptions | None = None) -> list[R]:
    """One file that an option names, as the extract that the option asks for."""
    file = DataFile.named(path, options or ReadOptions())
    header = max(file.headers(), key=partial(standard.shared_columns, extract), default=None)
    if header is None or standard.lacking(extract, header):
        raise InputError(standard.wrong_columns(file, extract, header))
    rows = merged(extract, standard.read_rows(file, header, extract))
    # There is no list of warnings to join, and a doubt must not pass in silence.
    for doubt in file.origin.doubts:
        raise InputError(f"{doubt} Mend the file, and run again.")
    return rows
