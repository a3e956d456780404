"""Computed prices beside those that XM published for the same day."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.market import PUBLISHED_PRICES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import mean
from cnd_cli.core.rules import Rules
from cnd_cli.dispatch.predispatch import Predispatch
from cnd_cli.dispatch.units import Hourly


@dataclass(frozen=True)
class PriceComparison:
    """MPO against MPO. An iMAR that has only `Costo Marginal` gives that as the MPO."""

    computed_cop_mwh: Hourly
    published_cop_mwh: Hourly
    delta_cop_mwh: tuple[Decimal | None, ...]
    peak_periods: tuple[int, ...]
    file: str

    @property
    def exact_periods(self) -> int:
        return sum(ours == theirs for ours, theirs in self._pairs)

    @property
    def errors_pct(self) -> list[Decimal]:
        """For each period in which XM's price is above zero."""
        return [_error_pct(ours, theirs) for ours, theirs in self._pairs if theirs]

    @property
    def mean_error_pct(self) -> Decimal | None:
        return mean(self.errors_pct) if self.errors_pct else None

    @property
    def pbp_error_pct(self) -> Decimal | None:
        ours, theirs = (
            mean([prices[period - 1] for period in self.peak_periods])
            for prices in (self.computed_cop_mwh, self.published_cop_mwh)
        )
        return _error_pct(ours, theirs) if theirs else None

    @property
    def _pairs(self) -> list[tuple[Decimal, Decimal]]:
        return list(zip(self.computed_cop_mwh, self.published_cop_mwh, strict=True))

    def as_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "mpo_cop_mwh": list(self.published_cop_mwh),
            "delta_cop_mwh": list(self.delta_cop_mwh),
            "exact_periods": self.exact_periods,
            "mean_error_pct": self.mean_error_pct,
            "pbp_error_pct": self.pbp_error_pct,
        }


def _error_pct(ours: Decimal, theirs: Decimal) -> Decimal:
    return abs(ours - theirs) / theirs * 100


def compare_with_xm(data: Dataset, rules: Rules, result: Predispatch) -> PriceComparison | None:
    """None where DATA has no iMAR of that day. The iMAR never enters the dispatch itself."""
    rows = sorted(data.on(PUBLISHED_PRICES, result.day), key=lambda row: row.period)
    if not rows:
        return None
    return PriceComparison(
        result.mpo_cop_mwh,
        tuple(row.mpo_cop_mwh for row in rows),
        tuple(row.delta_cop_mwh for row in rows),
        rules.integers("pbp.peak_periods", result.day),
        rows[0].source.file,
    )
