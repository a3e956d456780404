"""Maximum storage and net stored energy, as tables."""

from collections.abc import Iterable

from cnd_cli.publish.blocks import Block, Paragraph, Row, Table
from cnd_cli.publish.documents.figures import figures
from cnd_cli.publish.documents.names import ITEM, TOTAL, VALUE
from cnd_cli.publish.documents.parts.check_tables import item
from cnd_cli.storage.eve.net import NetStored
from cnd_cli.storage.maximum import MaximumStorage, ResourceStorage
from cnd_cli.translation.messages import Figure, tr

_RESOURCE = tr("Resource")
_EQUIVALENT = tr("SIN equivalent (GWh)")


def storage_blocks(storage: MaximumStorage) -> tuple[Block, ...]:
    rows = (
        item(tr("Total thermal generation (GWh)"), Figure(storage.total_gwh)),
        item(tr("Thermal with no storage (GWh)"), Figure(storage.base_thermal_gwh)),
        item(tr("Thermal with storage (GWh)"), Figure(storage.thermal_gwh)),
        item(tr("Overshoot, as plants are selected whole (GWh)"), Figure(storage.overshoot_gwh)),
        item(tr("Adjusted offer price (COP/MWh)"), Figure(storage.adjusted_offer_cop_mwh, 2)),
        item(tr("Hydro generation withheld (GWh)"), Figure(storage.max_storage_gwh)),
        item(
            tr("Maximum storage, SIN equivalent (GWh)"),
            Figure(storage.equivalent_gwh),
            stressed=True,
        ),
    )
    title = tr("Ideal pre-dispatch of {day}", day=storage.day)
    summary = Table(title, (ITEM, VALUE), rows, sheet=tr("Storage"))
    stores = [r for r in storage.resources if r.selected or r.stored_gwh]
    resources = [_resources_table(storage, stores)] if stores else []
    return (summary, *resources, *map(Paragraph, storage.measures))


def _resources_table(storage: MaximumStorage, stores: Iterable[ResourceStorage]) -> Table:
    rows = []
    for r in stores:
        amounts = figures(r.remaining_gwh, r.stored_gwh, r.water_mm3, r.equivalent_gwh)
        rows.append(Row((r.name, Figure(r.offer_cop_mwh, 0), *amounts)))
    total = (TOTAL, "", "", Figure(storage.max_storage_gwh), "", Figure(storage.equivalent_gwh))
    return Table(
        tr("Resources selected, in order"),
        (
            _RESOURCE,
            tr("Offer (COP/MWh)"),
            tr("Remaining (GWh)"),
            tr("To store (GWh)"),
            tr("Water (Mm³)"),
            _EQUIVALENT,
        ),
        (*rows, Row(total, stressed=True)),
        tr("Equivalent energy counts the plants downstream that the same water would run."),
        sheet=tr("Resources"),
    )


def net_block(net: NetStored) -> Block:
    if not net.resources:
        return Paragraph(tr("No stored energy is on record through {day}.", day=net.through))
    rows = [
        Row((r.name, *figures(r.stored_gwh, r.delivered_gwh, r.net_gwh, r.equivalent_gwh)))
        for r in net.resources
    ]
    totals = figures(net.stored_gwh, net.delivered_gwh, net.net_gwh, net.equivalent_gwh)
    return Table(
        tr("Balances through {day}", day=net.through),
        (
            _RESOURCE,
            tr("Stored (GWh)"),
            tr("Delivered (GWh)"),
            tr("Net (GWh)"),
            _EQUIVALENT,
        ),
        (*rows, Row((TOTAL, *totals), stressed=True)),
        sheet=tr("Net stored"),
    )
