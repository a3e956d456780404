"""Extracts of the thermal programme and the senda proposal."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.weekly import FECHA
from cnd_cli.core.schema import (
    NO_SOURCE,
    Blank,
    Column,
    Extract,
    Kind,
    Source,
    added_number,
    source_last,
)
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


class ApprovedDay(NamedTuple):
    day: date
    inflows_gwh: Decimal
    demand_gwh: Decimal
    other_gwh: Decimal
    losses_gwh: Decimal
    thermal_gwh: Decimal | None
    source: Source


def _gwh(header: str, meaning: Text, high: float, blank: Blank = Blank.ERROR) -> Column:
    return Column(header, Kind.NUMBER, "GWh", meaning, blank, high=high)


APPROVED_ASSUMPTIONS = Extract(
    "supuestos",
    tr("Approved assumptions of the thermal table; `cnd assumptions` writes the proposal"),
    ApprovedDay,
    (
        FECHA,
        _gwh("Aportes_GWh", tr("inflows"), 10_000),
        _gwh("Demanda_GWh", tr("demand"), 10_000),
        _gwh("Otras_GWh", tr("generation that is neither hydro nor thermal"), 2000),
        _gwh("Perdidas_GWh", tr("spills and imbalance"), 2000),
        _gwh("Termica_GWh", tr("only for the days before Monday"), 1000, Blank.NONE),
    ),
    # Two weeks' files share days: the earlier leaves their thermal empty, the later fills it.
    key=("day", "thermal_gwh"),
    example=("2026-07-26,190.5,205.2,21.4,18.5,55.2", "2026-07-27,188.1,236.7,22.6,18.1,"),
)


@source_last
class ScenarioMonth(NamedTuple):
    month: date
    inflow_pct: Decimal | None
    demand_gwh: Decimal | None
    other_gwh: Decimal | None
    thermal_max_gwh: Decimal | None
    inflows_gwh: Decimal | None = None
    source: Source = NO_SOURCE


SENDA_SCENARIO = Extract(
    "escenario",
    tr(
        "Monthly hydrology and demand for the senda and the energy study; an empty cell is taken "
        "from the data"
    ),
    ScenarioMonth,
    (
        Column("Mes", Kind.MONTH),
        Column("Aportes_pct", Kind.NUMBER, "%", tr("of the historical mean"), Blank.NONE, high=500),
        _gwh("Demanda_GWh_dia", tr("UPME's scenario, mean of a day"), 2000, Blank.NONE),
        _gwh("Otras_GWh_dia", tr("neither hydro nor thermal, mean of a day"), 2000, Blank.NONE),
        _gwh("Termica_max_GWh_dia", tr("thermal availability, mean of a day"), 2000, Blank.NONE),
        added_number(
            "Aportes_GWh_dia", "GWh", tr("mean of a day, in place of Aportes_pct"), 10_000
        ),
    ),
    key=("month",),
    example=("2026-12,75,238.5,22,118,", "2027-01,,,,,110.5"),
    one_of=("Aportes_pct", "Aportes_GWh_dia"),
)
