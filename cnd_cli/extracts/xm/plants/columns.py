"""Where each of XM's tables by plant has its plant, its time and its values."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cnd_cli.core.names import fold
from cnd_cli.core.schema import Blank, Column, Kind
from cnd_cli.extracts.tabular.header import Header
from cnd_cli.extracts.xm.names import spellings
from cnd_cli.extracts.xm.replies import HOURS

# The largest plant has 2,400 MW.
_MOST_KW = 3e7


class Shape(NamedTuple):
    plant: Column
    time: Column
    # One value to a row, or the day's 24.
    values: Sequence[Column]
    # Where the table has one of these columns, only the rows that pass its test are read.
    only: Sequence[tuple[Column, Callable[[str], bool]]] = ()
    # A plant has a row for each fuel, and they add up.
    by_fuel: bool = False

    @property
    def is_hourly(self) -> bool:
        return len(self.values) > 1 or self.time.kind is Kind.START

    def fits(self, header: Header) -> bool:
        return header.has(*(column.names for column in (self.plant, self.time, *self.values)))


def _value(header: str, unit: str, high: float = _MOST_KW) -> Column:
    return Column(header, Kind.NUMBER, unit, blank=Blank.NONE, high=high)


def is_real_generation(variable: str) -> bool:
    return fold(variable) in ("greal", "generacionreal", "gene")


_DAY = Column("Date", Kind.DATE, aliases=("Fecha",))
_SIMEM_PLANT = Column("CodigoPlanta", Kind.TEXT)
_NAMED = Column("Recurso", Kind.TEXT, aliases=spellings("Nombre Recurso", "Código Recurso"))

SINERGOX_HOURS = Shape(
    Column("Values_code", Kind.TEXT), _DAY, [_value(hour, "kWh") for hour in HOURS]
)
WORKBOOK_HOURS = Shape(_NAMED, _DAY, [_value(str(hour), "kWh") for hour in range(24)], by_fuel=True)
SIMEM_HOURS = Shape(
    _SIMEM_PLANT,
    Column("FechaHora", Kind.START),
    [_value("Valor", "kWh")],
    [
        (Column("CodigoVariable", Kind.TEXT), is_real_generation),
        # A choice of one: any other unit is an error.
        (Column("UnidadMedida", Kind.TEXT, blank=Blank.NONE, choices=("kWh",)), lambda _: True),
    ],
)
SIMEM_DAYS = Shape(_SIMEM_PLANT, _DAY, [_value("GeneracionRealEstimada", "kWh", 24 * _MOST_KW)])
SINERGOX_CAPACITY = Shape(
    Column("Code", Kind.TEXT, aliases=("Name",)), _DAY, [_value("Value", "kW")]
)
SIMEM_CAPACITY = Shape(_SIMEM_PLANT, _DAY, [_value("CapEfectivaNeta", "kW")])
WORKBOOK_CAPACITY = Shape(_NAMED, _DAY, [_value("Capacidad Efectiva Neta kW", "kW")])
# Only for a table whose title or name gives the unit.
TITLED_CAPACITY = Shape(_NAMED, _DAY, [_value("Capacidad Efectiva Neta", "kW")])
