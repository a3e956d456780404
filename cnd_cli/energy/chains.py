"""A hydro plant's conversion factor, and the plants down its river. Quick to import."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from cnd_cli.core.catalogue.market import ChainPlant
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

# A factor of 1 GWh/Mm³ is 3.6 MW/(m³/s), since a watt-hour is 3,600 joules.
MW_M3S_PER_GWH_MM3 = Decimal("3.6")
_AGREEMENT = Decimal("0.01")


def plants_below(start: ChainPlant, plants: Mapping[str, ChainPlant]) -> Iterator[ChainPlant]:
    plant, passed = start, {start}
    while plant.downstream:
        following = plants.get(fold(plant.downstream))
        if following is None or following in passed:
            problem = (
                tr("which leads back to it")
                if following
                else tr("which is [[no Planta of the table|not in the conversion chains]]")
            )
            raise InputError(
                "{source}: [[Aguas_Abajo of|the plant downstream of]] {plant} is {downstream}, "
                "{problem}.[[ Name the next plant down the river, or leave it empty.]]",
                source=plant.source,
                plant=quoted(plant.plant),
                downstream=quoted(plant.downstream),
                problem=problem,
            )
        passed.add(following)
        plant = following
        yield plant


def factor_mw_m3s(plant: ChainPlant) -> Decimal:
    if plant.factor_gwh_mm3 is None:
        if plant.factor_mw_m3s is None:
            raise InputError(
                "{source}: {plant} has no conversion factor.[[ Fill in Factor_GWh_Mm3 or "
                "Factor_MW_m3s.]]",
                source=plant.source,
                plant=quoted(plant.plant),
            )
        return plant.factor_mw_m3s
    factor = plant.factor_gwh_mm3 * MW_M3S_PER_GWH_MM3
    if plant.factor_mw_m3s and abs(plant.factor_mw_m3s / factor - 1) > _AGREEMENT:
        raise InputError(
            "{source}: {plant} has {given} GWh/Mm3, which is {factor} MW/(m3/s), but "
            "[[Factor_MW_m3s|its factor in those units]] is {other}.[[ Keep one of them.]]",
            source=plant.source,
            plant=quoted(plant.plant),
            given=plant.factor_gwh_mm3,
            factor=factor,
            other=plant.factor_mw_m3s,
        )
    return factor
