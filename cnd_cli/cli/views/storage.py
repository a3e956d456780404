"""A day's maximum storage on a terminal."""

from dataclasses import dataclass

from cnd_cli.cli.screen import Screen
from cnd_cli.cli.views.dispatch import draw_measures
from cnd_cli.core.money import ZERO
from cnd_cli.dispatch.predispatch import DELTA_NOTE
from cnd_cli.storage.eve import DailyStorage
from cnd_cli.storage.maximum import MaximumStorage
from cnd_cli.storage.maximum.result import ORDER_NOTE
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class StorageView:
    result: DailyStorage
    # The same day with no what-if, where one was asked for.
    without: MaximumStorage | None

    def draw(self, screen: Screen) -> None:
        storage, net = self.result.storage, self.result.net
        what_if = "" if storage.risk_period or storage.rationing else tr(" (what-if)")
        screen.heading(
            tr(
                "Cantidad Máxima a Embalsar for {day}{what_if}: {gwh} GWh",
                day=storage.day,
                what_if=what_if,
                gwh=Figure(storage.max_storage_gwh),
            )
        )
        draw_measures(screen, storage.measures)
        if storage.rationing:
            screen.line(tr("Programmed rationing is in force, so no storage is ordered."))
        else:
            screen.line()
            self._draw_figures(screen)
        if storage.resources:
            screen.line()
            self._draw_resources(screen)
        screen.line()
        screen.line(
            tr(
                "Cantidad Neta Embalsada through {day}: {net} GWh, equivalent to {equivalent} GWh.",
                day=net.through,
                net=Figure(net.net_gwh),
                equivalent=Figure(net.equivalent_gwh),
            )
        )
        if self.without:
            screen.line(DELTA_NOTE, "dim")
        if storage.resources:
            screen.line(ORDER_NOTE, "dim")

    def _draw_figures(self, screen: Screen) -> None:
        cases = [self._figures(s) for s in (self.result.storage, self.without) if s]
        headers = [tr("With what-if"), tr("Without")] if self.without else [tr("Value")]
        screen.table(
            [tr("Figure"), *headers],
            ([label, *(case[label] for case in cases)] for label in cases[0]),
        )

    def _figures(self, storage: MaximumStorage) -> dict[Text, Figure]:
        figures = {
            tr("Generación Térmica Total, GWh"): Figure(storage.total_gwh),
            tr("Thermal with no storage, GWh"): Figure(storage.base_thermal_gwh),
            tr("Thermal with storage, GWh"): Figure(storage.thermal_gwh),
            tr("Shortfall, GWh"): Figure(storage.shortfall_gwh),
            tr("Overshoot of whole plants, GWh"): Figure(storage.overshoot_gwh),
            tr("Maximum storage, GWh"): Figure(storage.max_storage_gwh),
            tr("Equivalent for the SIN, GWh"): Figure(storage.equivalent_gwh),
            tr("Adjusted offer price, COP/MWh"): Figure(storage.adjusted_offer_cop_mwh, 2),
        }
        if self.without and storage.selection:
            base = storage.selection.base
            mean_cop_mwh = sum(base.mpo_cop_mwh, ZERO) / len(base.mpo_cop_mwh)
            figures[tr("Mean MPO with no storage, COP/MWh")] = Figure(mean_cop_mwh, 2)
            figures[tr("Cost with no storage, COP")] = Figure(base.cost_cop, 0)
        return figures

    def _draw_resources(self, screen: Screen) -> None:
        energies = [tr("Remaining"), tr("Withheld"), tr("Stored")]
        screen.table(
            [tr("Resource"), tr("Selected"), *energies, tr("Case"), "Mm³", tr("Equivalent")],
            (
                [
                    r.name,
                    tr("yes") if r.selected else tr("no"),
                    *map(Figure, (r.remaining_gwh, r.withheld_gwh, r.stored_gwh)),
                    r.conversion.case,
                    *map(Figure, (r.water_mm3, r.equivalent_gwh)),
                ]
                for r in self.result.storage.resources
            ),
        )
        takes_up = any(resource.withheld_gwh < 0 for resource in self.result.storage.resources)
        more = tr("A negative Withheld is more generation; Stored is net of it.")
        screen.line(joined([tr("Energy in GWh."), more if takes_up else None]), "dim")
        for r in self.result.storage.resources:
            if r.displaced_gwh:
                screen.line(
                    tr(
                        "{name} generates {less} GWh less. Not selected, it sells no EVE.",
                        name=r.name,
                        less=Figure(r.displaced_gwh),
                    )
                )
