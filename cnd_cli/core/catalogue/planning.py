"""Extracts of the thermal programme and the senda proposal."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.weekly import FECHA
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source


class ApprovedDay(NamedTuple):
    day: date
    inflows_gwh: Decimal
    demand_gwh: Decimal
    other_gwh: Decimal
    losses_gwh: Decimal
    thermal_gwh: Decimal | None
    source: Source


def _gwh(header: str, meaning: str, high: float, blank: Blank = Blank.ERROR) -> Column:
    return Column(header, Kind.NUMBER, "GWh", meaning, blank, high=high)


APPROVED_ASSUMPTIONS = Extract(
    "supuestos",
    "Approved assumptions of the thermal table; `cnd assumptions` writes the proposal",
    ApprovedDay,
    (
        FECHA,
        _gwh("Aportes_GWh", "inflows", 10_000),
        _gwh("Demanda_GWh", "demand", 10_000),
        _gwh("Otras_GWh", "generation that is neither hydro nor thermal", 2000),
        _gwh("Perdidas_GWh", "spills and imbalance", 2000),
        _gwh("Termica_GWh", "only for the days before Monday", 1000, Blank.NONE),
    ),
    # Two weeks' files share days: the earlier leaves their thermal empty, the later fills it.
    key=("day", "thermal_gwh"),
    example=("2026-07-26,190.5,205.2,21.4,18.5,55.2", "2026-07-27,188.1,236.7,22.6,18.1,"),
)


class ScenarioMonth(NamedTuple):
    month: date
    inflow_pct: Decimal
    demand_gwh: Decimal | None
    other_gwh: Decimal | None
    thermal_max_gwh: Decimal | None
    source: Source


def _daily_gwh(header: str, meaning: str) -> Column:
    return Column(header, Kind.NUMBER, "GWh", f"{meaning}, mean of a day", Blank.NONE, high=2000)


SENDA_SCENARIO = Extract(
    "escenario",
    "Monthly hydrology and demand for `cnd senda propose`; an empty cell is taken from the data",
    ScenarioMonth,
    (
        Column("Mes", Kind.MONTH),
        Column("Aportes_pct", Kind.NUMBER, "%", "of the historical mean", high=500),
        _daily_gwh("Demanda_GWh_dia", "UPME's scenario"),
        _daily_gwh("Otras_GWh_dia", "neither hydro nor thermal"),
        _daily_gwh("Termica_max_GWh_dia", "thermal availability"),
    ),
    key=("month",),
    example=("2026-12,75,238.5,22,118", "2027-01,70,,,"),
)
