"""The hydrothermal system week by week, in GWh and COP/kWh. Their product is millions of pesos.

Water is counted as XM counts it: as the GWh that it would give through every plant from where it
is to the sea, at the plants' whole factors.
"""

from dataclasses import dataclass
from datetime import date

from cnd_cli.energy.stage import Floats, Indices

GWH_PER_MW_DAY = 0.024


@dataclass(frozen=True)
class Cascades:
    """The hydro plants, and the reservoirs of those that have any, pooled by plant."""

    plants: tuple[str, ...]
    # The plant that takes each one's water, or -1.
    downstream: Indices
    # Its own factor and those of the plants below it.
    chain_mw_m3s: Floats
    # The share of its water's GWh that belongs to the plant itself. The rest goes downstream.
    own_share: Floats
    # study.factor_pct, as a share.
    efficiency: float
    # By pooled reservoir.
    reservoir_plants: Indices
    reservoir_names: tuple[tuple[str, ...], ...]
    capacity_gwh: Floats
    start_gwh: Floats

    @property
    def yields(self) -> Floats:
        """What each plant generates with a GWh of water."""
        return self.own_share * self.efficiency


@dataclass(frozen=True)
class Period:
    """What is known of one week, or of several taken as one. Levels hold at its end."""

    first_day: date
    last_day: date
    sundays: int
    # Demand less other generation.
    demand_gwh: float
    # By hydro plant: the scenario's inflows, and the most that it can generate.
    inflows_gwh: Floats
    hydro_max_gwh: Floats
    # By row of termicas.
    thermal_min_gwh: Floats
    thermal_max_gwh: Floats
    thermal_cop_kwh: Floats
    # By fuel: its limit, or all that its plants could burn if that is less.
    fuel_max_gbtu: Floats
    # Likewise for all thermal plants together, which escenario may limit.
    fleet_max_gwh: float
    # By pooled reservoir.
    min_gwh: Floats
    alert_gwh: Floats
    max_gwh: Floats
    car_gwh: float

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1


@dataclass(frozen=True)
class Prices:
    """Penalties are paid on each Sunday, for each kWh under the level."""

    deficit_cop_kwh: float
    minimum_cop_kwh: float
    alert_cop_kwh: float
    car_cop_kwh: float
    discount_pct: float


@dataclass(frozen=True)
class System:
    cascades: Cascades
    # The resource of each row of termicas, and the GBTU of each fuel that a GWh of it burns.
    thermal_plants: tuple[str, ...]
    fuel_gbtu_gwh: Floats
    prices: Prices
    weeks: tuple[Period, ...]
