"""Forced generation of the plants that receive the gas (art. 2 of both versions)."""

from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.catalogue.measures.gas import FORCED_GENERATION, ForcedGeneration
from cnd_cli.core.catalogue.measures.settlement import IDEAL_GENERATION
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO, to_centavo
from cnd_cli.core.schema import Source
from cnd_cli.core.trace import Step
from cnd_cli.core.units import KWH_PER_MWH
from cnd_cli.measures.gas.version import Version
from cnd_cli.measures.inputs import by_plant, row_for
from cnd_cli.measures.results import figure, hour_step
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted


@dataclass(frozen=True)
class ForcedHour:
    resource: str
    period: int
    forced_mwh: Decimal
    in_merit_mwh: Decimal
    out_of_merit_mwh: Decimal
    # None in an hour with nothing in merit.
    refund_cop_kwh: Decimal | None
    refund_cop: Decimal
    step: Step

    @property
    def source(self) -> Source | None:
        return self.step.source


def refund_cop_kwh(mpo: Decimal, scarcity: Decimal, reconciliation: Decimal) -> Decimal:
    """What the market pays above the reconciliation price (art. 2.c)."""
    return max(ZERO, min(mpo, scarcity) - reconciliation)


def forced_hour(row: ForcedGeneration, ideal_mwh: Decimal, version: Version) -> ForcedHour:
    """The part in merit is the real generation that the ideal dispatch also holds."""
    in_merit = min(row.forced_mwh, ideal_mwh)
    says = tr(
        "{in_merit} of {forced} MWh in merit",
        in_merit=figure(in_merit),
        forced=figure(row.forced_mwh),
    )
    rate, refund = None, ZERO
    if in_merit:
        cost = _reconciliation_cop_kwh(row, version)
        rate = refund_cop_kwh(row.mpo_cop_kwh, row.scarcity_cop_kwh, cost)
        refund = in_merit * KWH_PER_MWH * rate
        says = tr(
            "{says} × max(0, min({mpo}, {scarcity}) - {cost}) COP/kWh = {refund} COP",
            says=says,
            mpo=figure(row.mpo_cop_kwh),
            scarcity=figure(row.scarcity_cop_kwh),
            cost=figure(cost),
            refund=figure(to_centavo(refund)),
        )
    return ForcedHour(
        row.resource,
        row.period,
        row.forced_mwh,
        in_merit,
        row.forced_mwh - in_merit,
        rate,
        to_centavo(refund),
        hour_step(row.resource, row.period, says, row.source),
    )


def forced_hours(data: Dataset, version: Version) -> tuple[ForcedHour, ...]:
    forced = by_plant(data.on(FORCED_GENERATION, version.day))
    ideal = by_plant(data.on(IDEAL_GENERATION, version.day)) if forced else {}
    why = tr("its part in merit on {day} depends on it (0 if it had none)", day=version.day)
    hours = []
    for rows in forced.values():
        ideal_mwh = {r.period: r.energy_mwh for r in row_for(rows[0], ideal, IDEAL_GENERATION, why)}
        for row in sorted(rows, key=lambda row: row.period):
            hours.append(forced_hour(row, ideal_mwh.get(row.period, ZERO), version))
    return tuple(hours)


def _reconciliation_cop_kwh(row: ForcedGeneration, version: Version) -> Decimal:
    if not version.has("refund_excludes_start_stop"):
        return row.reconciliation_cop_kwh
    if row.start_stop_cop_kwh is None:
        raise MissingDataError(
            "{source}: {resource} has no Arranque_Parada_COP_kWh, which {article} takes out of the "
            "reconciliation price. Give it, or 0.",
            source=row.source,
            resource=quoted(row.resource),
            article=version.article("2.c"),
        )
    if row.start_stop_cop_kwh > row.reconciliation_cop_kwh:
        raise InputError(
            "{source}: Arranque_Parada_COP_kWh is {start_stop}, above the reconciliation price of "
            "{reconciliation} that includes it. Mend either.",
            source=row.source,
            start_stop=row.start_stop_cop_kwh,
            reconciliation=row.reconciliation_cop_kwh,
        )
    return row.reconciliation_cop_kwh - row.start_stop_cop_kwh
