"""The energy that rationed gas would have generated (art. 1 of both versions)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.catalogue.measures.gas import RATIONED_GAS, Obligation, RationedGas
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO, share_out, total
from cnd_cli.core.schema import Source
from cnd_cli.core.trace import Step
from cnd_cli.measures.gas.plants import Declarations
from cnd_cli.measures.gas.version import Version
from cnd_cli.measures.inputs import by_plant
from cnd_cli.measures.results import WATT_HOUR, figure
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import quoted


@dataclass(frozen=True)
class Egr:
    resource: str
    gas_mbtu: Decimal
    heat_rate_mbtu_mwh: Decimal
    egr_mwh: Decimal
    step: Step

    @property
    def source(self) -> Source | None:
        return self.step.source


@dataclass(frozen=True)
class AssignmentRelief:
    resource: str
    scarcity_cop_kwh: Decimal | None
    odef_mwh: Decimal
    discount_mwh: Decimal
    odefr_mwh: Decimal
    step: Step


def equivalent_energy(hours: Sequence[RationedGas], plants: Declarations) -> Egr:
    """EGR = Σ GR / Eficiencia."""
    for row in hours:
        if row.gas_mbtu < 0:
            raise InputError(
                "{source}: Gas_MBTU is {gas}, and cannot be negative.",
                source=row.source,
                gas=row.gas_mbtu,
            )
    first = hours[0]
    heat_rate, source = plants.heat_rate_mbtu_mwh(first, tr("its EGR needs its efficiency"))
    gas_mbtu = total(row.gas_mbtu for row in hours)
    egr_mwh = gas_mbtu / heat_rate
    step = Step(
        tr(
            "EGR = {gas} MBTU in {count} h / {heat_rate} = {egr} MWh",
            gas=figure(gas_mbtu),
            count=len(hours),
            heat_rate=figure(heat_rate),
            egr=figure(egr_mwh),
        ),
        (Step(tr("efficiency {heat_rate} MBTU/MWh", heat_rate=figure(heat_rate)), source=source),),
        source=first.source,
    )
    return Egr(first.resource, gas_mbtu, heat_rate, egr_mwh, step)


def rationing_ended(version: Version) -> bool:
    """Article 1 stops with the ministry's rationing, though the other articles go on (par. 1)."""
    return version.in_force and version.day > version.date_of("rationing_last_day")


def rationed_energy(data: Dataset, version: Version) -> tuple[Egr, ...]:
    rationed = {} if rationing_ended(version) else by_plant(data.on(RATIONED_GAS, version.day))
    plants = Declarations(data, version.day)
    return tuple(equivalent_energy(hours, plants) for hours in rationed.values())


def reduced_obligation_mwh(odef_mwh: Decimal, relief_mwh: Decimal) -> Decimal:
    """ODEFR = max(0, ODEF - EGR). Article 2.e of 2025 has the same form, with MRECO."""
    return max(ZERO, odef_mwh - relief_mwh)


def split_over_scarcity_prices(
    assignments: Sequence[Obligation], egr_mwh: Decimal
) -> list[AssignmentRelief]:
    """One plant's discount, in proportion to its assignments (CREG 101 083/2025 art. 1 par. 2)."""
    for row in assignments:
        if row.scarcity_cop_kwh is None and len(assignments) > 1:
            raise MissingDataError(
                "{source}: {resource} has several obligations on {day}, and this one has no "
                "Precio_Escasez_COP_kWh. Give it, so that the EGR can be split.",
                source=row.source,
                resource=quoted(row.resource),
                day=row.day,
            )
    rows = sorted(assignments, key=lambda row: row.scarcity_cop_kwh or ZERO)
    odef_mwh = total(row.odef_mwh for row in rows)
    discount_mwh = min(egr_mwh, odef_mwh)
    weights = {f"{n:04}": row.odef_mwh for n, row in enumerate(rows)}
    parts = share_out(discount_mwh, weights, WATT_HOUR).values()

    def relief(row: Obligation, part: Decimal) -> AssignmentRelief:
        figures = map(figure, (discount_mwh, row.odef_mwh, odef_mwh, part))
        step = Step(formula("{}: {} × {} / {} = {} MWh", row.resource, *figures), source=row.source)
        odefr_mwh = reduced_obligation_mwh(row.odef_mwh, part)
        return AssignmentRelief(
            row.resource, row.scarcity_cop_kwh, row.odef_mwh, part, odefr_mwh, step
        )

    return list(map(relief, rows, parts))
