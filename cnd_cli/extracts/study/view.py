"""A folder as the energy study reads it: what was typed, completed from XM's files.

`termicas` and `cadenas` are completed here and not as they load, so that no other result waits
for these files, warns of them, is stopped by them or keeps their figures in its archive.
"""

from collections.abc import Sequence
from datetime import date
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.study import OPERATING_LEVELS, RESERVES, RIVERS, OperatingLevels
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.folder import Folder
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.study.plants import StudyPlants
from cnd_cli.extracts.study.rivers import rivers
from cnd_cli.extracts.xm import paratec, waters


def study_view(data: Dataset, day: date) -> Dataset:
    """For a study dated `day`. What it has to say joins `data.warnings`."""
    if not isinstance(data.provider, Folder):
        return data
    context = data.provider.context
    try:
        own: dict[Extract[Any], Sequence[Any]] = {
            extract: data.tolerant().rows(extract) if _is_wanted(extract, context) else ()
            for extract in (CHAINS, THERMAL_PLANTS, RIVERS, OPERATING_LEVELS)
        }
    except InputError:
        # The study meets this error itself, and lists it with the others.
        return data
    plants = StudyPlants(context, day)
    hydro = plants.hydro(own[CHAINS])
    completed: dict[Extract[Any], Sequence[Any]] = {
        CHAINS: hydro,
        THERMAL_PLANTS: plants.thermal(own[THERMAL_PLANTS], hydro),
        RIVERS: rivers(context, own[RIVERS], hydro),
        OPERATING_LEVELS: _levels(context, own[OPERATING_LEVELS], day),
    }
    changed = {e: rows for e, rows in completed.items() if list(rows) != list(own[e])}
    for extract in changed:
        # A completed table no longer knows of its bad rows, so they must stop the study here.
        if own[extract] or context.faults(extract):
            data.rows_for(extract, day - DAY, date.max)
    return data.with_tables(changed)


def _is_wanted(extract: Extract[Any], context: Context) -> bool:
    """Of cadenas, only your own: what PARATEC gives for storage lacks some plants."""
    return extract is not CHAINS or bool(context.direct(extract))


def _levels(context: Context, rows: Sequence[OperatingLevels], day: date) -> list[OperatingLevels]:
    """Under the names of the starting day's reservoirs. Yours win, reservoir by reservoir."""
    from_xm = context.pieces(paratec.ReservoirInfo)
    if not (from_xm or (rows and any(supply.derived for supply in context.supplies(RESERVES)))):
        return list(rows)
    data, usual = context.data.as_of(day).tolerant(), waters.roster(are_reservoirs=True).name
    start = data.last_day(RESERVES)
    if start is None:
        return list(rows)
    names = {usual(row.reservoir): row.reservoir for row in data.on(RESERVES, start)}
    typed = rows if context.direct(OPERATING_LEVELS) else ()
    wanted = names.keys() - {usual(row.reservoir) for row in typed}
    added = paratec.all_levels(context) if from_xm and wanted else ()
    return [
        row._replace(reservoir=names.get(usual(row.reservoir), row.reservoir))
        for row in (*typed, *(row for row in added if row.reservoir in wanted))
    ]
