"""A pre-dispatch on the screen."""

from collections.abc import Iterable
from decimal import Decimal

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.units import MWH_PER_GWH
from cnd_cli.dispatch.predispatch import DELTA_NOTE, Predispatch
from cnd_cli.dispatch.published import UNTRIED_NOTE
from cnd_cli.dispatch.result import DispatchResult
from cnd_cli.publish.blocks import (
    Blocks,
    Heading,
    Paragraph,
    Table,
    Tone,
    Value,
)
from cnd_cli.translation.messages import Figure, formula, tr, trc
from cnd_cli.translation.text import Text

_HEADERS: dict[str, Text | str] = {
    "period": tr("Period"),
    "demand_mw": tr("Demand MW"),
    "thermal_mw": tr("Thermal MW"),
    "unserved_mw": tr("Unserved MW"),
    "mpo_cop_mwh": "MPO",
    "without_what_if_cop_mwh": tr("Without what-if"),
    "xm_mpo_cop_mwh": tr("XM's MPO"),
    "xm_delta_cop_mwh": tr("XM's Delta"),
    "marginal_resource": "Marginal",
}


def measures_applied(measures: Iterable[Text]) -> Blocks:
    for measure in measures:
        yield Paragraph(tr("Measure applied: {measure}", measure=measure), Tone.WARNING)


def dispatch_blocks(found: DispatchResult) -> Blocks:
    yield Heading(tr("Ideal pre-dispatch of {day}, prices in COP/MWh", day=found.result.day))
    yield from measures_applied(found.result.market.measures)
    columns = found.columns()
    for optional in ("unserved_mw", "xm_delta_cop_mwh"):
        if not any(columns.get(optional, ())):
            columns.pop(optional, None)
    hours = zip(*columns.values(), strict=True)
    rows = ([Figure(c, 0) if isinstance(c, Decimal) else c for c in hour] for hour in hours)
    yield Table.of(None, [_HEADERS[key] for key in columns], rows)
    yield from _resources(found.result)
    yield from _closing(found)
    yield Paragraph(DELTA_NOTE, Tone.NOTE)


def _resources(result: Predispatch) -> Blocks:
    rows: list[list[Value]] = [
        [
            offer.resource,
            trc("offer", "thermal") if offer.thermal else "",
            Figure(offer.offer_cop_mwh, 0),
            Figure(result.energy_mwh(offer.resource) / MWH_PER_GWH),
        ]
        for offer in result.running
    ]
    if unpriced_mwh := sum(result.unpriced_mw):
        rows.insert(0, [tr("(units with no price)"), "", None, Figure(unpriced_mwh / MWH_PER_GWH)])
    yield Table.of(None, [tr("Resource"), tr("Type"), tr("Offer"), "GWh"], rows)


def _totals(result: Predispatch) -> Text:
    return tr(
        "Thermal {thermal} GWh. Cost {cost} COP, of which starts {start_stop}.",
        thermal=Figure(result.thermal_gwh),
        cost=Figure(result.cost_cop, 0),
        start_stop=Figure(result.start_stop_cop, 0),
    )


def _closing(found: DispatchResult) -> Blocks:
    yield Heading(_totals(found.result))
    if found.without:
        yield tr("Without the what-if: {totals}", totals=_totals(found.without))
    if xm := found.xm:
        mean, pbp = (
            trc("level", "unknown") if pct is None else formula("{} %", Figure(pct, 2))
            for pct in (xm.mean_error_pct, xm.pbp_error_pct)
        )
        file = tr("{file}, without the what-if", file=xm.file) if found.without else xm.file
        yield tr(
            "Against {file}: {exact} of {count} periods exact, mean error {mean}, PBP error {pbp}.",
            file=file,
            exact=xm.exact_periods,
            count=len(PERIODS),
            mean=mean,
            pbp=pbp,
        )
    if (thermal := found.xm_thermal) and thermal.thermal_gwh is not None:
        yield tr(
            "Thermal in {file}: {thermal} GWh.",
            file=thermal.file,
            thermal=Figure(thermal.thermal_gwh),
        )
        yield Paragraph(UNTRIED_NOTE, Tone.NOTE)
