"""pandas DataFrames by table name. Each is read as a file of that name would be."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cnd_cli.core.catalogue import CATALOGUE, study, weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.names import fold
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.schema import Blank, Extract, Kind
from cnd_cli.extracts import limits, standard
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.folder import Folder
from cnd_cli.extracts.layout import Reading, refusal
from cnd_cli.extracts.recognition import Recognised, recognise
from cnd_cli.extracts.tabular import body
from cnd_cli.extracts.tabular.cells import as_text
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.tabular.names import header_key, keys_of
from cnd_cli.extracts.tabular.table import TypedTable
from cnd_cli.settings.cnd_yaml import LANGUAGES
from cnd_cli.translation.messages import shown, tr
from cnd_cli.translation.text import quoted

# Each name that a frame may have, and the table that it must give. The resource list gives none.
_TABLES: dict[str, Extract[Any] | None] = {
    **{name: e for name, e in CATALOGUE.items() if e.columns or e is DECISIONS},
    "Gene": weekly.GENERATION,
    "CapEfecNeta": weekly.THERMAL_PLANTS,
    "PorcVoluUtilDiar": weekly.VOLUME_GWH,
    "AporCaudal": study.FLOWS,
    "ListadoRecursos": None,
}
_SAMPLE_ROWS = 200
_SHARED_LETTERS = 5


def open_frames(
    frames: Mapping[str, Any], options: ReadOptions, folder: Path | None = None
) -> Dataset:
    """DataFrames or Series, copied as they are now. Each replaces its table's files in `folder`."""
    given = [_recognised(str(name), frame, options) for name, frame in frames.items()]
    return Folder(folder, options, given).data


def _recognised(name: str, frame: Any, options: ReadOptions) -> Recognised:
    known = standard.leading_name(name, _TABLES)
    if known is None:
        raise _unknown(name)
    if not isinstance(frame, pd.DataFrame | pd.Series):
        raise UsageError(
            "{name} must be a pandas DataFrame or Series, and is a {kind}.",
            name=quoted(name),
            kind=type(frame).__name__,
        )
    extract = _TABLES[known]
    file = _FrameFile(name, frame, extract, options)
    found = recognise(file)
    if extract is None:
        # The list replaces another list, and never the plants' capacities.
        return replace(found, reading=found.reading and replace(found.reading, supplies=()))
    if found.reading and any(supply.extract is extract for supply in found.reading.supplies):
        return found
    # A file may hold another table than its name says. A frame was given for this one.
    file.origin.doubts.clear()
    problem = found.problem or standard.wrong_columns(file, extract, file.header)
    return Recognised(file, Reading(extract.name, [refusal(extract, problem)]))


def _unknown(name: str) -> UsageError:
    """The nearest table, by its name or by what it holds, in either language."""
    meant = {
        fold(re.split("[,.:;]", shown(extract.meaning, language))[0]): known
        for known, extract in CATALOGUE.items()
        if known in _TABLES
        for language in LANGUAGES
    } | {fold(known): known for known in _TABLES}
    typed = fold(name)
    alike = [words for words in meant if words[:_SHARED_LETTERS] == typed[:_SHARED_LETTERS]]
    near = get_close_matches(typed, meant, cutoff=0.7) or get_close_matches(typed, alike, cutoff=0)
    advice = (
        tr("Did you mean {name}?", name=meant[near[0]])
        if near
        else tr("Use {keys}.", keys=", ".join(_TABLES))
    )
    return UsageError("There is no table {name}. {advice}", name=quoted(name), advice=advice)


class _FrameFile(DataFile):
    """Its lines are the frame's rows, counted from 1 as those of Parquet are."""

    def __init__(
        self, name: str, frame: Any, extract: Extract[Any] | None, options: ReadOptions
    ) -> None:
        stem = re.sub(r"\W", "_", name)
        super().__init__(Path(stem), f"{stem} (DataFrame)", options)
        self.kind = "frame"
        named = list(_columns(frame.copy(), extract))
        self._columns = [values for _, values in named]
        # A Series' own name may still say that it is the spot price.
        title = as_text(frame.name) if isinstance(frame, pd.Series) else ""
        self.header = Header([name for name, _ in named], self._table, title=title)
        self._headers = [self.header]
        self.head = str([_cells(values[:_SAMPLE_ROWS]) for values in self._columns])
        self._rows = len(frame)

    def _table(self) -> TypedTable:
        limits.check_shape(self.name, self._rows, len(self._columns))
        if not any(self.header.names):
            return TypedTable(self.origin, (), (), ())
        rows = zip(*map(_cells, self._columns), strict=True)
        return body.table_below(self.origin, self.header.names, enumerate(rows, 1), ",")


def _columns(frame: Any, extract: Extract[Any] | None) -> Iterator[tuple[str, Any]]:
    """The index's levels and the columns. What pandas leaves unnamed is what the table lacks."""
    columns = extract.columns if extract else ()
    ours = {key for column in columns for key in keys_of(column.names)}
    is_lone = isinstance(frame, pd.Series)
    frame = frame.to_frame() if is_lone else frame
    names = [as_text(name) for name in frame.columns]
    if len(names) == 1 and header_key(names[0]) not in ours:
        is_lone = is_lone or names[0] == "0" or standard.named_like(names[0]) is extract
    else:
        is_lone = False
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    present = set(map(header_key, [*names, *(as_text(level.name) for level in levels)]))
    lacking = [
        column
        for column in columns
        if column.blank is not Blank.NONE and present.isdisjoint(keys_of(column.names))
    ]
    for level in levels:
        name = as_text(level.name)
        is_time = isinstance(level, pd.DatetimeIndex | pd.PeriodIndex)
        is_counter = len(levels) == 1 and pd.api.types.is_integer_dtype(level)
        is_ours = header_key(name) in ours or fold(name).startswith("fecha")
        if (is_time and not is_ours) or not (name or is_counter):
            kinds = set(Kind) - {Kind.NUMBER, Kind.MONEY} - ({Kind.TEXT} if is_time else set())
            if column := next((column for column in lacking if column.kind in kinds), None):
                lacking.remove(column)
                name = column.header
        if name:
            yield name, level.array
    if is_lone and len(lacking) == 1:
        names = [lacking[0].header]
    for position, name in enumerate(names):
        yield name, frame.iloc[:, position].array


def _cells(values: Any) -> list[Any]:
    if pd.api.types.is_object_dtype(values):
        return list(map(_cell, values))
    codes, distinct = values.factorize()
    # The code of a missing value is -1.
    cells = [*map(_cell, np.asarray(distinct)), None]
    return [cells[code] for code in codes.tolist()]


def _cell(value: Any) -> Any:
    """As a workbook or Parquet would give it."""
    if isinstance(value, Mapping):
        return tuple((_cell(key), _cell(item)) for key, item in value.items())
    if pd.isna(value) is True or value is pd.NaT:
        return None
    if isinstance(value, pd.Period):
        return value.start_time.date()
    if isinstance(value, pd.Timestamp | np.datetime64):
        return pd.Timestamp(value).to_pydatetime(warn=False)
    if isinstance(value, np.floating):
        # Through its shortest text, so that a float32's 74.52 does not become 74.519997.
        return float(str(value))
    if isinstance(value, np.integer | np.bool_) and not isinstance(value, np.timedelta64):
        return value.item()
    return value if isinstance(value, int | float | Decimal | date) else str(value)
