"""The pre-dispatch's peak prices and the scarcity price against their own past."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from itertools import chain, groupby
from operator import attrgetter
from statistics import median

from cnd_cli.core.calendar import DAY, month_end, month_start
from cnd_cli.core.catalogue.weekly import PREDISPATCH, HourlyPrice
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.core.titles import table_name
from cnd_cli.screening.detectors.usual import is_off, is_steady, usual
from cnd_cli.screening.inputs import MONTH_DAYS, DailySeries, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, unlikely
from cnd_cli.translation.messages import month_text

_EARLIER_MONTHS = 3


class PriceDetector:
    def __init__(self, inputs: ScreeningInputs) -> None:
        self._inputs = inputs
        self._peaks = DailySeries(self._peaks_between)
        self._month = cache(self._month_of)

    def _peak_rows(self, first: date, last: date) -> list[HourlyPrice]:
        periods = self._inputs.rules.integers("pbp.peak_periods", last)
        return [
            row for row in self._inputs.between(PREDISPATCH, first, last) if row.period in periods
        ]

    def _peaks_between(self, first: date, last: date) -> Iterator[tuple[date, list[float]]]:
        for day, rows in groupby(self._peak_rows(first, last), attrgetter("day")):
            yield day, [float(row.price_cop_kwh) for row in rows]

    def _month_of(self, extract: Extract[Daily], month: date) -> Sequence[Daily]:
        return self._inputs.between(extract, month, month_end(month))

    def are_peaks_calm(self, first: date, last: date) -> bool:
        prices = list(chain(*self._peaks.between(first - DAY * MONTH_DAYS, last)))
        return is_steady(prices, self._inputs.limit("peak_price_factor", last))

    def peaks(self, day: date) -> list[Suspect]:
        rows, factor = self._peak_rows(day, day), self._inputs.limit("peak_price_factor", day)
        if not rows:
            return []
        own = median(float(row.price_cop_kwh) for row in rows)
        earlier = [median(prices) for prices in self._peaks.before(day, MONTH_DAYS)]
        level = usual(earlier, factor) or own
        # A whole peak does soar when supply is short. Its periods then speak for each other.
        if level < own <= level * self._inputs.limit("peak_spike_factor", day):
            level = own if is_off(own, level, factor) else level
        by_price: dict[object, list[HourlyPrice]] = {}
        for row in rows:
            if is_off(float(row.price_cop_kwh), level, factor):
                by_price.setdefault(row.price_cop_kwh, []).append(row)
        # The day's other periods tell more than other days do, where they are sound.
        likely, spread = own, 0.0
        if is_off(own, level, factor):
            sound = [price for price in earlier if not is_off(price, level, factor)]
            likely, spread = level, max(sound, default=0) - min(sound, default=0)
        return [
            unlikely(
                "The pre-dispatch price of {day} ([[Periodo|period]] {periods}) is {value}, after "
                "peaks of about {expected}.",
                PREDISPATCH,
                same,
                "price_cop_kwh",
                likely,
                spread=spread,
                periods=", ".join(str(row.period) for row in same),
            )
            for same in by_price.values()
        ]

    def scarcity(self, extract: Extract[Daily], month: date) -> list[Suspect]:
        """A month is doubted if it is far from both of the two before: one may be the slip."""
        rows, *before = (
            self._month(extract, month_start(month, -n)) for n in range(_EARLIER_MONTHS + 1)
        )
        earlier = [found[-1] for found in before if found][:2]
        factor = self._inputs.limit("scarcity_price_factor", month)
        if not (rows and earlier):
            return []
        if not all(is_off(float(rows[0].value), float(row.value), factor) for row in earlier):
            return []
        spread = float(abs(earlier[0].value - earlier[-1].value))
        return [
            unlikely(
                "{series} of {month} is {value}, after {expected} in {earlier}.",
                extract,
                [row for row in rows if row.value == rows[0].value],
                "value",
                float(earlier[0].value),
                spread=spread,
                series=table_name(extract.name),
                month=month_text(month),
                earlier=month_text(earlier[0].day),
            )
        ]
