"""The folder of downloads: a file per series and year (or month), and whatever a revision replaced.

Each file is written whole or not at all, and is its own record of what has been fetched, so an
interrupted run needs no other state to resume.
"""

import csv
import hashlib
import io
import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from cnd_cli.core.errors import InputError, ServiceError
from cnd_cli.core.files import decode, write_atomically
from cnd_cli.core.serialise import csv_cell, json_text
from cnd_cli.extracts.xm.fetched_files import FETCHED, FOLDER, FORMAT, FORMAT_COLUMN, check_format
from cnd_cli.fetch.series import XmSeries

Row = dict[str, str]
_REPLACED = ".replaced"
_INDEX = ".files.json"


class StoreChange(NamedTuple):
    new: int = 0
    revised: int = 0


class Store:
    def __init__(self, data: Path, today: date) -> None:
        self.root = data / FOLDER
        self.today = today
        self._fetched_on = self._read_index()
        # A year's file is asked about once for each of its months.
        self._days: dict[Path, dict[date, date]] = {}

    @contextmanager
    def locked(self) -> Iterator[None]:
        self.root.mkdir(parents=True, exist_ok=True)
        try:
            held = FileLock(self.root / ".lock").acquire(timeout=1)
        except Timeout:
            raise ServiceError(
                "Another cnd fetch is writing to {root}. Run again when it has finished.",
                root=self.root,
            ) from None
        with held:
            self._fetched_on = self._read_index()
            self._days.clear()
            # Only a run that was killed leaves these.
            for scratch in list(self.root.rglob(".writing-*")):
                shutil.rmtree(scratch, ignore_errors=True)
                with suppress(OSError):
                    scratch.unlink()
            yield

    def table_path(self, series: XmSeries, month: date) -> Path:
        if series.date is None:
            return self.root / f"{series.name}{series.suffix}"
        period = f"{month:%Y-%m}" if series.suffix == ".parquet" else month.year
        return self.root / series.name / f"{series.name}_{period}{series.suffix}"

    def fetched_days(self, series: XmSeries, month: date) -> dict[date, date]:
        """The days held in a month's file, each with the last day on which XM gave it."""
        assert series.date
        path = self.table_path(series, month)
        if path in self._days:
            return self._days[path]
        held: dict[date, date] = {}
        for row in self._read(series, month, (series.date,)):
            day, fetched = date.fromisoformat(row[series.date]), date.fromisoformat(row[FETCHED])
            held[day] = max(fetched, held.get(day, fetched))
        self._days[path] = held
        return held

    def merge(self, series: XmSeries, month: date, rows: Sequence[Row]) -> StoreChange:
        """Add the rows. One that XM no longer sends stays, since its replies have silent gaps."""
        held = {row_key(series, row): row for row in self._read(series, month, series.columns)}
        before, replaced = len(held), []
        for row in rows:
            key = row_key(series, row)
            old = held.get(key)
            if old and _values(series, old) != _values(series, row):
                replaced.append({**old, "Replaced": str(self.today)})
            held[key] = {**row, FETCHED: str(self.today), FORMAT_COLUMN: str(FORMAT)}
        path, header = self.table_path(series, month), (*series.columns, FETCHED, FORMAT_COLUMN)
        self._days.pop(path, None)
        # The old values go first, so that no interruption can lose them.
        if replaced:
            self._keep_rows(path, (*header, "Replaced"), replaced)
        if rows:
            ordered = [held[key] for key in sorted(held)]
            as_parquet = series.suffix == ".parquet"
            write_atomically(
                path, _parquet(series, header, ordered) if as_parquet else _csv(header, ordered)
            )
        return StoreChange(len(held) - before, len(replaced))

    def fetched_on(self, name: str) -> date | None:
        """When XM last gave a whole file; None if it is not held."""
        return self._fetched_on.get(name, date.min) if (self.root / name).is_file() else None

    def put(self, name: str, content: bytes) -> StoreChange:
        """Keep a whole file, byte for byte."""
        path = self.root / name
        old = path.read_bytes() if path.is_file() else None
        if old is not None and old != content:
            mark = f"{path.stem}.{self.today}.{hashlib.sha256(old).hexdigest()[:8]}"
            write_atomically((self.root / _REPLACED / name).with_stem(mark), old)
        if old != content:
            write_atomically(path, content)
        self._fetched_on[name] = self.today
        index = {"format": FORMAT, "fetched": dict(sorted(self._fetched_on.items()))}
        write_atomically(self.root / _INDEX, json_text(index).encode())
        return StoreChange(int(old is None), int(old not in (None, content)))

    def _read_index(self) -> dict[str, date]:
        path = self.root / _INDEX
        try:
            index = json.loads(path.read_bytes())
            check_format(str(path), index["format"])
            return {name: date.fromisoformat(day) for name, day in index["fetched"].items()}
        except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
            # Without it, the files are only asked for once more.
            return {}

    def _keep_rows(self, path: Path, header: Sequence[str], rows: Sequence[Row]) -> None:
        log = (self.root / _REPLACED / path.relative_to(self.root)).with_suffix(".csv")
        head, _, lines = _csv(header, rows).partition(b"\n")
        kept = log.read_bytes() if log.is_file() else head + b"\n"
        write_atomically(log, kept + lines)

    def _read(self, series: XmSeries, month: date, columns: Sequence[str]) -> list[Row]:
        path = self.table_path(series, month)
        if not path.is_file():
            return []
        wanted = [*columns, FETCHED, FORMAT_COLUMN]
        try:
            if series.suffix == ".parquet":
                table = _read_parquet(path, wanted)
            else:
                text = decode(path.read_bytes(), str(path))
                table = list(csv.DictReader(io.StringIO(text), restval=""))
            for found in {row[FORMAT_COLUMN] for row in table} - {""}:
                check_format(str(path), found)
            rows = [{column: row[column] for column in wanted} for row in table]
            for day in {row[column] for row in rows for column in (FETCHED, series.date) if column}:
                date.fromisoformat(day)
            if set(series.values) <= set(columns):
                for row in rows:
                    _values(series, row)
        except (ValueError, LookupError, ArithmeticError, csv.Error) as error:
            raise InputError(
                "{path} is no longer as cnd fetch wrote it. Move it out of DATA and fetch again.",
                path=path,
            ) from error
        return rows


def row_key(series: XmSeries, row: Row) -> tuple[str, ...]:
    return tuple(row[column] for column in series.key)


def _values(series: XmSeries, row: Row) -> list[object]:
    cells = [row[column] for column in series.values]
    return [Decimal(cell) if series.numeric and cell else csv_cell(cell) for cell in cells]


def _csv(header: Sequence[str], rows: Sequence[Row]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([csv_cell(row[column]) for column in header] for row in rows)
    return out.getvalue().encode()


def _parquet(series: XmSeries, header: Sequence[str], rows: Sequence[Row]) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    def column(name: str) -> object:
        if name in series.values:
            return pa.array([float(r[name]) if r[name] else None for r in rows], pa.float64())
        return pa.array([row[name] for row in rows], pa.string())

    out = io.BytesIO()
    pq.write_table(pa.table({name: column(name) for name in header}), out, compression="zstd")
    return out.getvalue()


def _read_parquet(path: Path, columns: Sequence[str]) -> list[Row]:
    import pyarrow.parquet as pq

    with pq.ParquetFile(path) as file:
        rows = file.read(columns=list(columns)).to_pylist()
    return [{name: "" if cell is None else str(cell) for name, cell in r.items()} for r in rows]
