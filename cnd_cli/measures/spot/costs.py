"""A thermal plant's variable costs, CVPT (art. 4.i)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from functools import reduce
from typing import Any

from cnd_cli.core.catalogue.measures.spot import DECLARED_COSTS, Configuration, DeclaredCost
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import by_plant, divisor
from cnd_cli.measures.results import figure, naming
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text, quoted

_PER_MWH = ("csc_cop_mwh", "ctc_cop_mwh")
_PER_MBTU = ("csc_cop_mbtu", "ctc_cop_mbtu")
_OPERATING = ("fuel_mbtu", "generation_mwh")


def _gives(row: DeclaredCost, fields: Sequence[str]) -> bool:
    return any(getattr(row, name) is not None for name in fields)


def _after(earlier: DeclaredCost, row: DeclaredCost) -> DeclaredCost:
    """A fuel cost in one unit replaces that in the other, since it changes the plant's case."""
    carried = [name for unit in (_PER_MWH, _PER_MBTU) if _gives(row, unit) for name in unit]
    carried = carried or [*_PER_MWH, *_PER_MBTU, "configuration"]
    # Fuel and generation are one measurement, so neither joins the other's later value.
    carried += () if _gives(row, _OPERATING) else _OPERATING
    kept: dict[str, Any] = {n: getattr(earlier, n) for n in carried if getattr(row, n) is None}
    return row._replace(**kept)


def last_declared(data: Dataset, day: date) -> tuple[dict[str, DeclaredCost], tuple[Text, ...]]:
    """By folded name, with a warning of the fuel costs that come from an earlier row."""
    plants = by_plant(data.between(DECLARED_COSTS, date.min, day))
    older = [
        formula("{} ({}, {})", fuelled[-1].resource, fuelled[-1].day, fuelled[-1].source)
        for rows in plants.values()
        if (fuelled := [row for row in rows if _gives(row, _PER_MWH + _PER_MBTU)])
        and fuelled[-1] is not rows[-1]
    ]
    return {key: reduce(_after, rows) for key, rows in plants.items()}, naming(
        "the latest [[rows|declarations]] of these plants give no fuel cost, so the last one "
        "declared stands: {names}.",
        day,
        older,
    )


class Case(StrEnum):
    RECONCILED = "reconciled"
    OPERATING_DATA = "operating_data"
    NO_DECLARED_COST = "no_declared_cost"
    COMBINED_CYCLE = "combined_cycle"
    VARIABLE = "variable"


@dataclass(frozen=True)
class ThermalCost:
    resource: str
    case: Case
    configuration: int | None
    # False for the configurations that a combined cycle does not offer.
    offered: bool
    fuel_cop_mwh: Decimal
    # (CSC + CTC + COM + OCV) × the factor, which article 7 pays; CVPT is this, rounded.
    marked_up_cop_mwh: Decimal
    cvpt_cop_mwh: Decimal
    step: Step


def cvpt_cop_mwh(marked_up_cop_mwh: Decimal) -> Decimal:
    """To the nearest whole peso; a half goes up."""
    return marked_up_cop_mwh.quantize(Decimal(1), ROUND_HALF_UP)


def thermal_costs(
    row: DeclaredCost, configurations: Sequence[Configuration], factor: Decimal
) -> list[ThermalCost]:
    """One cost, or one for each configuration, or none where no fuel cost is declared (e)."""
    per_mwh = _fuel_price(row, row.csc_cop_mwh, row.ctc_cop_mwh, "MWh")
    per_mbtu = _fuel_price(row, row.csc_cop_mbtu, row.ctc_cop_mbtu, "MBTU")
    if per_mwh is None and per_mbtu is None:
        return []
    if configurations or row.configuration is not None:
        return _by_configuration(row, configurations, per_mbtu, factor)
    if per_mwh is not None:
        return [_cost(row, Case.RECONCILED, factor, per_mwh, tr("as reconciled (c)"))]
    if per_mbtu is None or row.fuel_mbtu is None or row.generation_mwh is None:
        raise _lacks(
            row,
            tr(
                "[[Combustible_MBTU and Generacion_MWh|its fuel and its generation]], from the "
                "last time that it ran"
            ),
        )
    fuel_mbtu = divisor(row.fuel_mbtu, row, "Combustible_MBTU")
    generation_mwh = divisor(row.generation_mwh, row, "Generacion_MWh")
    how = formula(
        "{} COP/MBTU × {} / {} MWh (d)", figure(per_mbtu), figure(fuel_mbtu), figure(generation_mwh)
    )
    return [_cost(row, Case.OPERATING_DATA, factor, per_mbtu * fuel_mbtu, how, generation_mwh)]


