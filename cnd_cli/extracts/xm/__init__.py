"""XM's own layouts, as downloaded: further ways into the catalogue's tables."""

from collections.abc import Callable

from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Layout, Reading
from cnd_cli.extracts.xm import flows, paratec, senda, unused
from cnd_cli.extracts.xm.plants import layouts as plants
from cnd_cli.extracts.xm.system import layouts as series
from cnd_cli.extracts.xm.table import XmTable, xm_tables
from cnd_cli.translation.messages import joined

_TABLES: tuple[Callable[[XmTable], Reading | None], ...] = (
    unused.monthly,
    series.by_metric,
    series.by_label,
    series.by_variable,
    flows.recognise,
    plants.generation,
    plants.capacity,
    plants.resource_list,
    series.official_condition,
    unused.unused,
)


def _table(file: DataFile) -> Reading | None:
    """A workbook may spread its table over several sheets, such as one for each half year."""
    by_sheet: dict[str, Reading] = {}
    for found in xm_tables(file):
        if found.header.sheet not in by_sheet and (
            reading := next(filter(None, (layout(found) for layout in _TABLES)), None)
        ):
            by_sheet[found.header.sheet] = reading
    used = [reading for reading in by_sheet.values() if reading.supplies or reading.pieces]
    if not used:
        return next(iter(by_sheet.values()), None)
    return Reading(
        joined(dict.fromkeys(reading.label for reading in used), "; "),
        list(dict.fromkeys(supply for reading in used for supply in reading.supplies)),
        [piece for reading in used for piece in reading.pieces],
    )


LAYOUTS: tuple[Layout, ...] = (unused.daily_file, senda.recognise, paratec.recognise, _table)
