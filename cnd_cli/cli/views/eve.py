"""The EVE ledger on a terminal."""

from collections import Counter
from dataclasses import dataclass

from cnd_cli.cli.screen import Screen
from cnd_cli.cli.views.dispatch import draw_measures
from cnd_cli.storage.eve import EveStatement
from cnd_cli.storage.eve.ledger import ORIGINS
from cnd_cli.storage.eve.net import NetStored, ResourceBalance
from cnd_cli.translation.messages import Figure, month_text, tr


@dataclass(frozen=True)
class EveView:
    result: EveStatement
    # The same ledger with no what-if, where one was asked for.
    without: EveStatement | None
    entries: bool

    def draw(self, screen: Screen) -> None:
        result = self.result
        screen.heading(
            tr(
                "Cantidad Neta Embalsada through {day}: {net} GWh",
                day=result.net.through,
                net=Figure(result.net.net_gwh),
            )
        )
        draw_measures(screen, result.measures)
        if not result.commitments:
            screen.line(tr("No energy has been stored."))
            return
        self._draw_balances(screen)
        if self.entries:
            self._draw_entries(screen)
        if result.months:
            self._draw_months(screen)
        if self.without:
            screen.line()
            screen.line(
                tr(
                    "Without the what-if: {net} GWh net, and a ΔPEVE of {cop} COP.",
                    net=Figure(self.without.net.net_gwh),
                    cop=Figure(self.without.delta_peve_cop, 2),
                )
            )

    def _draw_balances(self, screen: Screen) -> None:
        net = self.result.net
        balances: list[tuple[str, ResourceBalance | NetStored]] = [
            (r.name, r) for r in net.resources
        ]
        screen.line()
        energies = [tr("Stored GWh"), tr("Delivered GWh"), tr("Net GWh"), tr("Equivalent GWh")]
        screen.table(
            [tr("Resource"), *energies],
            (
                [name, *map(Figure, (b.stored_gwh, b.delivered_gwh, b.net_gwh, b.equivalent_gwh))]
                for name, b in [*balances, ("SIN", net)]
            ),
        )
        days = Counter(origin for _, origin in {(c.day, c.origin) for c in self.result.commitments})
        counts = tr(
            "Days with storage: {sent} sent, {recorded} recorded, {computed} computed.",
            **{origin: days[origin] for origin in ORIGINS},
        )
        screen.line(counts, "dim")

    def _draw_entries(self, screen: Screen) -> None:
        screen.line()
        screen.table(
            [tr("Stored on"), tr("Resource"), "GWh", tr("Offer COP/MWh"), tr("Origin")],
            (
                [
                    c.day,
                    c.resource,
                    Figure(c.stored_gwh, 6),
                    Figure(c.offer_cop_mwh, 0),
                    ORIGINS[c.origin],
                ]
                for c in self.result.commitments
            ),
        )
        if self.result.settlements:
            screen.line()
            screen.table(
                [tr("Delivered on"), tr("Resource"), "GWh", "COP/kWh", "ΔPEVE COP"],
                (
                    [
                        s.delivery.day,
                        s.delivery.resource,
                        Figure(s.delivery.delivered_gwh, 6),
                        Figure(s.delivery.price_cop_kwh, 2),
                        Figure(s.delta_peve_cop, 2),
                    ]
                    for s in self.result.settlements
                ),
            )

    def _draw_months(self, screen: Screen) -> None:
        result = self.result
        screen.line()
        screen.heading(tr("ΔPEVE: {cop} COP", cop=Figure(result.delta_peve_cop, 2)))
        screen.table(
            [tr("Month"), "ΔPEVE COP", tr("Allocated COP"), "COP/kWh", tr("Carried on COP")],
            (
                [
                    month_text(month.month),
                    Figure(month.delta_peve_cop, 2),
                    Figure(month.allocated_cop, 2),
                    Figure(month.unit_cop_kwh),
                    Figure(month.carried_out_cop, 2),
                ]
                for month in result.months
            ),
        )
        screen.line(tr("Above zero demand pays; below zero the restrictions are relieved."), "dim")
