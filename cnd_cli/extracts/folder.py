"""A DATA folder as a Dataset. Files are recognised at once, and read when a rule needs them."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, cast

from cnd_cli.core.catalogue.market import KNOWN_UNITS
from cnd_cli.core.dataset import ByDay, Dataset, FileFacts
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.fault import Fault, Faults, first_few
from cnd_cli.core.messages import tr
from cnd_cli.core.options import ReadOptions
from cnd_cli.core.schema import Extract, R
from cnd_cli.core.text import Text
from cnd_cli.extracts import standard
from cnd_cli.extracts.daily_files.known_units import known_units
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, DailySupply, Supply
from cnd_cli.extracts.merge import merged
from cnd_cli.extracts.recognition import Recognised, recognise, yielding
from cnd_cli.extracts.sifting import sifted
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
    """The files of `path`, and tables `given` otherwise, which take the place of its own."""

    def __init__(
        self, path: Path | None, options: ReadOptions, given: Sequence[Recognised] = ()
    ) -> None:
        self.path, self.options = path, options
        self._doubts: dict[Text, None] = {}
        listed = data_files(path, self._doubt) if path else ()
        own = [recognise(DataFile(file, name, options)) for file, name in listed]
        self.files = [*given, *yielding(own, given)] if given else own
        self._faults: dict[Extract[Any], list[Fault]] = {}
        # Those met while reading single days.
        self._late: dict[Extract[Any], list[Fault]] = {}
        self.data = Dataset(self)
        readings = [found.reading for found in self.files if found.reading]
        self.context = Context(self.data, self._doubt, readings)
        for found in self.files:
            found.file.origin.set_aside = self.context.set_aside

    def _doubt(self, message: Text) -> None:
        self._doubts[message] = None

    def doubts(self) -> list[Text]:
        """The warnings that are not of bad rows."""
        of_files = (doubt for found in self.files for doubt in found.file.origin.doubts)
        return [*of_files, *self._doubts]

    def bad_rows(self, most: int = 3) -> list[Text]:
        """The errors of the rows left out so far: the first few of each table."""
        tables = (faults + self._late.get(extract, []) for extract, faults in self._faults.items())
        return [error for faults in tables for error in first_few(faults, most)]

    def warnings(self) -> Sequence[Text]:
        of_rows = (
            tr("{error} Only a result that reads it is stopped.", error=error)
            for error in self.bad_rows()
        )
        return [*self.doubts(), *of_rows]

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
        if extract is KNOWN_UNITS:
            return cast(Sequence[R], known_units())
        supplies = self.context.supplies(extract)
        if not supplies:
            return None
        with _no_collection():
            rows, self._faults[extract] = sifted(extract, self.context)
        lazy = [supply for supply in supplies if isinstance(supply, DailySupply)]
        return self._by_day(extract, rows, lazy) if lazy else rows

    def _by_day(self, extract: Extract[Any], rows: list[Any], lazy: list[DailySupply]) -> ByDay:
        parts: dict[date, list[tuple[bool, Any]]] = {}
        outright = {row.day for row in self.context.direct(extract)}
        for row in rows:
            parts.setdefault(row.day, []).append((row.day not in outright, row))
        for supply in lazy:
            for day in dict.fromkeys(supply.days(self.context)):
                parts.setdefault(day, []).append((supply.derived, supply))
        return ByDay(parts, partial(self._read_day, extract, parts))

    def _read_day(
        self, extract: Extract[Any], parts: dict[date, list[tuple[bool, Any]]], day: date
    ) -> Sequence[Any]:
        """A bad row found this late stops its whole day."""
        known = len(self.context.faults(extract))
        rows: list[Any] = []
        try:
            for wanted in (False, True):
                for part in (part for second, part in parts[day] if second is wanted):
                    is_lazy = isinstance(part, DailySupply)
                    rows += self.context.rows_on(part, day) if is_lazy else [part]
                if rows:
                    break
            rows = merged(extract, rows)
        except MissingDataError:
            raise
        except InputError as error:
            self._late.setdefault(extract, []).append(Fault(error.text, day, day))
            raise
        finally:
            self._late.setdefault(extract, []).extend(self.context.faults(extract)[known:])
        for fault in Faults(self._late[extract]).within(day, day):
            raise InputError(fault.message)
        return rows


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
        raise InputError("{doubt} Mend the file, and run again.", doubt=doubt)
    return rows
