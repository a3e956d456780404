"""A DATA folder as a Dataset. Files are recognised at once, and read when a rule needs them."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any, cast

from cnd_cli.core.catalogue.market import KNOWN_UNITS
from cnd_cli.core.dataset import ByDay, Dataset, FileFacts
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.fault import NO_DAYS, Fault, Faults, first_few, is_most
from cnd_cli.core.files import bundled
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.schema import Extract, R
from cnd_cli.extracts import standard
from cnd_cli.extracts.daily_files.known_units import known_units
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Context, DailySupply, Supply
from cnd_cli.extracts.merge import is_superseded, merged
from cnd_cli.extracts.recognition import Recognised, recognise, yielding
from cnd_cli.extracts.small_parts import without_small_faults
from cnd_cli.extracts.walk import data_files
from cnd_cli.screening import impossible
from cnd_cli.settings.yaml_file import read_yaml
from cnd_cli.translation.messages import days_text, tr
from cnd_cli.translation.text import Text


@cache
def _thresholds() -> impossible.Thresholds:
    given = read_yaml(bundled("config") / "impossible.yaml", "impossible.yaml")
    return impossible.Thresholds(**{name: Decimal(value) for name, value in given.items()})


def rows_and_faults(extract: Extract[Any], context: Context) -> tuple[list[Any], list[Fault]]:
    """Of the supplies that are read whole. The rows are in key order."""
    direct = context.direct(extract)
    own_faults = set(context.faults(extract))
    whole = [supply for supply in context.supplies(extract) if isinstance(supply, Supply)]
    derived = [row for supply in whole if supply.derived for row in context.rows(supply)]
    # A second-best row serves only a day that no file gives outright, and is not read otherwise.
    by_day = extract.dated and not any(supply.shares_days for supply in whole)
    covered = {row.day for row in direct} if by_day else set()
    unread = {f for f in context.faults(extract) if f not in own_faults and f.day in covered}
    if extract.dated and derived:
        rows = direct + [row for row in derived if row.day not in covered]
    else:
        rows = direct or derived
    rows = context.merged(extract, rows)
    faults = list(_standing(extract, rows, unread, context))

    if faults and extract.has_small_parts:
        rows, faults = without_small_faults(extract, rows, faults, context)
    if found := impossible.impossible_rows(extract, rows, context.data, _thresholds()):
        if extract.dated:
            _refuse_wholly_wrong(rows, found)
        refused = {id(row) for row, _ in found}
        rows = [row for row in rows if id(row) not in refused]
        faults += (fault for _, fault in found)
    for warning in impossible.two_prices(extract, rows):
        context.doubt(warning)
    if faults and not extract.dated:
        faults = list(map(impossible.placer(extract, rows, _thresholds()), faults))
    return rows, faults


def _refuse_wholly_wrong(rows: Sequence[Any], found: Sequence[tuple[Any, Fault]]) -> None:
    sizes = Counter(row.source.file for row in rows)
    wrong = Counter(row.source.file for row, _ in found)
    for row, fault in found:
        if is_most(wrong[row.source.file], sizes[row.source.file]):
            raise InputError(fault.message)


def _standing(
    extract: Extract[Any], rows: Sequence[Any], unread: set[Fault], context: Context
) -> Iterator[Fault]:
    """The faults less those that another row makes good, which are only warned of."""
    by_day: dict[Any, list[Any]] = {}
    for row in rows if extract.dated and context.faults(extract) else ():
        by_day.setdefault(row.day, []).append(row)
    unmetered = []
    for fault in context.faults(extract):
        rivals = by_day.get(fault.day, ())
        # With no sound row beside it, a low figure is more likely in another unit.
        if rows and impossible.is_unmetered(extract, fault):
            unmetered += [] if rivals else [fault]
        elif fault in unread or is_superseded(extract, fault, rivals):
            context.doubt("{message} Another row serves in its place.", message=fault.message)
        elif rivals and extract.key == ("day",) and not fault.known.get("day"):
            # Its day was only inferred from a gap, which another file fills.
            yield replace(fault, first=NO_DAYS[0], last=NO_DAYS[1])
        else:
            yield fault
    if unmetered:
        context.doubt(
            "{where}: {table} of {days} is far too low to be a day's, as XM gives it until "
            "the day is metered, and counts as missing.",
            where=unmetered[0].known["source"],
            table=extract.name,
            days=days_text(fault.first for fault in unmetered),
        )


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
        try:
            with _no_collection():
                rows, self._faults[extract] = rows_and_faults(extract, self.context)
        except InputError as error:
            if not extract.is_dispensable:
                raise
            self.context.doubt(
                "{error} The results do without {table}.", error=error.text, table=extract.name
            )
            return None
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
