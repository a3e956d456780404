"""`senda verify`: a written proposal against what its kept inputs, rules and seed give."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from cnd_cli import __version__
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.old_releases import rules_of_release
from cnd_cli.energy.options import OnProgress
from cnd_cli.operations.senda import compute_proposal
from cnd_cli.publish.archive.records import sha256
from cnd_cli.publish.senda_record import RECORD_SUFFIX, SendaRecord, levels_of
from cnd_cli.translation.messages import Figure, days_text, joined, tr

_NOT_THERE = (None, None)


class DayDifference(NamedTuple):
    """None is a day that one of the two does not have."""

    date: date
    path_pct: Decimal | None
    thermal_gwh: Decimal | None
    recomputed_path_pct: Decimal | None
    recomputed_thermal_gwh: Decimal | None

    @property
    def gap_pp(self) -> Decimal:
        return abs((self.path_pct or Decimal(0)) - (self.recomputed_path_pct or Decimal(0)))


@dataclass(frozen=True)
class SendaVerification:
    path: Path
    record: SendaRecord
    differences: tuple[DayDifference, ...]
    # Of those written with the record, the ones that are missing or hold something else.
    changed_files: tuple[str, ...]

    @property
    def agrees(self) -> bool:
        return not (self.differences or self.changed_files)

    def failure(self) -> InputError:
        differs = tr(
            "Computed again, the senda or its thermal generation differs on {days}: the level by "
            "up to {gap} points. It was written by cnd {then}, and this is {now}; another kind of "
            "processor, or another version of HiGHS or NumPy, can also change a study.",
            days=days_text(row.date for row in self.differences),
            gap=Figure(max((row.gap_pp for row in self.differences), default=0), 2),
            then=self.record.program,
            now=__version__,
        )
        changed = tr(
            "These files are missing, or have changed since the proposal was written: {files}. "
            "Restore them from a backup.",
            files=joined(self.changed_files, ", "),
        )
        told = (differs if self.differences else None, changed if self.changed_files else None)
        return InputError(joined(told))

    def csv_rows(self) -> list[dict[str, Any]]:
        return [row._asdict() for row in self.differences]

    def as_json(self) -> dict[str, Any]:
        return {
            "ok": self.agrees,
            "record": str(self.path),
            "date": self.record.day,
            "model_name": "study" if self.record.options else "balance",
            "recomputed_days": len(self.record.levels),
            "differences": self.csv_rows(),
            "changed_files": list(self.changed_files),
            "warnings": [],
        }


def _record_in(place: Path) -> Path:
    if place.is_file() and place.suffix.lower() == ".zip":
        return place
    if not place.is_dir():
        raise InputError(
            "{path} is neither a proposal's folder nor its record. Give the folder that `cnd "
            "senda propose` wrote.",
            path=place,
        )
    found = sorted(place.glob(f"propuesta_*{RECORD_SUFFIX}"))
    if not found:
        raise InputError(
            "{path} holds no propuesta_*_registro.zip. A proposal written before cnd 0.3 kept no "
            "inputs, so it cannot be computed again; its senda still serves.",
            path=place,
        )
    if found[1:]:
        raise UsageError(
            "{path} holds several proposals. Give one of these: {names}.",
            path=place,
            names=", ".join(path.name for path in found),
        )
    return found[0]


def verify_proposal(
    place: Path, jobs: int | None = None, progress: OnProgress | None = None
) -> SendaVerification:
    path = _record_in(place)
    record = SendaRecord.read(path)
    options = record.options and replace(record.options, jobs=jobs)
    data, rules = Dataset.of(record.tables), rules_of_release(record.rules, record.program)
    again = levels_of(compute_proposal(data, rules, record.day, record.choices, options, progress))
    differences = (
        DayDifference(day, *record.levels.get(day, _NOT_THERE), *again.get(day, _NOT_THERE))
        for day in sorted({*record.levels, *again})
        if record.levels.get(day) != again.get(day)
    )
    present = {file.name: file for file in path.parent.iterdir() if file.is_file()}
    changed = (
        name
        for name, digest in record.files.items()
        if name not in present or sha256(present[name].read_bytes()) != digest
    )
    return SendaVerification(path, record, tuple(differences), tuple(changed))
