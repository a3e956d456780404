"""Índice PBP: the peak price of the ideal pre-dispatch against the scarcity price (art. 2.a)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import (
    ACTIVATION_PRICE_COP_KWH,
    MARGINAL_SCARCITY_PRICE_COP_KWH,
    PREDISPATCH,
    HourlyPrice,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import mean
from cnd_cli.core.rules import Rules
from cnd_cli.core.scarcity import ScarcityPrice, scarcity_price
from cnd_cli.statute.gaps import Gap, lacks, missing
from cnd_cli.statute.levels import PriceLevel, price_level, settled
from cnd_cli.translation.messages import tr, trc
from cnd_cli.translation.text import Text, unique

_STAND_IN = tr(
    "[[PrecEscaMarg stands in for the activation price, since PrecEscaAct is absent.|The marginal "
    "scarcity price stands in for the activation price, which is not known.]]"
)
_UNROUNDED = tr(
    "[[PrecEscaMarg stands in for the activation price, since PrecEscaAct is the same figure "
    "rounded to pesos.|The marginal scarcity price stands in for the activation price, which is "
    "the same figure rounded to pesos.]]"
)


@dataclass(frozen=True)
class PeakDay:
    day: date
    prices: tuple[HourlyPrice, ...]
    # None unless every peak period has a price.
    pbp_cop_kwh: Decimal | None
    scarcity: ScarcityPrice | None
    # The PBP if each missing period were priced at zero.
    least_cop_kwh: Decimal = Decimal(0)

    @property
    def below(self) -> bool | None:
        if self.scarcity is None:
            return None
        if self.pbp_cop_kwh is None:
            return False if self.least_cop_kwh >= self.scarcity.price_cop_kwh else None
        return self.pbp_cop_kwh < self.scarcity.price_cop_kwh


@dataclass(frozen=True)
class PriceIndex:
    days: tuple[PeakDay, ...]
    days_for_low: int
    known_below: int
    days_missing: int
    gaps: tuple[Gap, ...]

    @property
    def possible(self) -> frozenset[PriceLevel]:
        counts = (self.known_below, self.known_below + self.days_missing)
        return frozenset(price_level(count, self.days_for_low) for count in counts)

    @property
    def level(self) -> PriceLevel | None:
        return settled(self.possible)

    @property
    def days_below(self) -> int | None:
        """Among the days known; None where those do not settle the level."""
        return self.known_below if self.level else None

    @property
    def mean_cop_kwh(self) -> Decimal | None:
        known = [day.pbp_cop_kwh for day in self.days if day.pbp_cop_kwh is not None]
        return mean(known) if len(known) == len(self.days) else None

    @property
    def notes(self) -> tuple[Text, ...]:
        """The warnings that are not about gaps."""
        return unique(
            _UNROUNDED if price.replaces_rounded else _STAND_IN
            for day in self.days
            if (price := day.scarcity) and price.series == MARGINAL_SCARCITY_PRICE_COP_KWH.name
        )

    @property
    def warnings(self) -> tuple[Text, ...]:
        return (*lacks(trc("price index", "PBP"), self.gaps), *self.notes)

    def as_json(self) -> dict[str, Any]:
        return {
            "level": self.level,
            "days_below": self.days_below,
            "mean_cop_kwh": self.mean_cop_kwh,
            "days_missing": self.days_missing,
        }


def peak_days(data: Dataset, rules: Rules, first: date, check_day: date) -> tuple[PeakDay, ...]:
    """Each day's PBP and scarcity price, from `first` to the eve of a check."""
    data = data.as_of(check_day)
    periods = rules.integers("pbp.peak_periods", check_day)
    found: list[PeakDay] = []
    for day in days(first, check_day - DAY):
        same_month = found and day.day > 1
        scarcity = found[-1].scarcity if same_month else scarcity_price(data, rules, day)
        rows = data.on(PREDISPATCH, day, period=periods)
        if not rows:
            found.append(PeakDay(day, (), None, scarcity))
            continue
        prices = tuple(row for row in rows if row.period in periods)
        least = sum((row.price_cop_kwh for row in prices), Decimal(0)) / len(periods)
        pbp = least if len(prices) == len(periods) else None
        found.append(PeakDay(day, prices, pbp, scarcity, least))
    return tuple(found)


def _price_gaps(window: Sequence[PeakDay], periods: Sequence[int]) -> tuple[Gap, ...]:
    """A day that has some of its peak periods is named with those that it lacks."""
    lacking: dict[str, list[date]] = {}
    for day in window:
        if day.pbp_cop_kwh is None:
            which = ""
            if day.prices:
                absent = sorted(set(periods) - {row.period for row in day.prices})
                which = f"Periodo {', '.join(map(str, absent))}"
            lacking.setdefault(which, []).append(day.day)
    return tuple(gap for part, when in lacking.items() for gap in missing(PREDISPATCH, when, part))


def price_index(data: Dataset, rules: Rules, check_day: date) -> PriceIndex:
    first = check_day - DAY * rules.integer("pbp.window_days", check_day)
    window = peak_days(data, rules, first, check_day)
    below = [day.below for day in window]
    gaps = _price_gaps(window, rules.integers("pbp.peak_periods", check_day))
    gaps += missing(ACTIVATION_PRICE_COP_KWH, [day.day for day in window if not day.scarcity])
    needed = rules.integer("pbp.days_for_low", check_day)
    return PriceIndex(window, needed, below.count(True), below.count(None), gaps)
