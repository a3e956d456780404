"""Tables that only XM's own layouts bring."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.catalogue.weekly import FECHA
from cnd_cli.core.schema import Blank, Column, Extract, Kind, Source
from cnd_cli.translation.messages import tr


class OfficialCondition(NamedTuple):
    day: date
    # As XM spells it ("Normal", "Riesgo"). Its list of values is unknown: compare with `fold`.
    condition: str
    source: Source


OFFICIAL_CONDITION = Extract(
    "condicion_oficial",
    tr("The system's condition as XM published it (SIMEM dataset ebc2d1)"),
    OfficialCondition,
    (FECHA, Column("ResultadoEvaluacionEstatuto", Kind.TEXT, blank=Blank.GAP)),
    key=("day",),
    folder=None,
    example=("2026-07-21,Normal",),
    is_dispensable=True,
)


class FloorWeek(NamedTuple):
    week: int
    floor_pct: Decimal
    source: Source


FLOOR_CURVE = Extract(
    "car",
    tr("Curva de administración del riesgo: the reservoir's floor in each week of the year"),
    FloorWeek,
    (
        Column("Semana", Kind.INTEGER, meaning=tr("week of the year"), low=1, high=53),
        Column("CAR_pct", Kind.NUMBER, "%", tr("of useful capacity"), Blank.GAP, high=100),
    ),
    key=("week",),
    folder=None,
    example=("1,55.5",),
)


class InflowRange(NamedTuple):
    """GWh a day, in the week that starts on `day`."""

    day: date
    min_gwh: Decimal
    mean_gwh: Decimal
    max_gwh: Decimal
    source: Source


INFLOW_SCENARIOS = Extract(
    "escenarios_hidrologicos",
    tr("Lowest, mean and highest daily inflows of the senda study's scenarios, week by week"),
    InflowRange,
    (
        FECHA,
        *(
            Column(f"{name}_GWh", Kind.NUMBER, "GWh", tr("a day"), Blank.GAP, high=10_000)
            for name in ("Min", "Prom", "Max")
        ),
    ),
    key=("day",),
    folder=None,
    example=("2026-07-20,150,280,420",),
)


class Unavailability(NamedTuple):
    # As XM's study names it, which may be one plant of a resource.
    resource: str
    icp_pct: Decimal
    source: Source


UNAVAILABILITY = Extract(
    "icp",
    tr("Each plant's short-term unavailability, from XM's senda workbook"),
    Unavailability,
    columns=(),
    key=("resource",),
    folder=None,
)


class VariableCost(NamedTuple):
    # "gas", "carbon", or "" for any other.
    fuel: str
    cost_cop_kwh: Decimal
    source: Source


VARIABLE_COSTS = Extract(
    "costos_variables",
    tr("A thermal plant's variable costs besides its fuel, from XM's senda workbook"),
    VariableCost,
    columns=(),
    key=("fuel",),
    folder=None,
)


# The types of `generacion` when it is added up from XM's plants. A day has all three, or none.
PLANT_KINDS = ("Hidraulica", "Termica", "Otras plantas")
