"""What a DATA folder holds, file by file and series by series, for `cnd check`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from cnd_cli.core.calendar import days, today
from cnd_cli.core.catalogue import CATALOGUE, market, study, weekly
from cnd_cli.core.catalogue.decisions import (
    CONFIRMED_VALUES,
    DOCUMENT_NOTES,
)
from cnd_cli.core.doubt import Screened
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.schema import Extract
from cnd_cli.core.serialise import english
from cnd_cli.extracts.folder import Folder
from cnd_cli.extracts.layout import Context, DailySupply, Supply
from cnd_cli.extracts.recognition import Recognised
from cnd_cli.extracts.study.view import study_view
from cnd_cli.translation.messages import days_text, joined, place, tr
from cnd_cli.translation.text import Text, unique

_MOST_BAD_ROWS = 20
# A study may have these though no file holds them.
_COMPLETED = (market.CHAINS, weekly.THERMAL_PLANTS, study.RIVERS)
_NEEDED_WEEKLY = (
    (weekly.VOLUME_GWH,),
    (weekly.CAPACITY_GWH,),
    (weekly.SENDA,),
    (weekly.THERMAL_PLANTS,),
    (weekly.MAINTENANCE,),
    (weekly.PREDISPATCH,),
    (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH),
    (weekly.INFLOWS_GWH,),
    (weekly.MEAN_INFLOWS_GWH,),
)


@dataclass(frozen=True)
class Coverage:
    """The rows of one extract, in one file or in all."""

    extract: str
    units: tuple[str, ...]
    rows: int
    first_day: date | None
    last_day: date | None
    gaps: tuple[date, ...]

    @classmethod
    def of(cls, extract: Extract[Any], rows: Sequence[Any]) -> "Coverage":
        found = {row.day for row in rows} if extract.dated else set()
        first, last = min(found, default=None), max(found, default=None)
        expected = days(first, last) if extract.daily and first and last else []
        unused = extract.unused(rows)
        used = (column for n, column in enumerate(extract.columns) if n not in unused)
        units = dict.fromkeys(column.unit for column in used if column.unit)
        gaps = tuple(day for day in expected if day not in found)
        return cls(extract.name, tuple(units), len(rows), first, last, gaps)

    def as_json(self) -> dict[str, Any]:
        return {
            "extract": self.extract,
            "unit": ", ".join(self.units),
            "rows": self.rows,
            "from": self.first_day,
            "to": self.last_day,
            "gaps": list(self.gaps),
        }


@dataclass(frozen=True)
class FileSurvey:
    file: str
    # None where no layout knows it.
    read_as: Text | str | None
    used: bool
    tables: tuple[Coverage, ...]
    notes: tuple[Text, ...]
    doubts: tuple[Text, ...]
    errors: tuple[Text, ...]

    @property
    def is_blank(self) -> bool:
        """Sound and with no rows, as a template is."""
        remarks = self.notes or self.doubts or self.errors
        return not remarks and [(t.extract, t.rows) for t in self.tables] == [(self.read_as, 0)]

    def as_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "read_as": self.read_as and str(self.read_as),
            "used": self.used,
            "tables": [table.as_json() for table in self.tables],
            "notes": english(self.notes),
            "errors": english(self.errors),
            "warnings": english(self.doubts),
        }


@dataclass(frozen=True)
class Survey:
    files: tuple[FileSurvey, ...]
    series: tuple[Coverage, ...]
    errors: tuple[Text, ...]
    warnings: tuple[Text, ...]
    screened: Screened = field(default_factory=Screened)

    def as_json(self) -> dict[str, Any]:
        return {
            "files": [file.as_json() for file in self.files],
            "series": [series.as_json() for series in self.series],
            "errors": english(self.errors),
            "warnings": english(self.warnings),
            "doubts": self.screened.as_json(),
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        for file in self.files:
            named = {"file": file.file, "read_as": file.read_as}
            doubts = (d.text for d in self.screened.doubts if d.source.file == file.file)
            said = {"warnings": file.doubts, "errors": file.errors, "doubts": doubts}
            remarks = {key: joined(texts, " | ").en for key, texts in said.items()}
            for table in file.tables:
                yield named | table.as_json() | {"gaps": days_text(table.gaps, 99).en} | remarks
            if not file.tables:
                yield named | remarks


def survey(folder: Folder) -> Survey:
    """Reads everything, and goes on past an error, so that one run shows every bad file."""
    # A daily file gives two tables, and stays parsed only until the next file is.
    for reading in folder.context.readings:
        for supply in reading.supplies:
            if isinstance(supply, DailySupply) and not supply.derived:
                with suppress(InputError):
                    _rows(folder.context, supply)
    series, errors = [], []
    data, is_study = folder.data, _is_study(folder)
    try:
        data = study_view(data, today()) if is_study else data
    except InputError as error:
        errors.append(error.text)
    for extract in CATALOGUE.values():
        try:
            if folder.context.supplies(extract) or (extract in _COMPLETED and data.has(extract)):
                rows = data.tolerant().rows(extract)
                if rows or extract not in (CONFIRMED_VALUES, DOCUMENT_NOTES):
                    series.append(Coverage.of(extract, rows))
        except MissingDataError as lack:
            folder.context.doubt(lack.text)
        except InputError as error:
            errors.append(error.text)
    bad_rows = folder.bad_rows(_MOST_BAD_ROWS)
    read = [_read_file(found, folder.context, bad_rows) for found in folder.files]
    of_files = [error for _, found in read for error in found]
    errors = [*of_files, *errors, *bad_rows]
    files = tuple(
        FileSurvey(
            found.file.name,
            found.reading.label if found.reading else None,
            bool(found.reading and (found.reading.supplies or found.reading.pieces)),
            tuple(tables),
            tuple(found.file.origin.notes),
            tuple(found.file.origin.doubts),
            tuple(own_errors),
        )
        for found, (tables, own_errors) in zip(folder.files, read, strict=True)
    )
    warnings = list(dict.fromkeys(folder.doubts()))
    warnings += [
        tr("{table} has no rows for {days}.", table=s.extract, days=days_text(s.gaps))
        for s in series
        if s.gaps
    ]
    if not errors:
        warnings += _lacking_for_checks(series, is_study)
    return Survey(files, tuple(series), unique(errors), tuple(warnings))


def _is_study(folder: Folder) -> bool:
    """XM's files serve other work too, so only what was typed for a study tells."""
    typed: tuple[Extract[Any], ...] = (study.FUELS, study.PLANT_DETAILS, study.RESERVES)
    try:
        return any(map(folder.context.direct, typed))
    except InputError:
        return True


