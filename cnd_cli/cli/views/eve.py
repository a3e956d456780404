"""The EVE ledger on a terminal: the daily report's balances, and the money behind them."""

from collections import Counter

from cnd_cli.cli.views.dispatch import measures_applied
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, Table, Tone
from cnd_cli.publish.documents.figures import figures
from cnd_cli.publish.documents.parts.storage_tables import net_block
from cnd_cli.storage.eve import EveStatement
from cnd_cli.storage.eve.ledger import ORIGINS
from cnd_cli.translation.messages import Figure, month_text, tr


def eve_blocks(result: EveStatement, without: EveStatement | None, entries: bool) -> Blocks:
    """`without` is the same ledger with no what-if, where one was asked for."""
    yield Heading(
        tr(
            "Cantidad Neta Embalsada through {day}: {net} GWh",
            day=result.net.through,
            net=Figure(result.net.net_gwh),
        )
    )
    yield from measures_applied(result.measures)
    if not result.commitments:
        yield tr("No energy has been stored.")
        return
    days = Counter(origin for _, origin in {(c.day, c.origin) for c in result.commitments})
    counts = tr(
        "Days with storage: {sent} sent, {recorded} recorded, {computed} computed.",
        **{origin: days[origin] for origin in ORIGINS},
    )
    yield Paragraph(counts, Tone.NOTE)
    yield net_block(result.net)
    if entries:
        yield from _entries(result)
    if result.months:
        yield _months(result)
    if without:
        yield tr(
            "Without the what-if: {net} GWh net, and a ΔPEVE of {cop} COP.",
            net=Figure(without.net.net_gwh),
            cop=Figure(without.delta_peve_cop, 2),
        )


def _entries(result: EveStatement) -> Blocks:
    yield Table.of(
        None,
        (tr("Stored on"), tr("Resource"), "GWh", tr("Offer COP/MWh"), tr("Origin")),
        (
            (
                c.day,
                c.resource,
                Figure(c.stored_gwh, 6),
                Figure(c.offer_cop_mwh, 0),
                ORIGINS[c.origin],
            )
            for c in result.commitments
        ),
    )
    if result.settlements:
        yield Table.of(
            None,
            (tr("Delivered on"), tr("Resource"), "GWh", "COP/kWh", "ΔPEVE COP"),
            (
                (
                    s.delivery.day,
                    s.delivery.resource,
                    Figure(s.delivery.delivered_gwh, 6),
                    *figures(s.delivery.price_cop_kwh, s.delta_peve_cop, places=2),
                )
                for s in result.settlements
            ),
        )


def _months(result: EveStatement) -> Table:
    return Table.of(
        tr("ΔPEVE: {cop} COP", cop=Figure(result.delta_peve_cop, 2)),
        (tr("Month"), "ΔPEVE COP", tr("Allocated COP"), "COP/kWh", tr("Carried on COP")),
        (
            (
                month_text(month.month),
                *figures(month.delta_peve_cop, month.allocated_cop, places=2),
                Figure(month.unit_cop_kwh),
                Figure(month.carried_out_cop, 2),
            )
            for month in result.months
        ),
        tr("Above zero demand pays; below zero the restrictions are relieved."),
    )
