"""`init --day`: new files with the rows that a day's order lacks, to fill in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.market import HOURLY_DEMAND, OFFER_PRICES, RESERVOIRS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.schema import Extract
from cnd_cli.core.serialise import english
from cnd_cli.dispatch.missing_inputs import MissingInput, missing_for_order, periods_without_demand
from cnd_cli.dispatch.offers import is_thermal
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.day_templates import TYPED_FIELDS, template_bytes, template_path
from cnd_cli.extracts.folder import Folder
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text, unique


class DayFile(NamedTuple):
    table: str
    path: Path
    # Those still to fill in.
    rows: int
    is_new: bool


@dataclass(frozen=True)
class DayInputs:
    day: date
    files: tuple[DayFile, ...]
    warnings: tuple[Text, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "files": [
                {"table": f.table, "path": str(f.path), "rows": f.rows, "written": f.is_new}
                for f in self.files
            ],
            "warnings": english(self.warnings),
        }


def write_day_inputs(root: Path, day: date, options: ReadOptions) -> DayInputs:
    """No file that exists is touched."""
    if not root.is_dir():
        raise UsageError(
            "{folder} is not a folder. With --day, name the DATA that you already have.",
            folder=root,
        )
    folder, files, warnings = Folder(root, options), list[DayFile](), list[Text]()
    for lack in missing_for_order(folder.data, day, lambda error: warnings.append(error.text)):
        extract = lack.extract
        if lack.unfilled:
            path = root / lack.unfilled[0].source.file
            files.append(DayFile(extract.name, path, len(lack.unfilled), False))
            continue
        if not lack.can_be_typed:
            warnings.append(lack.text)
            continue
        beside = _own_file(folder, extract)
        path = root / template_path(extract, lack.day, beside)
        if path.exists() or path.is_symlink():
            there = tr("{path} is left as it is. Add the rows to it.", path=path)
            warnings.append(joined([lack.what, there]))
            continue
        rows = _rows(folder.data, lack)
        write_atomically(path, template_bytes(extract, rows, beside))
        files.append(DayFile(extract.name, path, len(rows), True))
    return DayInputs(day, tuple(files), unique([*folder.warnings(), *warnings]))


def _own_file(folder: Folder, extract: Extract[Any]) -> DataFile | None:
    """The user's table with the latest rows, or else an empty one."""
    facts = folder.facts(extract)
    latest = max(facts, key=lambda f: max((r.day for r in f.rows), default=date.min), default=None)
    return next((f.file for f in folder.files if latest and f.file.name == latest.name), None)


def _rows(data: Dataset, lack: MissingInput) -> list[Mapping[str, object]]:
    """The latest day's, in their file's order. With none, one row to name and copy."""
    extract, day, known = lack.extract, lack.day, data.tolerant()
    if extract is HOURLY_DEMAND:
        return [{"day": day, "period": period} for period in periods_without_demand(data, day)]
    earlier: Sequence[Any] = lack.stand_ins
    if extract is not RESERVOIRS:
        last = known.last_day(extract, day - DAY)
        earlier = known.on(extract, last) if last else ()
    emptied = {"day": day, **dict.fromkeys(TYPED_FIELDS[extract])}
    # Else a thermal plant whose start-stop price is forgotten would pass for hydro.
    rows: list[Mapping[str, object]] = [
        row._asdict() | emptied | ({"thermal": is_thermal(row)} if extract is OFFER_PRICES else {})
        for row in sorted(earlier, key=lambda row: row.source)
    ]
    return rows or [emptied]
