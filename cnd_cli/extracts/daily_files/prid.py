"""PrId, the ideal pre-dispatch's generation: rows of a name and 24 values in MW.

Untried: it follows a description of the layout, and no real file has been read.
"""

from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import PUBLISHED_GENERATION, PublishedGeneration
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import name_key
from cnd_cli.extracts.daily_files.lines import lines, repeated
from cnd_cli.extracts.daily_files.names import day_of, is_text, name_pattern
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import DailySupply, Reading
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

NAME = name_pattern("PrId")
_MOST_MW = 1e5


def recognise(file: DataFile) -> Reading | None:
    """By its name and folder alone, since a dDEC has the same layout."""
    named = NAME.match(file.path.stem)
    if named is None or not is_text(file):
        return None
    if named["abroad"]:
        return Reading(tr("a PrId that includes demand abroad; only the national one is used"))
    day = day_of(file, named, tr("a PrId"))
    return Reading(
        tr(
            "XM's pre-dispatch generation (PrId) for {day}; this reader is untried on real files",
            day=day,
        ),
        [DailySupply(PUBLISHED_GENERATION, lambda _: [day], lambda *_: _generation(file, day))],
    )


def _generation(file: DataFile, day: date) -> list[PublishedGeneration]:
    rows: dict[str, PublishedGeneration] = {}
    for line in lines(file):
        if len(line.cells) == 1 and not rows:
            file.doubt(
                "{where}: the title {value} was not read.",
                where=line.source,
                value=quoted(line.cells[0]),
            )
            continue
        energy_mwh = sum(line.numbers(1, len(PERIODS), _MOST_MW), Decimal(0))
        row = PublishedGeneration(day, line.cells[0], energy_mwh, line.source)
        first = rows.setdefault(name_key(row.resource), row)
        if first.energy_mwh != energy_mwh:
            raise repeated(line, first.source)
    rows.pop("total", None)
    if not rows:
        raise InputError("{file}: this PrId has no rows. Download it again.", file=file.name)
    return list(rows.values())
