"""Stored energy as water, and as equivalent energy for the SIN (annex 3, section 5, a to c)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.catalogue.market import CHAINS, ChainPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.messages import tr
from cnd_cli.core.money import total
from cnd_cli.core.text import Text, fold, quoted

# A factor of 1 GWh/Mm³ is 3.6 MW/(m³/s), since a watt-hour is 3,600 joules.
MW_M3S_PER_GWH_MM3 = Decimal("3.6")
_AGREEMENT = Decimal("0.01")
_INFERRED = tr(
    "The conversion chains are inferred, so the water and the equivalent energy are unconfirmed."
)


@dataclass(frozen=True)
class Conversion:
    """A resource's own factor, and that of all the plants that its water passes through."""

    case: str = "a"
    # None where no table gives them: the energy is then its own equivalent.
    own_mw_m3s: Decimal | None = None
    chain_mw_m3s: Decimal | None = None

    def water_mm3(self, energy_gwh: Decimal) -> Decimal | None:
        return energy_gwh * MW_M3S_PER_GWH_MM3 / self.own_mw_m3s if self.own_mw_m3s else None

    def equivalent_gwh(self, energy_gwh: Decimal) -> Decimal:
        if self.own_mw_m3s and self.chain_mw_m3s:
            return energy_gwh * self.chain_mw_m3s / self.own_mw_m3s
        return energy_gwh

    def at_plant_gwh(self, equivalent_gwh: Decimal) -> Decimal:
        """What the resource itself would generate with that water."""
        if self.own_mw_m3s and self.chain_mw_m3s:
            return equivalent_gwh * self.own_mw_m3s / self.chain_mw_m3s
        return equivalent_gwh


def conversions(
    data: Dataset, resources: Iterable[str]
) -> tuple[dict[str, Conversion], list[Text]]:
    """The conversion of each resource. One that `cadenas` leaves out is case a."""
    plants = {fold(plant.plant): plant for plant in data.rows(CHAINS)}
    found = {resource: conversion(resource, plants) for resource in resources}
    unlisted = ", ".join(name for name, c in found.items() if c.own_mw_m3s is None)
    warning = tr(
        "cadenas does not list {unlisted}: taken as case a, with no plant downstream.",
        unlisted=unlisted,
    )
    warnings = [warning] if plants and unlisted else []
    return found, warnings + [_INFERRED] * any(plant.inferred for plant in plants.values())


def conversion(resource: str, plants: Mapping[str, ChainPlant]) -> Conversion:
    own = {plant for plant in plants.values() if fold(plant.resource) == fold(resource)}
    if not own:
        return Conversion()
    below = {plant: set(_downstream(plant, plants)) for plant in plants.values()}
    chain = own.union(*(below[plant] for plant in own))
    chained = chain != own or any(below[plant] & own for plant in below if plant not in own)
    return Conversion("c" if chained else "b" if len(own) > 1 else "a", _sum(own), _sum(chain))


def _downstream(start: ChainPlant, plants: Mapping[str, ChainPlant]) -> Iterator[ChainPlant]:
    plant, passed = start, {start}
    while plant.downstream:
        following = plants.get(fold(plant.downstream))
        if following is None or following in passed:
            problem = (
                tr("which leads back to it") if following else tr("which is no Planta of the table")
            )
            raise InputError(
                "{source}: Aguas_Abajo of {plant} is {downstream}, {problem}. Name the next plant "
                "down the river, or leave it empty.",
                source=plant.source,
                plant=quoted(plant.plant),
                downstream=quoted(plant.downstream),
                problem=problem,
            )
        passed.add(following)
        plant = following
        yield plant


def _sum(plants: Iterable[ChainPlant]) -> Decimal:
    return total(map(_factor_mw_m3s, sorted(plants, key=lambda plant: plant.plant)))


def _factor_mw_m3s(plant: ChainPlant) -> Decimal:
    if plant.factor_gwh_mm3 is None:
        if plant.factor_mw_m3s is None:
            raise InputError(
                "{source}: {plant} has no conversion factor. Fill in Factor_GWh_Mm3 or "
                "Factor_MW_m3s.",
                source=plant.source,
                plant=quoted(plant.plant),
            )
        return plant.factor_mw_m3s
    factor = plant.factor_gwh_mm3 * MW_M3S_PER_GWH_MM3
    if plant.factor_mw_m3s and abs(plant.factor_mw_m3s / factor - 1) > _AGREEMENT:
        raise InputError(
            "{source}: {plant} has {given} GWh/Mm3, which is {factor} MW/(m3/s), but Factor_MW_m3s "
            "is {other}. Keep one of them.",
            source=plant.source,
            plant=quoted(plant.plant),
            given=plant.factor_gwh_mm3,
            factor=factor,
            other=plant.factor_mw_m3s,
        )
    return factor