def _rows(context: Context, supply: Supply | DailySupply) -> Sequence[Any]:
    """As the series were read: the context keeps each supply's rows."""
    if isinstance(supply, Supply):
        return context.rows(supply)
    return [row for day in supply.days(context) for row in context.rows_on(supply, day)]


def _read_file(
    found: Recognised, context: Context, bad_rows: Sequence[Text]
) -> tuple[list[Coverage], list[Text]]:
    tables, errors = [], [found.problem] if found.problem else []
    own_line = place(found.file.name, 1).en.removesuffix("1")
    errors += [error for error in bad_rows if error.en.startswith(own_line)]
    for supply in found.reading.supplies if found.reading else ():
        try:
            rows = _rows(context, supply)
        except MissingDataError as lack:
            # The file is sound, though it holds less than a command would need.
            found.file.doubt(lack.text)
            continue
        except InputError as error:
            errors.append(error.text)
            continue
        if not supply.derived:
            tables.append(Coverage.of(supply.extract, rows))
        elif own := [row for row in rows if row.source.file == found.file.name]:
            tables.append(Coverage.of(supply.extract, own))
    filled = {table.extract for table in tables if table.rows}
    unsaid = {*filled, CONFIRMED_VALUES.name, DOCUMENT_NOTES.name}
    return [t for t in tables if t.rows or t.extract not in unsaid], list(dict.fromkeys(errors))


def _lacking_for_checks(series: Iterable[Coverage], is_study: bool) -> list[Text]:
    present = {s.extract for s in series if s.rows or s.extract == weekly.MAINTENANCE.name}
    absent = [
        options[0].name
        for options in _NEEDED_WEEKLY
        if not any(extract.name in present for extract in options)
    ]
    # A folder with none of them is for other work, though a study shares a few.
    if (is_study and weekly.PREDISPATCH.name not in present) or len(absent) in (
        0,
        len(_NEEDED_WEEKLY),
    ):
        return []
    return [tr("A weekly check also needs rows of {names}.", names=", ".join(absent))]
