"""XM's own layouts, as downloaded: further ways into the catalogue's tables."""

from collections.abc import Callable

from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.layout import Layout, Reading
from cnd_cli.extracts.xm import senda, unused
from cnd_cli.extracts.xm.download import Download, downloads
from cnd_cli.extracts.xm.plants import layouts as plants
from cnd_cli.extracts.xm.reservoirs import paratec
from cnd_cli.extracts.xm.system import layouts as series

_TABLES: tuple[Callable[[Download], Reading | None], ...] = (
    series.by_metric,
    series.by_label,
    series.by_variable,
    plants.generation,
    plants.capacity,
    plants.listing,
    unused.official_condition,
    unused.unused,
)


def _table(file: DataFile) -> Reading | None:
    readings = (layout(found) for found in downloads(file) for layout in _TABLES)
    return next(filter(None, readings), None)


LAYOUTS: tuple[Layout, ...] = (unused.daily_file, senda.recognise, paratec.recognise, _table)
