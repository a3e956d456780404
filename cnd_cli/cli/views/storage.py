"""A day's maximum storage on a terminal: the daily report's blocks, and any what-if."""

from dataclasses import replace

from cnd_cli.cli.views.dispatch import measures_applied
from cnd_cli.core.money import mean
from cnd_cli.dispatch.predispatch import DELTA_NOTE
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, Row, Table, Tone
from cnd_cli.publish.documents.names import ITEM
from cnd_cli.publish.documents.parts import storage_tables
from cnd_cli.storage.eve import DailyStorage
from cnd_cli.storage.maximum import MaximumStorage
from cnd_cli.storage.maximum.result import ORDER_NOTE
from cnd_cli.translation.messages import Figure, tr


def storage_blocks(result: DailyStorage, without: MaximumStorage | None) -> Blocks:
    """`without` is the same day with no what-if, where one was asked for."""
    storage, net = result.storage, result.net
    yield Heading(
        tr(
            "Cantidad Máxima a Embalsar for {day}{what_if}: {gwh} GWh",
            day=storage.day,
            what_if="" if storage.risk_period or storage.rationing else tr(" (what-if)"),
            gwh=Figure(storage.max_storage_gwh),
        )
    )
    yield from measures_applied(storage.measures)
    if storage.rationing:
        yield tr("Programmed rationing is in force, so no storage is ordered.")
    else:
        tone = Tone.PLAIN if storage.reached else Tone.ALARM
        yield Paragraph(storage_tables.storage_sentence(storage), tone)
        yield _compared(storage, without) if without else storage_tables.storage_table(storage)
    yield from _resources(storage)
    yield tr(
        "Cantidad Neta Embalsada through {day}: {net} GWh, equivalent to {equivalent} GWh.",
        day=net.through,
        net=Figure(net.net_gwh),
        equivalent=Figure(net.equivalent_gwh),
    )
    if without:
        yield Paragraph(DELTA_NOTE, Tone.NOTE)
    if storage.resources:
        yield Paragraph(ORDER_NOTE, Tone.NOTE)


def _compared(storage: MaximumStorage, without: MaximumStorage) -> Table:
    def side(case: MaximumStorage) -> Table:
        base = case.selection.base if case.selection else None
        mpo_cop_mwh = mean(base.mpo_cop_mwh) if base else None
        more = {
            tr("Shortfall (GWh)"): Figure(case.shortfall_gwh),
            tr("Mean MPO with no storage (COP/MWh)"): Figure(mpo_cop_mwh, 2),
            tr("Cost with no storage (COP)"): Figure(base.cost_cop if base else None, 0),
        }
        table = storage_tables.storage_table(case)
        rows = (*table.rows, *map(Row, more.items()))
        return replace(table, headers=(ITEM, tr("With what-if")), rows=rows)

    return side(storage).with_column(2, tr("Without"), side(without).column(1))


def _resources(storage: MaximumStorage) -> Blocks:
    if stores := storage_tables.storing(storage):
        table = storage_tables.resources_table(storage)
        table = table.with_column(4, tr("Case"), (r.conversion.case for r in stores))
        yield table.with_column(3, tr("Withheld (GWh)"), (Figure(r.withheld_gwh) for r in stores))
    for r in storage.resources:
        if r.withheld_gwh < 0:
            yield tr(
                "{name} generates {more} GWh more. What is stored is net of it.",
                name=r.name,
                more=Figure(-r.withheld_gwh),
            )
        if r.displaced_gwh:
            yield tr(
                "{name} generates {less} GWh less. Not selected, it sells no EVE.",
                name=r.name,
                less=Figure(r.displaced_gwh),
            )
