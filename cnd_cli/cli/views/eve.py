"""The EVE ledger on a terminal."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cnd_cli.cli.views.dispatch import draw_measures, shown
from cnd_cli.core.text import number
from cnd_cli.storage.eve import EveStatement
from cnd_cli.storage.eve.net import NetStored, ResourceBalance

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen


@dataclass(frozen=True)
class EveView:
    result: EveStatement
    # The same ledger with no what-if, where one was asked for.
    without: EveStatement | None
    entries: bool

    def draw(self, screen: "Screen") -> None:
        result = self.result
        screen.heading(
            f"Cantidad Neta Embalsada through {result.net.through}: "
            f"{number(result.net.net_gwh)} GWh"
        )
        draw_measures(screen, result.measures)
        if not result.commitments:
            screen.line("No energy has been stored.")
            return
        self._draw_balances(screen)
        if self.entries:
            self._draw_entries(screen)
        if result.months:
            self._draw_months(screen)
        if self.without:
            screen.line()
            screen.line(
                f"Without the what-if: {number(self.without.net.net_gwh)} GWh net, and a ΔPEVE of "
                f"{number(self.without.delta_peve_cop, 2)} COP."
            )

    def _draw_balances(self, screen: "Screen") -> None:
        net = self.result.net
        balances: list[tuple[str, ResourceBalance | NetStored]] = [
            (r.name, r) for r in net.resources
        ]
        screen.line()
        screen.table(
            ["Resource", "Stored GWh", "Delivered GWh", "Net GWh", "Equivalent GWh"],
            (
                [name, *map(shown, (b.stored_gwh, b.delivered_gwh, b.net_gwh, b.equivalent_gwh))]
                for name, b in [*balances, ("SIN", net)]
            ),
        )
        days = Counter(origin for _, origin in {(c.day, c.origin) for c in self.result.commitments})
        counts = ", ".join(
            f"{days[origin]} {origin}" for origin in ("sent", "recorded", "computed")
        )
        screen.line(f"Days with storage: {counts}.", "dim")

    def _draw_entries(self, screen: "Screen") -> None:
        screen.line()
        screen.table(
            ["Stored on", "Resource", "GWh", "Offer COP/MWh", "Origin"],
            (
                [
                    c.day,
                    c.resource,
                    number(c.stored_gwh, 6),
                    number(c.offer_cop_mwh, 0),
                    c.origin,
                ]
                for c in self.result.commitments
            ),
        )
        if self.result.settlements:
            screen.line()
            screen.table(
                ["Delivered on", "Resource", "GWh", "COP/kWh", "ΔPEVE COP"],
                (
                    [
                        s.delivery.day,
                        s.delivery.resource,
                        number(s.delivery.delivered_gwh, 6),
                        number(s.delivery.price_cop_kwh, 2),
                        number(s.delta_peve_cop, 2),
                    ]
                    for s in self.result.settlements
                ),
            )

    def _draw_months(self, screen: "Screen") -> None:
        result = self.result
        screen.line()
        screen.heading(f"ΔPEVE: {number(result.delta_peve_cop, 2)} COP")
        screen.table(
            ["Month", "ΔPEVE COP", "Allocated COP", "COP/kWh", "Carried on COP"],
            (
                [
                    f"{month.month:%Y-%m}",
                    shown(month.delta_peve_cop, 2),
                    shown(month.allocated_cop, 2),
                    shown(month.unit_cop_kwh),
                    shown(month.carried_out_cop, 2),
                ]
                for month in result.months
            ),
        )
        screen.line("Above zero demand pays; below zero the restrictions are relieved.", "dim")
