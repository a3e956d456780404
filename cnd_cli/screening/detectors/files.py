"""Backup copies of hand-kept tables, and last lines that were cut short."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from math import log10
from statistics import median
from typing import Any

from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS
from cnd_cli.core.catalogue.weekly import MAINTENANCE, PUBLISHED_X, SENDA, THERMAL_PLANTS
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.schema import Extract, Source
from cnd_cli.screening.inputs import MONTH_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, unlikely
from cnd_cli.translation.messages import tr

HAND_KEPT: tuple[Extract[Any], ...] = (
    THERMAL_PLANTS,
    MAINTENANCE,
    DECISIONS,
    SENDA,
    PUBLISHED_X,
    APPROVED_ASSUMPTIONS,
)
# What Windows, macOS, browsers, synced drives and people call a copy, in a file or a folder.
_COPY_NAME = re.compile(
    r"(?<![^\W\d_])(?:cop(?:ias?|y|ies)|backups?|bak|bkp|respaldos?|old|viej[oa]s?|antigu[oa]s?"
    r"|anterior(?:es)?|orig(?:inal)?|conflict(?:ed|o)?)(?![^\W\d_])|\(\d{1,2}\)|~",
    re.IGNORECASE,
)


def _copy_marks(name: str) -> int:
    return len(_COPY_NAME.findall(name))


def copies(inputs: ScreeningInputs, extract: Extract[Any]) -> Iterator[Suspect]:
    """A file named as a copy, beside one that is not. Its swaps drop the rows that it adds."""
    files = inputs.files(extract) if extract in HAND_KEPT else ()
    if len(files) < 2:
        return
    original = min((file.name for file in files), key=_copy_marks)
    for name in (file.name for file in files if _copy_marks(file.name) > _copy_marks(original)):
        theirs = {row[:-1] for file in files if file.name == original for row in file.rows}
        added = [r for r in inputs.rows(extract) if r.source.file == name and r[:-1] not in theirs]
        why = tr(
            "[[This looks like a backup copy of {original}, and is read with it. Rows that only "
            "the copy has: {count}. If it is one, move it out of the folder.|Some values seem to "
            "come from an older copy of the data. Values that only that copy has: {count}.]]",
            original=original,
            count=len(added),
        )
        source = min((row.source for row in added), default=Source(name))
        doubt = Doubt(extract.name, None, name, original, source, why)
        yield Suspect(doubt, tuple(Swap(extract, row, None) for row in added))


def cut_lines(inputs: ScreeningInputs, extract: Extract[Any]) -> Iterator[Suspect]:
    """The last number of such a line may lack digits. It likely has as many as those above."""
    for file in inputs.files(extract):
        if not file.cut_line:
            continue
        rows = sorted(file.rows, key=lambda row: row.source.line)
        if not rows or (cut := rows[-1]).source.line != file.cut_line:
            continue
        day: date | None = cut.day if extract.dated else None
        standing = inputs.on(extract, day) if day else inputs.rows(extract)
        numbers = [f for f in extract.fields if isinstance(getattr(cut, f), Decimal)]
        if cut not in standing or not numbers:
            continue
        value = float(getattr(cut, field := numbers[-1]))
        above = [float(v) for row in rows[-MONTH_DAYS:-1] if (v := getattr(row, field))]
        if value and above:
            likely = value * 10 ** max(0, round(log10(median(above) / value)))
            yield unlikely(
                "[[The file ends inside its last line|The data ends abruptly]], so {value} may be "
                "a number cut short, such as {expected}.[[ If it is whole, end the line.]]",
                extract,
                [cut],
                field,
                likely,
            )
