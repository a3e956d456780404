"""What `cnd dispatch` gives: a pre-dispatch, beside XM's and beside the day with no what-if."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.serialise import english
from cnd_cli.dispatch.comparison import PriceComparison
from cnd_cli.dispatch.predispatch import DELTA_NOTE, Predispatch
from cnd_cli.dispatch.published import XmThermal
from cnd_cli.translation.text import Text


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
