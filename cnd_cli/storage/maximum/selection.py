"""The least number of hydro resources that, at the adjusted price, lift thermal to its total."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache, partial

from cnd_cli.core.money import ZERO, total
from cnd_cli.core.units import MWH_PER_GWH
from cnd_cli.dispatch.offers import MarketDay, Offer
from cnd_cli.dispatch.predispatch import Predispatch, predispatch
from cnd_cli.storage.maximum.reserves import HydroReserve

# The plant that sets the adjusted price costs exactly that price if it runs for one hour. The
# selected resources are solved a hair above it, so that such a tie goes to the thermal plant.
_TIE_BREAK_COP_MWH = Decimal("0.001")


@dataclass(frozen=True)
class Trial:
    """The pre-dispatch with the first `count` candidates at the adjusted price."""

    count: int
    thermal_gwh: Decimal
    generation_gwh: Mapping[str, Decimal]


@dataclass(frozen=True)
class Selection:
    base: Predispatch
    chosen: Trial
    # The counts that were solved. Any other below the chosen one has too low a ceiling.
    trials: tuple[Trial, ...]


class Trials:
    """The day solved again for each count. Only the selected are held to what they can store.

    `holds_all` keeps every hydro resource within its own, as the first release did.
    """

    def __init__(
        self,
        market: MarketDay,
        candidates: Sequence[HydroReserve],
        adjusted_cop_mwh: Decimal,
        holds_all: bool = False,
    ) -> None:
        # The solver is slow to load, and most runs solve nothing.
        from cnd_cli.dispatch.model import CommitmentModel

        self._new_model = partial(CommitmentModel, market)
        self._market = market
        self._candidates = candidates
        self._adjusted_cop_mwh = adjusted_cop_mwh + _TIE_BREAK_COP_MWH
        self._model = self._new_model()
        self.base = predispatch(market, self._model)
        self._base_mwh = {o.resource: self.base.energy_mwh(o.resource) for o in market.offers}
        self._solved = {0: self._trial(0, self._base_mwh)}
        self._ceilings: dict[int, Decimal] = {}
        self._held = {o.resource: ZERO for o in market.offers if holds_all and not o.thermal}
        self._held |= self._remaining_mwh(len(candidates) * holds_all)
        self._model.limit_withholding(self._base_mwh, self._held or self._loose_limits_mwh())

    def _remaining_mwh(self, count: int) -> dict[str, Decimal]:
        return {c.name: c.storable_gwh * MWH_PER_GWH for c in self._candidates[:count]}

    def _loose_limits_mwh(self) -> dict[str, Decimal]:
        """Limits that bind no resource until it is selected, so one set serves each ceiling."""
        all_on_mwh = self._model.energy_mwh(self._model.offers)
        return {
            name: max(mwh, self._base_mwh[name] - all_on_mwh.get(name, ZERO))
            for name, mwh in self._remaining_mwh(len(self._candidates)).items()
        }

    def solved(self, count: int) -> Trial:
        if count not in self._solved:
            offers, selected = self._offers(count), self._remaining_mwh(count)
            model = self._new_model()
            model.limit_withholding(self._base_mwh, self._held or selected)
            at_price = {o.resource for o in offers if o.offer_cop_mwh == self._adjusted_cop_mwh}
            energy_mwh = model.energy_mwh(offers, model.stays_off(offers), at_price & set(selected))
            self._solved[count] = self._trial(count, energy_mwh)
        return self._solved[count]

    @property
    def made(self) -> tuple[Trial, ...]:
        return tuple(self._solved[count] for count in sorted(self._solved))

    def ceiling_gwh(self, count: int) -> Decimal:
        """Thermal generation with every thermal resource on: quick, and never below the true one.

        Unlike the true one it never falls as `count` grows, so it can be searched by halves.
        """
        if count not in self._ceilings:
            energy_mwh = self._model.energy_mwh(self._offers(count))
            self._ceilings[count] = self._trial(count, energy_mwh).thermal_gwh
        return self._ceilings[count]

    def _offers(self, count: int) -> list[Offer]:
        """In merit order. At the adjusted price, the first selected is the last to generate."""
        place = {c.name: count - n for n, c in enumerate(self._candidates[:count])}
        offers = [
            replace(offer, offer_cop_mwh=max(offer.offer_cop_mwh, self._adjusted_cop_mwh))
            if offer.resource in place
            else offer
            for offer in self._model.offers
        ]
        return sorted(offers, key=lambda o: (o.offer_cop_mwh, place.get(o.resource, 0)))

    def _trial(self, count: int, energy_mwh: Mapping[str, Decimal]) -> Trial:
        offers = self._market.offers
        gwh = {o.resource: energy_mwh.get(o.resource, ZERO) / MWH_PER_GWH for o in offers}
        return Trial(count, total(gwh[o.resource] for o in offers if o.thermal), gwh)


def least_that_suffices(trials: Trials, candidates: int, total_gwh: Decimal) -> Trial:
    """The first trial that reaches the total; failing that, the first that comes closest."""
    best = trials.solved(0)
    if best.thermal_gwh >= total_gwh:
        return best
    counts = range(candidates + 1)
    goal_gwh = min(total_gwh, trials.ceiling_gwh(candidates))
    start = bisect_left(counts, goal_gwh, key=trials.ceiling_gwh)
    for count in counts[start:]:
        if trials.solved(count).thermal_gwh >= goal_gwh:
            return trials.solved(count)
    for count in reversed(counts):
        if trials.ceiling_gwh(count) < best.thermal_gwh:
            break
        best = max(best, trials.solved(count), key=lambda t: (t.thermal_gwh, -t.count))
    return best


# Each day of a risk period needs the selection of every earlier one.
@lru_cache(maxsize=256)
def select(
    market: MarketDay,
    candidates: tuple[HydroReserve, ...],
    adjusted_cop_mwh: Decimal,
    total_gwh: Decimal,
    holds_all: bool = False,
) -> Selection:
    trials = Trials(market, candidates, adjusted_cop_mwh, holds_all)
    chosen = least_that_suffices(trials, len(candidates), total_gwh)
    return Selection(trials.base, chosen, trials.made)
