"""What can be downloaded, and the columns in which each series is kept."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.calendar import MONDAY, weekday_of
from cnd_cli.core.catalogue import market, study, weekly
from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.errors import UsageError
from cnd_cli.core.names import fold
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.daily_files import imar, ofei, prid, pron_sin
from cnd_cli.extracts.layout import Layout
from cnd_cli.extracts.xm.replies import HOURS
from cnd_cli.fetch.settings import FetchSettings
from cnd_cli.translation.text import quoted


@dataclass(frozen=True)
class XmSeries:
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
    def metric(self) -> str:
        """XM's name for it. Ours adds the entity, where the system's series has the same."""
        return self.name.removesuffix(f"_{self.entity}")

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(column for column in (self.date, self.code) if column)

    @property
    def columns(self) -> tuple[str, ...]:
        identity = ("Id",) if self.entity else ()
        return tuple(c for c in (*identity, self.code, *self.values, self.date) if c)


@dataclass(frozen=True)
class DailyFile:
    """The portal keeps these as `folder/YYYY-MM/NAMEmmdd.txt`, give or take a suffix."""

    name: str
    folder: str
    recognise: Layout
    feeds: tuple[Extract[Any], ...]
    # One file serves a week, and is named for its Monday.
    weekly: bool = False

    def named_for(self, day: date) -> date:
        return weekday_of(day, MONDAY) if self.weekly else day

    def stored_name(self, day: date) -> str:
        named = self.named_for(day)
        return f"{self.name}/{named:%Y-%m}/{self.name}{named:%m%d}.txt"


SYSTEM_SERIES = (
    *(
        XmSeries(extract.name, extract)
        for extract in (
            weekly.VOLUME_GWH,
            weekly.CAPACITY_GWH,
            weekly.INFLOWS_GWH,
            weekly.MEAN_INFLOWS_GWH,
            weekly.DEMAND_GWH,
        )
    ),
    *(
        XmSeries(extract.name, extract, monthly=True)
        for extract in (weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)
    ),
)
PLANT_CAPACITY = XmSeries(
    "CapEfecNeta", weekly.THERMAL_PLANTS, entity="Recurso", code="Code", suffix=".parquet"
)
PLANT_GENERATION = XmSeries(
    "Gene", weekly.GENERATION, "/hourly", "Recurso", "Values_code", HOURS, suffix=".parquet"
)
RESOURCE_LIST = XmSeries(
    "ListadoRecursos",
    weekly.THERMAL_PLANTS,
    "/lists",
    code="Values_Code",
    values=tuple(f"Values_{name}" for name in ("Name", "Type", "Disp", "RecType", "State")),
    date=None,
    numeric=False,
)
CONDITION = XmSeries(
    "ebc2d1",
    OFFICIAL_CONDITION,
    "/backend-files/api/PublicData",
    entity="",
    values=("ResultadoEvaluacionEstatuto",),
    date="Fecha",
    numeric=False,
)
# Only the energy study reads these, so they are fetched only when named.
STUDY_SERIES = (
    XmSeries("VoluUtilDiarEner_Embalse", study.RESERVES, entity="Embalse", code="Name"),
    XmSeries("CapaUtilDiarEner_Embalse", study.RESERVES, entity="Embalse", code="Name"),
    XmSeries("AporCaudal", study.FLOWS, entity="Rio", code="Name"),
)
DATED_SERIES = (*SYSTEM_SERIES, PLANT_CAPACITY, PLANT_GENERATION, CONDITION, *STUDY_SERIES)
TABLES = {series.name: series for series in (*DATED_SERIES, RESOURCE_LIST)}
IMAR, OFEI, PRON_SIN, PRID, SENDA = "iMAR", "OFEI", "PRON_SIN", "PrId", "senda"
FILES = {
    kind.name: kind
    for kind in (
        DailyFile(IMAR, "PredespachoIdeal", imar.recognise, (weekly.PREDISPATCH,)),
        DailyFile(
            OFEI, "OFERTAS/INICIAL", ofei.recognise, (market.AVAILABILITY, market.OFFER_PRICES)
        ),
        DailyFile(
            PRON_SIN,
            "DEMANDAS/Pronostico Oficial",
            pron_sin.recognise,
            (market.HOURLY_DEMAND,),
            weekly=True,
        ),
        DailyFile(PRID, "PredespachoIdeal", prid.recognise, (market.PUBLISHED_GENERATION,)),
    )
}
NAMES = (*TABLES, IMAR, OFEI, SENDA, PRON_SIN, PRID)
SINERGOX, SIMEM, PORTAL = "Sinergox", "SIMEM", "portal"
# The first year that XM is known to serve whole, where it is not 2010. It may have earlier days.
_FIRST_YEARS = {
    "AporEnerMediHist": 2015,
    CONDITION.name: 2017,
    **dict.fromkeys(("PrecEscaAct", "PrecEscaMarg", IMAR, OFEI, PRID), 2019),
    SENDA: 2022,
}


def service_of(name: str) -> str:
    return SIMEM if name == CONDITION.name else SINERGOX if name in TABLES else PORTAL


def known_since(name: str) -> date:
    return date(_FIRST_YEARS.get(name, 2010), 1, 1)


def chosen_names(settings: FetchSettings) -> list[str]:
    """The series that --only and --skip leave. The plants' series bring the list with them."""
    usual = set(NAMES) - {table.name for table in STUDY_SERIES}
    only, skip = _names(settings.only) or usual, _names(settings.skip)
    if (only - skip) & {PLANT_CAPACITY.name, PLANT_GENERATION.name}:
        only.add(RESOURCE_LIST.name)
    return [name for name in NAMES if name in only - skip]


def _names(text: str) -> set[str]:
    """A series may also be called by the table that it feeds."""
    known: dict[str, list[str]] = {}
    for table in DATED_SERIES:
        known.setdefault(fold(table.feeds.name), []).append(table.name)
    known |= {fold(extract.name): [kind.name] for kind in FILES.values() for extract in kind.feeds}
    known |= {fold(name): [name] for name in NAMES}
    typed = [name for name in text.split(",") if name.strip()]
    for name in typed:
        if fold(name) not in known:
            raise UsageError(
                "{name} cannot be fetched. Choose from {names}.",
                name=quoted(name),
                names=", ".join(NAMES),
            )
    return {found for name in typed for found in known[fold(name)]}
