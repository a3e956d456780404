"""Stored energy as water, and as equivalent energy for the SIN (annex 3, section 5, a to c)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.catalogue.market import CHAINS, ChainPlant
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import total
from cnd_cli.core.names import fold
from cnd_cli.energy.chains import MW_M3S_PER_GWH_MM3, factor_mw_m3s, plants_below
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

_NO_CHAINS = tr(
    "[[DATA has no cadenas|The conversion chains are not known]], so the equivalent energy counts "
    "no plant downstream, and may be too low."
)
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
        "[[cadenas does not list|The conversion chains do not list]] {unlisted}: taken as case a, "
        "with no plant downstream.",
        unlisted=unlisted,
    )
    warnings = [warning if plants else _NO_CHAINS] if unlisted else []
    return found, warnings + [_INFERRED] * any(plant.inferred for plant in plants.values())


def conversion(resource: str, plants: Mapping[str, ChainPlant]) -> Conversion:
    own = {plant for plant in plants.values() if fold(plant.resource) == fold(resource)}
    if not own:
        return Conversion()
    below = {plant: set(plants_below(plant, plants)) for plant in plants.values()}
    chain = own.union(*(below[plant] for plant in own))
    chained = chain != own or any(below[plant] & own for plant in below if plant not in own)
    return Conversion("c" if chained else "b" if len(own) > 1 else "a", _sum(own), _sum(chain))


def _sum(plants: Iterable[ChainPlant]) -> Decimal:
    return total(map(factor_mw_m3s, sorted(plants, key=lambda plant: plant.plant)))
