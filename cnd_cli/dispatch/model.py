"""The unit commitment of one day, as arrays for HiGHS.

    minimise    Σ offer[r] × generation[r, t]  +  Σ start_stop[r] × started[r]
    subject to  supply_equals_demand, runs_only_if_started, twins_start_in_order
                0 ≤ generation[r, t] ≤ availability[r, t],  started[r] in {0, 1}

A thermal resource is off before period 1 and has no minimum output, so once on it gains nothing
by stopping. Its 24 on/off choices therefore come down to one: whether it starts that day.
"""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.errors import ServiceError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.solver import failure, new_solver
from cnd_cli.dispatch.branching import least_cost_choice
from cnd_cli.dispatch.merit import load_in_order, merit_order, net_demand_mw
from cnd_cli.dispatch.offers import MarketDay, Offer
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]

SOLVER_OPTIONS: dict[str, bool | int | float | str] = {
    "time_limit": 120.0,
    "mip_rel_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
    # With a few dozen binaries and a tight relaxation, these cost more than they save.
    "presolve": "off",
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
}
# Above this many starts to decide, a day is large. A real one has a few dozen.
MOST_USUAL_STARTS = 100
# Costs go to the solver in thousands of pesos, which suits its tolerances.
_COP_PER_COST_UNIT = 1000
_WATT_HOUR_MWH = Decimal("0.000001")


class Rows(NamedTuple):
    """Constraints of equal length: lower ≤ Σ coefficients × columns ≤ upper, a row each."""

    columns: Indices
    coefficients: Floats
    lower: Floats | float
    upper: Floats | float


def supply_equals_demand(generation: Indices, demand_mw: Floats) -> Rows:
    """Σ over r of generation[r, t] = demand[t]."""
    return Rows(generation.T, np.ones(generation.T.shape), demand_mw, demand_mw)


def runs_only_if_started(generation: Indices, started: Indices, available_mw: Floats) -> Rows:
    """generation[r, t] ≤ availability[r, t] × started[r]."""
    columns = np.column_stack([generation.ravel(), started.repeat(len(PERIODS))])
    coefficients = np.column_stack([np.ones(available_mw.size), -available_mw.ravel()])
    return Rows(columns, coefficients, -np.inf, 0)


def twins_start_in_order(offers: Sequence[Offer], started: Indices) -> Rows:
    """started[later] ≤ started[earlier] where two offers differ only in their merit order."""
    last: dict[object, int] = {}
    pairs = []
    for offer, column in zip(offers, started, strict=True):
        terms = (offer.offer_cop_mwh, offer.start_stop_cop, offer.availability_mw)
        if terms in last:
            pairs.append((column, last[terms]))
        last[terms] = column
    return _in_order(pairs)


def better_starts_first(offers: Sequence[Offer], started: Indices) -> Rows:
    """started[later] ≤ started[earlier] where the earlier is no dearer to start and no smaller.

    It could do all that the later one does, for no more. The nearest such offer is enough.
    """
    start_stop_cop = np.array([offer.start_stop_cop for offer in offers], dtype=float)
    available_mw = np.array([offer.availability_mw for offer in offers], dtype=float)
    pairs = []
    for n, column in enumerate(started):
        is_as_large = (available_mw[:n] >= available_mw[n]).all(axis=1)
        better = started[:n][is_as_large & (start_stop_cop[:n] <= start_stop_cop[n])]
        pairs += [(column, earlier) for earlier in better[-1:]]
    return _in_order(pairs)


def _in_order(pairs: Sequence[tuple[int, int]]) -> Rows:
    columns = np.array(pairs, dtype=np.int32).reshape(-1, 2)
    return Rows(columns, np.tile([1.0, -1.0], (len(pairs), 1)), -np.inf, 0)


def withholds_at_most(generation: Indices, extra: Indices, least: Floats, usual: Floats) -> Rows:
    """least[r] ≤ Σ over t of generation[r, t] - extra[r] ≤ usual[r], with extra[r] ≥ 0."""
    coefficients = np.column_stack([np.ones(generation.shape), -np.ones(len(extra))])
    return Rows(np.column_stack([generation, extra]), coefficients, least, usual)