def _by_configuration(
    row: DeclaredCost,
    configurations: Sequence[Configuration],
    per_mbtu: Decimal | None,
    factor: Decimal,
) -> list[ThermalCost]:
    if per_mbtu is None:
        raise _lacks(
            row,
            tr(
                "[[CSC_COP_MBTU and CTC_COP_MBTU|its costs of fuel supply and transport]], since "
                "it is a combined cycle"
            ),
        )
    numbers = [option.configuration for option in configurations]
    if row.configuration is None and len(numbers) > 1:
        raise _lacks(
            row,
            tr("the [[Configuracion|configuration]] that it offers, since it is a combined cycle"),
        )
    if row.configuration is not None and row.configuration not in numbers:
        raise _lacks(
            row,
            tr(
                "a heat rate [[in configuraciones for Configuracion|for configuration]] "
                "{configuration}",
                configuration=row.configuration,
            ),
        )
    return [
        _cost(
            row,
            Case.COMBINED_CYCLE,
            factor,
            per_mbtu * option.heat_rate_mbtu_mwh,
            tr(
                "{per} COP/MBTU × {heat_rate} MBTU/MWh in configuration {configuration} (f)",
                per=figure(per_mbtu),
                heat_rate=figure(option.heat_rate_mbtu_mwh),
                configuration=option.configuration,
            ),
            configuration=option.configuration,
        )
        for option in sorted(configurations, key=lambda option: option.configuration)
    ]


def _cost(
    row: DeclaredCost,
    case: Case,
    factor: Decimal,
    fuel_cop: Decimal,
    how: Text,
    over_mwh: Decimal = Decimal(1),
    configuration: int | None = None,
) -> ThermalCost:
    # Dividing last keeps an exact half exact.
    marked_up = (fuel_cop + (row.com_cop_mwh + row.ocv_cop_mwh) * over_mwh) * factor / over_mwh
    fuel, cvpt = fuel_cop / over_mwh, cvpt_cop_mwh(marked_up)
    step = Step(
        tr(
            "CVPT = ({fuel} + COM {com} + OCV {ocv}) × {factor} = {marked_up}, rounded to {cvpt}",
            fuel=figure(fuel),
            com=figure(row.com_cop_mwh),
            ocv=figure(row.ocv_cop_mwh),
            factor=factor,
            marked_up=figure(marked_up),
            cvpt=figure(cvpt),
        ),
        (Step(formula("CSC + CTC = {} COP/MWh, {}", figure(fuel), how), source=row.source),),
    )
    offered = row.configuration in (None, configuration)
    return ThermalCost(row.resource, case, configuration, offered, fuel, marked_up, cvpt, step)


def _fuel_price(
    row: DeclaredCost, supply: Decimal | None, transport: Decimal | None, unit: str
) -> Decimal | None:
    if supply is None and transport is None:
        return None
    if supply is None or transport is None:
        raise _lacks(
            row,
            tr(
                "[[both CSC_COP_{unit} and CTC_COP_{unit}, with 0 for one that it lacks|its costs "
                "of both fuel supply and transport]]",
                unit=unit,
            ),
        )
    return supply + transport


def _lacks(row: DeclaredCost, what: Text) -> MissingDataError:
    return MissingDataError(
        "{source}: the CVPT of {resource} needs {what}.",
        source=row.source,
        resource=quoted(row.resource),
        what=what,
    )
