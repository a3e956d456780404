"""Each day's water balance: what the volume and the capacity did beyond what is explained."""

from datetime import date
from functools import cache
from operator import add, sub
from statistics import median
from typing import NamedTuple

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, VOLUME_GWH
from cnd_cli.screening.detectors.usual import is_off, is_steady, usual
from cnd_cli.screening.inputs import FEWEST, MONTH_DAYS, WEEK_DAYS, DailySeries, ScreeningInputs

_YEAR_DAYS = 366


class BalanceStep(NamedTuple):
    """What a series gained since its last value, beyond what is explained."""

    excess_gwh: float
    tolerance_gwh: float
    # False where another series bears the step out.
    alone: bool = True


class Balance(NamedTuple):
    volume: BalanceStep
    # Before any allowance for a change in capacity.
    residual_gwh: float
    # Where the inflows may be what breaks the balance: those that would close it.
    likely_inflows_gwh: float | None


class WaterBalance:
    def __init__(self, inputs: ScreeningInputs) -> None:
        self._inputs = inputs
        self._volumes = inputs.series(VOLUME_GWH)
        self._capacities = inputs.series(CAPACITY_GWH)
        self._inflows = inputs.series(INFLOWS_GWH)
        self._outflows = DailySeries.by_day(self._outflow_gwh)
        self._rises = DailySeries.by_day(self._rise_gwh)
        self._is_calm = cache(self._is_calm_between)
        self.are_inflows_calm = cache(self._are_inflows_calm)
        self.usual_inflows_gwh = cache(self._usual_inflows_on)
        self.on = cache(self._balance_of)
        self.capacity_step = cache(self._capacity_step_of)

    def is_level_calm(self, first: date, last: date) -> bool:
        """A jump is in doubt for `run_days`. After odd inflows, the balance looks further back."""
        run = DAY * self._inputs.count("run_days", last)
        return self.are_inflows_calm(first - run + DAY, last) or self._is_calm(
            first - 2 * run, last
        )

    def _are_inflows_calm(self, first: date, last: date) -> bool:
        inflows = self._inflows.between(first - DAY * MONTH_DAYS, last)
        factor = self._inputs.limit("inflow_factor", last)
        return is_steady(inflows, factor) and self._is_calm(first, last)

    def _is_calm_between(self, first: date, last: date) -> bool:
        """Whether these days and the week before lie too close together to hold a jump."""
        start = first - DAY * (WEEK_DAYS + 1)
        volumes, capacities = (s.between(start, last) for s in (self._volumes, self._capacities))
        inflows = self._inflows.between(start + DAY, last)
        if not (capacities and len(volumes) - 1 == len(inflows) == (last - start).days):
            return False
        outflows = list(map(sub, map(add, inflows, volumes), volumes[1:]))
        point_gwh, limit = min(capacities) / 100, self._inputs.limit
        return (
            len(capacities) == len(volumes)
            and max(outflows) - min(outflows) <= point_gwh * limit("balance_pct", last)
            and max(capacities) - min(capacities) <= point_gwh * limit("capacity_step_pct", last)
            and min(volumes) * 100 >= max(capacities) * limit("least_level_pct", last)
        )

    def _rise_gwh(self, day: date) -> float | None:
        volume, eve = self._volumes.on(day), self._volumes.on(day - DAY)
        return None if volume is None or eve is None else volume - eve

    def _outflow_gwh(self, day: date) -> float | None:
        """What was generated, spilt or lost: inflows less the rise in volume."""
        inflows, rise = self._inflows.on(day), self._rises.on(day)
        if inflows is None or rise is None:
            return None
        recent, factor = self.usual_inflows_gwh(day), self._inputs.limit("inflow_factor", day)
        return None if recent and is_off(inflows, recent, factor) else inflows - rise

    def capacity_gwh(self, day: date) -> float | None:
        latest = self._capacities.latest(day + DAY, MONTH_DAYS)
        return latest[1] if latest else None

    def _usual_inflows_on(self, day: date) -> float | None:
        return usual(
            self._inflows.before(day, MONTH_DAYS), self._inputs.limit("inflow_factor", day)
        )

    def volume_step(self, day: date) -> BalanceStep | None:
        balance = self.on(day)
        return balance.volume if balance else None

    def _residual(
        self, span: list[date], rise_gwh: float, tolerance_gwh: float
    ) -> tuple[float, int]:
        """The unexpected GWh of a rise over these days, and how many terms had to be guessed."""
        outflows = self._outflows.before(span[0], 2 * WEEK_DAYS)[-WEEK_DAYS:]
        if len(outflows) >= FEWEST:
            known = [gwh for gwh in map(self._inflows.on, span) if gwh is not None]
            lacking = len(span) - len(known)
            guessed_gwh = lacking and lacking * (self.usual_inflows_gwh(span[0]) or 0)
            return rise_gwh - (sum(known) + guessed_gwh - len(span) * median(outflows)), lacking
        rises = self._rises.before(span[0], 2 * WEEK_DAYS)[-WEEK_DAYS:]
        if len(rises) < FEWEST:
            return rise_gwh, 2 * len(span) + 2
        # With no inflows to go by, rain is one more unknown. It comes suddenly, only adds water,
        # and lasts: half of the last day's surprise carries over, unless that was a jump.
        usual_gwh = median(rises)
        surprise_gwh = rises[-1] - usual_gwh
        carried_gwh = surprise_gwh / 2 if abs(surprise_gwh) <= tolerance_gwh else 0
        residual_gwh = rise_gwh - len(span) * usual_gwh - carried_gwh
        return residual_gwh, len(span) + (residual_gwh > 0)

    def _balance_of(self, day: date) -> Balance | None:
        volume, latest = self._volumes.on(day), self._volumes.latest(day, MONTH_DAYS)
        if volume is None or latest is None:
            return None
        start, start_gwh = latest
        span = days(start + DAY, day)
        before, after = self.capacity_gwh(start), self.capacity_gwh(day)
        size_gwh = before or after or start_gwh
        if not (before or after or self._inflows.on(day)):
            # Rain does not shrink with the volume. A year's fullest day stands in for capacity.
            size_gwh = max(self._volumes.before(day, _YEAR_DAYS))
        tolerance_gwh = size_gwh * self._inputs.limit("balance_pct", day) / 100
        residual_gwh, guesses = self._residual(span, volume - start_gwh, tolerance_gwh)
        tolerance_gwh *= 1 + max(guesses, len(span) - 1) * self._inputs.limit("gap_share", day)
        # A reservoir that joins or leaves takes with it anything from no water to its capacity.
        low, high = sorted((0.0, after - before if before and after else 0.0))

        def excess(residual: float) -> float:
            return residual - min(high, max(low, residual))

        excess_gwh, likely_inflows_gwh = excess(residual_gwh), None
        given = None if guesses or abs(excess_gwh) <= tolerance_gwh else self._inflows.on(day)
        if given is not None and (recent := self.usual_inflows_gwh(day)) is not None:
            otherwise_gwh = excess(residual_gwh + given - recent)
            odd = is_off(given, recent, self._inputs.limit("inflow_factor", day))
            odd = odd and abs(otherwise_gwh) < abs(excess_gwh)
            if abs(otherwise_gwh) <= tolerance_gwh:
                likely_inflows_gwh = max(0.0, given + excess_gwh)
            elif odd:
                likely_inflows_gwh = recent
            # Where usual inflows only just close the balance, either may be the slip.
            if odd or abs(otherwise_gwh) <= max(tolerance_gwh / 2, abs(excess_gwh) / 5):
                excess_gwh, residual_gwh = otherwise_gwh, residual_gwh + given - recent
                likely_inflows_gwh = recent if likely_inflows_gwh is None else likely_inflows_gwh
        return Balance(BalanceStep(excess_gwh, tolerance_gwh), residual_gwh, likely_inflows_gwh)

    def _capacity_step_of(self, day: date) -> BalanceStep | None:
        capacity, latest = self._capacities.on(day), self._capacities.latest(day, MONTH_DAYS)
        if capacity is None or latest is None:
            return None
        start, start_gwh = latest
        change_gwh = capacity - start_gwh
        tolerance_gwh = start_gwh * self._inputs.limit("capacity_step_pct", day) / 100
        if abs(change_gwh) <= tolerance_gwh:
            return BalanceStep(change_gwh, tolerance_gwh)
        balances = filter(None, map(self.on, days(start + DAY, day)))
        water_share = sum(balance.residual_gwh for balance in balances) / change_gwh
        alone = water_share < self._inputs.limit("capacity_water_share", day)
        return BalanceStep(change_gwh, tolerance_gwh, alone)
