"""Maximum storage and net stored energy, as tables."""

from typing import Any

from cnd_cli.publish.blocks import Block, Paragraph, Row, Table
from cnd_cli.publish.documents.figures import figures, gwh
from cnd_cli.publish.documents.names import ITEM, TOTAL, VALUE
from cnd_cli.publish.documents.parts.check_tables import item
from cnd_cli.storage.eve.net import NetStored
from cnd_cli.storage.maximum import MaximumStorage, ResourceStorage
from cnd_cli.translation.messages import Figure, tr
from cnd_cli.translation.text import Text

_RESOURCE = tr("Resource")
_EQUIVALENT = tr("SIN equivalent (GWh)")


def storage_sentence(storage: MaximumStorage) -> Text:
    values: dict[str, Any] = {
        "total": gwh(storage.total_gwh),
        "withheld": gwh(storage.max_storage_gwh),
        "equivalent": gwh(storage.equivalent_gwh),
    }
    if not storage.reached:
        return tr(
            "Withholding all that can be withheld, {withheld} ({equivalent} for the SIN), leaves "
            "the ideal pre-dispatch {short} short of the total thermal generation of {total}.",
            short=gwh(storage.shortfall_gwh),
            **values,
        )
    if not storage.max_storage_gwh:
        return tr(
            "The ideal pre-dispatch already reaches the total thermal generation of {total}, so "
            "nothing is stored.",
            **values,
        )
    return tr(
        "To reach the total thermal generation of {total}, hydro resources withhold {withheld}, "
        "which is {equivalent} of equivalent energy for the SIN.",
        **values,
    )


def storage_blocks(storage: MaximumStorage) -> tuple[Block, ...]:
    resources = [resources_table(storage)] if storing(storage) else []
    return (storage_table(storage), *resources, *map(Paragraph, storage.measures))


def storage_table(storage: MaximumStorage) -> Table:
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
    return Table(title, (ITEM, VALUE), rows, sheet=tr("Storage"))


def storing(storage: MaximumStorage) -> list[ResourceStorage]:
    return [r for r in storage.resources if r.selected or r.stored_gwh]


def resources_table(storage: MaximumStorage) -> Table:
    rows = []
    for r in storing(storage):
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
