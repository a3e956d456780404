"""A pre-dispatch on the screen."""

from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.text import Text, number
from cnd_cli.dispatch.predispatch import DELTA_NOTE, MWH_PER_GWH
from cnd_cli.dispatch.published import UNTRIED_NOTE
from cnd_cli.dispatch.result import DispatchResult

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen

_HEADERS = {
    "period": "Period",
    "demand_mw": "Demand MW",
    "thermal_mw": "Thermal MW",
    "unserved_mw": "Unserved MW",
    "mpo_cop_mwh": "MPO",
    "without_what_if_cop_mwh": "Without what-if",
    "xm_mpo_cop_mwh": "XM's MPO",
    "xm_delta_cop_mwh": "XM's Delta",
    "marginal_resource": "Marginal",
}


def shown(value: object, places: int = 3) -> object:
    """A table's cell: a decimal is rounded, and anything else stays as it is."""
    return number(value, places) if isinstance(value, Decimal) else value


def draw_measures(screen: "Screen", measures: Iterable[Text]) -> None:
    for measure in measures:
        screen.line(f"Measure applied: {measure.en}", "yellow")


class DispatchView(DispatchResult):
    def draw(self, screen: "Screen") -> None:
        screen.heading(f"Ideal pre-dispatch of {self.result.day}, prices in COP/MWh")
        draw_measures(screen, self.result.market.measures)
        screen.line()
        columns = self.columns()
        for optional in ("unserved_mw", "xm_delta_cop_mwh"):
            if not any(columns.get(optional, ())):
                columns.pop(optional, None)
        hours = zip(*columns.values(), strict=True)
        screen.table(
            [_HEADERS[key] for key in columns], ([shown(c, 0) for c in hour] for hour in hours)
        )
        screen.line()
        self._draw_resources(screen)
        screen.line()
        self._draw_totals(screen)
        screen.line(DELTA_NOTE.en, "dim")

    def _draw_resources(self, screen: "Screen") -> None:
        result = self.result
        rows: list[list[object]] = [
            [
                offer.resource,
                "thermal" if offer.thermal else "",
                number(offer.offer_cop_mwh, 0),
                number(result.energy_mwh(offer.resource) / MWH_PER_GWH),
            ]
            for offer in result.running
        ]
        if unpriced_mwh := sum(result.unpriced_mw):
            rows.insert(0, ["(units with no price)", "", None, number(unpriced_mwh / MWH_PER_GWH)])
        screen.table(["Resource", "Type", "Offer", "GWh"], rows)

    def _draw_totals(self, screen: "Screen") -> None:
        for label, result in (("", self.result), ("Without the what-if: ", self.without)):
            if result:
                screen.heading(
                    f"{label}Thermal {number(result.thermal_gwh)} GWh. Cost "
                    f"{number(result.cost_cop, 0)} COP, of which starts "
                    f"{number(result.start_stop_cop, 0)}."
                )
        if self.xm:
            mean, pbp = (
                "unknown" if pct is None else f"{number(pct, 2)} %"
                for pct in (self.xm.mean_error_pct, self.xm.pbp_error_pct)
            )
            screen.line(
                f"Against {self.xm.file}{', without the what-if' if self.without else ''}: "
                f"{self.xm.exact_periods} of {len(PERIODS)} periods exact, mean error {mean}, "
                f"PBP error {pbp}."
            )
        if self.xm_thermal and self.xm_thermal.thermal_gwh is not None:
            gwh = number(self.xm_thermal.thermal_gwh)
            screen.line(f"Thermal in {self.xm_thermal.file}: {gwh} GWh.")
            screen.line(UNTRIED_NOTE.en, "dim")
