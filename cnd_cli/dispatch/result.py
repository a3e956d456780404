"""What `cnd dispatch` gives: a pre-dispatch, beside XM's and beside the day with no what-if."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import PUBLISHED_PRICES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import mean
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.dispatch.predispatch import DELTA_NOTE, Predispatch
from cnd_cli.dispatch.published import XmThermal
from cnd_cli.dispatch.units import Hourly
from cnd_cli.translation.text import Text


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


def measures_cell(measures: Iterable[Text]) -> dict[str, str]:
    """For CSV rows, so that a draft's figures never travel without their label."""
    text = " ".join(measure.en for measure in measures)
    return {"measures": text} if text else {}


@dataclass(frozen=True)
class DispatchResult:
    result: Predispatch
    # The same day with no what-if, where one was asked for. XM's prices are set beside that one.
    without: Predispatch | None
    xm: PriceComparison | None
    xm_thermal: XmThermal | None = None

    @property
    def warnings(self) -> tuple[Text, ...]:
        return (*self.result.warnings, *(self.xm_thermal.warnings if self.xm_thermal else ()))

    def as_json(self) -> dict[str, Any]:
        return self.result.as_json() | {
            "warnings": english(self.warnings),
            "xm": self.xm.as_json() if self.xm else None,
            "xm_thermal": self.xm_thermal.as_json() if self.xm_thermal else None,
            "without_what_if": self.without.summary_json() if self.without else None,
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        """A CSV row for each period."""
        columns, measures = self.columns(), measures_cell(self.result.market.measures)
        for n in range(len(PERIODS)):
            cells = {key: values[n] for key, values in columns.items()}
            yield {"date": self.result.day, **cells, **measures, "note": DELTA_NOTE.en}

    def columns(self) -> dict[str, Any]:
        """The 24 values of each hourly quantity."""
        result = self.result
        columns: dict[str, Any] = {
            "period": PERIODS,
            "demand_mw": result.market.demand_mw,
            "thermal_mw": result.thermal_mw,
            "unserved_mw": result.unserved_mw,
            "mpo_cop_mwh": result.mpo_cop_mwh,
        }
        if self.without:
            columns["without_what_if_cop_mwh"] = self.without.mpo_cop_mwh
        if self.xm:
            columns["xm_mpo_cop_mwh"] = self.xm.published_cop_mwh
            columns["xm_delta_cop_mwh"] = self.xm.delta_cop_mwh
        return columns | {"marginal_resource": result.marginal}
