"""A day's maximum storage on a terminal."""

from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from cnd_cli.cli.views.dispatch import draw_measures, shown
from cnd_cli.core.text import number
from cnd_cli.dispatch.predispatch import DELTA_NOTE
from cnd_cli.storage.eve import DailyStorage
from cnd_cli.storage.maximum import MaximumStorage
from cnd_cli.storage.maximum.quantity import ORDER_NOTE

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen


@dataclass(frozen=True)
class StorageView:
    result: DailyStorage
    # The same day with no what-if, where one was asked for.
    without: MaximumStorage | None

    def draw(self, screen: "Screen") -> None:
        storage, net = self.result.storage, self.result.net
        what_if = "" if storage.risk_period or storage.rationing else " (what-if)"
        screen.heading(
            f"Cantidad Máxima a Embalsar for {storage.day}{what_if}: "
            f"{number(storage.max_storage_gwh)} GWh"
        )
        draw_measures(screen, storage.measures)
        if storage.rationing:
            screen.line("Programmed rationing is in force, so no storage is ordered.")
        else:
            screen.line()
            self._draw_figures(screen)
        if storage.resources:
            screen.line()
            self._draw_resources(screen)
        screen.line()
        screen.line(
            f"Cantidad Neta Embalsada through {net.through}: {number(net.net_gwh)} GWh, "
            f"equivalent to {number(net.equivalent_gwh)} GWh."
        )
        if self.without:
            screen.line(DELTA_NOTE.en, "dim")
        if storage.resources:
            screen.line(ORDER_NOTE.en, "dim")

    def _draw_figures(self, screen: "Screen") -> None:
        cases = [self._figures(s) for s in (self.result.storage, self.without) if s]
        headers = ["Figure", "With what-if", "Without"] if self.without else ["Figure", "Value"]
        screen.table(headers, ([label, *(case[label] for case in cases)] for label in cases[0]))

    def _figures(self, storage: MaximumStorage) -> dict[str, object]:
        figures = {
            "Generación Térmica Total, GWh": shown(storage.total_gwh),
            "Thermal with no storage, GWh": shown(storage.base_thermal_gwh),
            "Thermal with storage, GWh": shown(storage.thermal_gwh),
            "Shortfall, GWh": shown(storage.shortfall_gwh),
            "Overshoot of whole plants, GWh": shown(storage.overshoot_gwh),
            "Maximum storage, GWh": shown(storage.max_storage_gwh),
            "Equivalent for the SIN, GWh": shown(storage.equivalent_gwh),
            "Adjusted offer price, COP/MWh": shown(storage.adjusted_offer_cop_mwh, 2),
        }
        if self.without and storage.selection:
            base = storage.selection.base
            mean_cop_mwh = sum(base.mpo_cop_mwh, Decimal(0)) / len(base.mpo_cop_mwh)
            figures["Mean MPO with no storage, COP/MWh"] = shown(mean_cop_mwh, 2)
            figures["Cost with no storage, COP"] = shown(base.cost_cop, 0)
        return figures

    def _draw_resources(self, screen: "Screen") -> None:
        screen.table(
            [
                "Resource",
                "Selected",
                "Remaining",
                "Withheld",
                "Stored",
                "Case",
                "Mm³",
                "Equivalent",
            ],
            (
                [
                    r.name,
                    "yes" if r.selected else "no",
                    *map(shown, (r.remaining_gwh, r.withheld_gwh, r.stored_gwh)),
                    r.conversion.case,
                    *map(shown, (r.water_mm3, r.equivalent_gwh)),
                ]
                for r in self.result.storage.resources
            ),
        )
        takes_up = any(resource.withheld_gwh < 0 for resource in self.result.storage.resources)
        more = " A negative Withheld is more generation; Stored is net of it." if takes_up else ""
        screen.line(f"Energy in GWh.{more}", "dim")
        for r in self.result.storage.resources:
            if r.displaced_gwh:
                less = number(r.displaced_gwh)
                screen.line(f"{r.name} generates {less} GWh less. Not selected, it sells no EVE.")