def _pays_to_start(offer: Offer) -> bool:
    return offer.thermal and offer.start_stop_cop > 0


class CommitmentModel:
    """Built once for a day. Each solve takes the same offers, at any prices, in merit order.

    The solver decides only which resources start. Generation then follows from the merit
    order in exact arithmetic, so that equal prices never fall to the solver's whim.
    """

    def __init__(self, market: MarketDay) -> None:
        self.day = market.day
        self.offers = merit_order(offer for offer in market.offers if any(offer.availability_mw))
        wanted_mw = net_demand_mw(market)
        _, self.unserved_mw = load_in_order(self.offers, wanted_mw)
        self.served_mw = tuple(a - b for a, b in zip(wanted_mw, self.unserved_mw, strict=True))
        self.startable = [offer for offer in self.offers if _pays_to_start(offer)]
        self._position = {offer.resource: n for n, offer in enumerate(self.offers)}
        size = len(self.offers) * len(PERIODS)
        self._generation = np.arange(size, dtype=np.int32).reshape(-1, len(PERIODS))
        self._started = np.arange(size, size + len(self.startable), dtype=np.int32)
        self._usual_mwh: Mapping[str, Decimal] = {}
        self._least_mwh: Mapping[str, Decimal] = {}
        self._extra = np.array([], dtype=np.int32)
        self._is_large = len(self.startable) > MOST_USUAL_STARTS
        self._highs = new_solver(SOLVER_OPTIONS)
        self._build()

    def _build(self) -> None:
        demand_mw = np.array(self.served_mw, dtype=float)
        declared_mw = np.array([offer.availability_mw for offer in self.offers], dtype=float)
        available_mw = np.minimum(declared_mw.reshape(self._generation.shape), demand_mw)
        upper = np.concatenate([available_mw.ravel(), np.ones(len(self.startable))])
        self._highs.addVars(len(upper), np.zeros(len(upper)), upper)
        thermal = [self._position[offer.resource] for offer in self.startable]
        start_stop_cop = np.array([offer.start_stop_cop for offer in self.startable], dtype=float)
        self._highs.changeColsCost(len(thermal), self._started, start_stop_cop / _COP_PER_COST_UNIT)
        self._add(supply_equals_demand(self._generation, demand_mw))
        self._add(
            runs_only_if_started(self._generation[thermal], self._started, available_mw[thermal])
        )
        self._add(twins_start_in_order(self.startable, self._started))
        if self._is_large:
            self._add(better_starts_first(self.startable, self._started))

    def limit_withholding(
        self, usual_mwh: Mapping[str, Decimal], most_mwh: Mapping[str, Decimal]
    ) -> None:
        """From now on, each resource of `most_mwh` falls at most so far below its usual energy."""
        names = [name for name in self._position if name in most_mwh]
        self._usual_mwh = {name: usual_mwh[name] for name in names}
        self._least_mwh = {name: usual_mwh[name] - most_mwh[name] for name in names}
        self._extra = np.arange(len(names), dtype=np.int32) + self._highs.getNumCol()
        self._highs.addVars(len(names), np.zeros(len(names)), np.full(len(names), np.inf))
        self._add(
            withholds_at_most(
                self._generation[[self._position[name] for name in names]],
                self._extra,
                np.array(list(self._least_mwh.values()), dtype=float),
                np.array(list(self._usual_mwh.values()), dtype=float),
            )
        )

    def stays_off(self, offers: Sequence[Offer]) -> frozenset[str]:
        """The thermal resources that the least-cost dispatch of these offers does not start."""
        if not self.startable:
            return frozenset()
        prices = {o.resource: float(o.offer_cop_mwh) / _COP_PER_COST_UNIT for o in offers}
        self._set_prices(prices, {})
        started = self._short_search() if self._least_mwh or self._is_large else None
        if started is None:
            self._set_starts(None)
            started = self._solve()[self._started] > 0.5
        off = {o.resource for o, on in zip(self.startable, started, strict=True) if not on}
        if any(load_in_order([o for o in offers if o.resource not in off], self.served_mw)[1]):
            raise self._failure(tr("an answer that meets demand only within its tolerance"))
        return frozenset(off)

    def energy_mwh(
        self, offers: Sequence[Offer], off: Collection[str] = (), tied: Collection[str] = ()
    ) -> dict[str, Decimal]:
        """Each resource's energy in the day, with those in `off` not started.

        `tied` are neighbours in the order that share a price: none goes above its usual energy
        while another can still make up its own.
        """
        hourly, _ = load_in_order([o for o in offers if o.resource not in off], self.served_mw)
        energy = {o.resource: total(hourly.get(o.resource, ())) for o in offers}
        if all(energy[name] >= least for name, least in self._least_mwh.items()) and all(
            energy[name] <= self._usual_mwh[name] for name in tied
        ):
            return energy
        # A price holds all day, so the least-cost energies depend only on the order of prices.
        # Ranks keep that order and leave no ties; extra energy ranks just after the tied group.
        end = max((n for n, offer in enumerate(offers) if offer.resource in tied), default=0)
        ranks = {o.resource: n + len(tied) * (n > end) for n, o in enumerate(offers)}
        self._set_prices(ranks, dict.fromkeys(tied, len(tied)))
        self._set_starts(off)
        totals = self._solve()[self._generation].sum(axis=1)
        return {
            name: _exact(
                totals[n], energy[name], self._usual_mwh.get(name), self._least_mwh.get(name)
            )
            for name, n in self._position.items()
        }

    def _short_search(self) -> NDArray[np.bool_] | None:
        """HiGHS's own search is ten times slower on a large day, or with limits on withholding."""
        self._set_starts(())
        self._highs.clearSolver()
        return least_cost_choice(self._highs, self._started)

    def _set_prices(self, prices: Mapping[str, float], on_extra: Mapping[str, float]) -> None:
        costs = np.repeat([float(prices[offer.resource]) for offer in self.offers], len(PERIODS))
        self._highs.changeColsCost(costs.size, self._generation.ravel(), costs)
        surcharges = np.array([on_extra.get(name, 0) for name in self._usual_mwh], dtype=float)
        self._highs.changeColsCost(surcharges.size, self._extra, surcharges)

    def _set_starts(self, off: Collection[str] | None) -> None:
        """Fix the starts, which leaves a linear programme, or with None free them."""
        count = len(self.startable)
        upper = np.array([offer.resource not in (off or ()) for offer in self.startable], float)
        self._highs.changeColsBounds(count, self._started, upper * (off is not None), upper)
        self._highs.changeColsIntegrality(
            count, self._started, np.full(count, off is None, np.uint8)
        )

    def _add(self, rows: Rows) -> None:
        count, length = rows.columns.shape
        self._highs.addRows(
            count,
            np.full(count, rows.lower, float),
            np.full(count, rows.upper, float),
            count * length,
            np.arange(count, dtype=np.int32) * length,
            rows.columns.ravel(),
            rows.coefficients.ravel(),
        )

    def _solve(self) -> Floats:
        # No solve starts from another's answer, which would make ties depend on what came before.
        self._highs.clearSolver()
        self._highs.run()
        if status := failure(self._highs):
            raise self._failure(f"'{status}'")
        return np.array(self._highs.getSolution().col_value)

    def _failure(self, outcome: Text | str) -> ServiceError:
        return ServiceError(
            "The solver did not prove an optimum for the pre-dispatch of {day}: it ended with "
            "{outcome}. No result is given.[[ Check that day's offers for figures of the wrong "
            "size, and run again.]]",
            day=self.day,
            outcome=outcome,
        )


def _exact(solved_mwh: float, *bounds_mwh: Decimal | None) -> Decimal:
    """The solver's energy to the watt-hour, or the exact figure that it has come to rest on."""
    value = Decimal(solved_mwh)
    near = (mwh for mwh in bounds_mwh if mwh is not None and abs(mwh - value) < _WATT_HOUR_MWH)
    return max(ZERO, next(near, value.quantize(_WATT_HOUR_MWH)))
