"""The daily balance of the aggregate reservoir, and the least thermal that meets a target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction
from math import ceil
from typing import Any

from cnd_cli.core.money import ZERO
from cnd_cli.core.serialise import dated_json


@dataclass(frozen=True)
class AssumedDay:
    """One row of supuestos.csv. Thermal is None on the days that the table decides."""

    day: date
    inflows_gwh: Decimal
    demand_gwh: Decimal
    other_gwh: Decimal
    losses_gwh: Decimal
    thermal_gwh: Decimal | None = None

    @property
    def net_demand_gwh(self) -> Decimal:
        """What hydro and thermal plants share."""
        return self.demand_gwh - self.other_gwh

    @property
    def change_without_thermal_gwh(self) -> Decimal:
        return self.inflows_gwh - self.losses_gwh - self.net_demand_gwh


@dataclass(frozen=True)
class BalanceDay:
    """A day's assumptions carried through to the volume at its end."""

    assumed: AssumedDay
    thermal_gwh: Decimal
    hydro_gwh: Decimal
    volume_gwh: Decimal
    # Water above capacity, and hydro generation for which there was no water.
    overflow_gwh: Decimal
    unserved_gwh: Decimal

    @property
    def day(self) -> date:
        return self.assumed.day

    def as_json(self) -> dict[str, Any]:
        return dated_json(self.assumed) | {
            "thermal_gwh": self.thermal_gwh,
            "hydro_gwh": self.hydro_gwh,
            "overflow_gwh": self.overflow_gwh,
            "volume_gwh": self.volume_gwh,
        }


def run_balance(
    volume_gwh: Decimal, capacity_gwh: Decimal, programme: Iterable[tuple[AssumedDay, Decimal]]
) -> tuple[BalanceDay, ...]:
    """The reservoir day by day under each day's thermal, kept between zero and capacity."""
    balance = []
    for assumed, thermal_gwh in programme:
        hydro_gwh = max(ZERO, assumed.net_demand_gwh - thermal_gwh)
        free_gwh = volume_gwh + assumed.inflows_gwh - assumed.losses_gwh - hydro_gwh
        volume_gwh = min(capacity_gwh, max(ZERO, free_gwh))
        overflow_gwh, unserved_gwh = max(ZERO, free_gwh - capacity_gwh), max(ZERO, -free_gwh)
        balance.append(
            BalanceDay(assumed, thermal_gwh, hydro_gwh, volume_gwh, overflow_gwh, unserved_gwh)
        )
    return tuple(balance)


def thermal_bound_gwh(
    assumed: AssumedDay, available_gwh: Decimal, hydro_min_gwh: Decimal, decimals: int
) -> tuple[Decimal, Decimal]:
    """The most that a day can give: exactly, and as a table can write it."""
    exact = max(ZERO, min(available_gwh, assumed.net_demand_gwh - hydro_min_gwh))
    return exact, exact.quantize(Decimal(1).scaleb(-decimals), ROUND_FLOOR)


def least_share(
    volume_gwh: Decimal,
    capacity_gwh: Decimal,
    target_gwh: Decimal,
    bounded: Sequence[tuple[AssumedDay, Decimal]],
) -> Fraction:
    """The least share of each day's bound that ends on the target and never runs dry, up to 1.

    A full reservoir forgets the days before it. So every stretch of days must pass on its own:
    from the real volume if it starts on the first day, and from capacity otherwise.
    """
    share = Fraction(0)
    for first in range(len(bounded)):
        level_gwh, room_gwh = capacity_gwh if first else volume_gwh, ZERO
        for last in range(first, len(bounded)):
            assumed, bound_gwh = bounded[last]
            level_gwh += assumed.change_without_thermal_gwh
            room_gwh += bound_gwh
            lacking_gwh = (target_gwh if last == len(bounded) - 1 else ZERO) - level_gwh
            if lacking_gwh > room_gwh:
                return Fraction(1)
            if lacking_gwh > 0:
                share = max(share, Fraction(lacking_gwh) / Fraction(room_gwh))
    return share


def round_up(share: Fraction, bound_gwh: Decimal, decimals: int) -> Decimal:
    return Decimal(ceil(share * Fraction(bound_gwh) * 10**decimals)).scaleb(-decimals)
