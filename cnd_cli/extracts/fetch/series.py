"""What can be downloaded, and the columns in which each series is kept."""

from dataclasses import dataclass
from typing import Any

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.errors import UsageError
from cnd_cli.core.schema import Extract
from cnd_cli.core.text import fold, quoted
from cnd_cli.extracts.fetch.settings import Settings
from cnd_cli.extracts.xm.replies import HOURS


@dataclass(frozen=True)
class Series:
    name: str
    # The table that it ends up in. Days that the user's own files give it are not missing.
    feeds: Extract[Any]
    path: str = "/daily"
    entity: str = "Sistema"
    # The column that names the plant, the columns of values, and the column of the day.
    code: str | None = None
    values: tuple[str, ...] = ("Value",)
    date: str | None = "Date"
    numeric: bool = True
    # One value serves a whole month, and is known before the month's days pass.
    monthly: bool = False
    suffix: str = ".csv"

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(column for column in (self.date, self.code) if column)

    @property
    def columns(self) -> tuple[str, ...]:
        identity = ("Id",) if self.entity else ()
        return tuple(c for c in (*identity, self.code, *self.values, self.date) if c)


SYSTEM_SERIES = (
    *(
        Series(extract.name, extract)
        for extract in (
            weekly.VOLUME_GWH,
            weekly.CAPACITY_GWH,
            weekly.INFLOWS_GWH,
            weekly.MEAN_INFLOWS_GWH,
            weekly.DEMAND_GWH,
        )
    ),
    *(
        Series(extract.name, extract, monthly=True)
        for extract in (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)
    ),
)
PLANT_CAPACITY = Series(
    "CapEfecNeta", weekly.THERMAL_PLANTS, entity="Recurso", code="Code", suffix=".parquet"
)
PLANT_GENERATION = Series(
    "Gene", weekly.GENERATION, "/hourly", "Recurso", "Values_code", HOURS, suffix=".parquet"
)
RESOURCE_LIST = Series(
    "ListadoRecursos",
    weekly.THERMAL_PLANTS,
    "/lists",
    code="Values_Code",
    values=tuple(f"Values_{name}" for name in ("Name", "Type", "Disp", "RecType", "State")),
    date=None,
    numeric=False,
)
CONDITION = Series(
    "ebc2d1",
    OFFICIAL_CONDITION,
    "/backend-files/api/PublicData",
    entity="",
    values=("ResultadoEvaluacionEstatuto",),
    date="Fecha",
    numeric=False,
)
DATED_SERIES = (*SYSTEM_SERIES, PLANT_CAPACITY, PLANT_GENERATION, CONDITION)
TABLES = {series.name: series for series in (*DATED_SERIES, RESOURCE_LIST)}
IMAR, OFEI, SENDA = "iMAR", "OFEI", "senda"
NAMES = (*TABLES, IMAR, OFEI, SENDA)


def chosen_names(settings: Settings) -> list[str]:
    """The series that --only and --skip leave. The plants' series bring the list with them."""
    only, skip = _names(settings.only) or set(NAMES), _names(settings.skip)
    if (only - skip) & {PLANT_CAPACITY.name, PLANT_GENERATION.name}:
        only.add(RESOURCE_LIST.name)
    return [name for name in NAMES if name in only - skip]


def _names(text: str) -> set[str]:
    known = {fold(name): name for name in NAMES}
    typed = [name for name in text.split(",") if name.strip()]
    for name in typed:
        if fold(name) not in known:
            raise UsageError(f"{quoted(name)} cannot be fetched. Choose from {', '.join(NAMES)}.")
    return {known[fold(name)] for name in typed}
