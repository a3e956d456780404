"""An energy study's inputs in full, for a workbook."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from cnd_cli.energy.chains import factor_mw_m3s
from cnd_cli.energy.tables import StudyTables
from cnd_cli.publish.blocks import Table, Value
from cnd_cli.translation.messages import Figure, as_text, tr, trc
from cnd_cli.translation.text import Text


def input_tables(tables: StudyTables) -> Iterator[Table]:
    """One with no rows is left out."""
    plant, reservoir, fuel, since = tr("Plant"), trc("by name", "Reservoir"), tr("Fuel"), tr("From")
    contents: dict[Text, tuple[Sequence[Text | str], Sequence[Sequence[Value]]]] = {
        tr("Starting level"): (
            (reservoir, plant, tr("Volume (GWh)"), tr("Capacity (GWh)")),
            [
                (row.reservoir, row.plant, Figure(row.volume_gwh, 1), Figure(row.capacity_gwh, 1))
                for row in tables.reserves
            ],
        ),
        tr("Operating levels"): (
            (reservoir, tr("Month"), tr("Minimum (%)"), tr("Alert (%)"), tr("Maximum (%)")),
            [
                (
                    row.reservoir,
                    Figure(row.month, 0),
                    *_figures(row.min_pct, row.alert_pct, row.max_pct),
                )
                for row in tables.levels
            ],
        ),
        tr("Hydro plants"): (
            (plant, "CEN (MW)", "ICP (%)", tr("Factor (MW per m³/s)"), tr("Next plant downstream")),
            [
                (p.plant, *_figures(p.cen_mw, p.icp_pct), Figure(factor_mw_m3s(p), 4), p.downstream)
                for p in tables.hydro
            ],
        ),
        tr("Thermal plants"): (
            (
                *(plant, fuel, "CEN (MW)", "ICP (%)", tr("Heat rate (MBTU/MWh)")),
                *(tr("Other costs (COP/kWh)"), tr("Minimum (MW)"), since, tr("To")),
            ),
            [
                (
                    *(p.resource, p.fuel),
                    *_figures(p.cen_mw, p.icp_pct, p.heat_rate_mbtu_mwh, p.other_cop_kwh, p.min_mw),
                    *(p.first_day, p.last_day),
                )
                for p in tables.thermal
            ],
        ),
        tr("Fuels"): (
            (fuel, since, tr("Price (COP/MBTU)"), tr("Limit (GBTU a day)")),
            [
                (r.fuel, r.first_day, *_figures(r.price_cop_mbtu, r.max_gbtu_day))
                for r in tables.fuels
            ],
        ),
        tr("Scheduled maintenance"): (
            (plant, since, tr("To"), "MW"),
            [
                (row.resource, as_text(row.start), as_text(row.end), Figure(row.out_mw, 1))
                for row in tables.maintenance
            ],
        ),
    }
    yield from (
        Table.of(title, headers, rows) for title, (headers, rows) in contents.items() if rows
    )


def _figures(*values: Decimal | None) -> list[Figure]:
    return [Figure(value, 2) for value in values]
