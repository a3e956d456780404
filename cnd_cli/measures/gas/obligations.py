"""Each plant's daily obligation, after articles 1 and 2.e."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from cnd_cli.core.catalogue.measures import IDEAL_GENERATION, OBLIGATIONS
from cnd_cli.core.catalogue.measures.gas import Obligation
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import share_out
from cnd_cli.core.text import Text, fold
from cnd_cli.core.trace import Step
from cnd_cli.measures.gas.forced import ForcedHour
from cnd_cli.measures.gas.relief import (
    AssignmentRelief,
    Egr,
    reduced_obligation_mwh,
    split_over_scarcity_prices,
)
from cnd_cli.measures.gas.version import Version
from cnd_cli.measures.inputs import by_plant, last_by_plant, row_for
from cnd_cli.measures.results import WATT_HOUR, ZERO, about, figure, total


@dataclass(frozen=True)
class PlantObligation:
    resource: str
    odef_mwh: Decimal
    egr_mwh: Decimal
    odefr_mwh: Decimal
    mreco_mwh: Decimal
    obligation_mwh: Decimal
    # The rest is None for a plant with no rows of ideal generation.
    ideal_mwh: Decimal | None
    # Ideal generation above the OEF, taken off to offset what other plants were credited.
    balance_mwh: Decimal | None
    counted_mwh: Decimal | None
    deviation_mwh: Decimal | None
    step: Step


@dataclass(frozen=True)
class Obligations:
    plants: tuple[PlantObligation, ...]
    by_scarcity_price: tuple[AssignmentRelief, ...]
    warnings: tuple[Text, ...]


def plant_obligation(
    rows: Sequence[Obligation],
    egr: Egr | None,
    mreco_mwh: Decimal,
    ideal_mwh: Decimal | None,
    version: Version,
) -> PlantObligation:
    """Forced generation out of merit lowers the obligation (2025) or counts toward it (2024)."""
    odef = total(row.odef_mwh for row in rows)
    egr_mwh = egr.egr_mwh if egr else ZERO
    obligation = odefr = reduced_obligation_mwh(odef, egr_mwh)
    counted = ideal_mwh
    steps = []
    if egr:
        says = f"ODEFR = max(0, {figure(odef)} - {figure(egr_mwh)}) = {figure(odefr)} MWh"
        steps.append(Step(says, (egr.step,), version.article(1)))
    if mreco_mwh and version.has("out_of_merit_lowers_obligation"):
        obligation = reduced_obligation_mwh(odefr, mreco_mwh)
        says = f"max(0, {figure(odefr)} - MRECO {figure(mreco_mwh)}) = {figure(obligation)} MWh"
        steps.append(Step(says, article=version.article("2.e")))
    elif mreco_mwh and ideal_mwh is not None:
        counted = ideal_mwh + mreco_mwh
        says = f"{figure(ideal_mwh)} ideal + {figure(mreco_mwh)} out of merit count toward it"
        steps.append(Step(says, article=version.article("2.e")))
    name = rows[0].resource
    return PlantObligation(
        name,
        odef,
        egr_mwh,
        odefr,
        mreco_mwh,
        obligation,
        ideal_mwh,
        None if counted is None else ZERO,
        counted,
        None if counted is None else counted - obligation,
        Step(f"{name} owes {figure(obligation)} MWh", steps, source=rows[0].source),
    )


def keep_balance(plants: Sequence[PlantObligation], article: str) -> list[PlantObligation]:
    """Take what was credited out of merit off the ideal generation above the OEF, pro rata."""
    excess = {p.resource: max(ZERO, (p.ideal_mwh or ZERO) - p.obligation_mwh) for p in plants}
    credited_mwh, excess_mwh = total(p.mreco_mwh for p in plants), total(excess.values())
    taken_mwh = min(credited_mwh, excess_mwh)
    cuts = share_out(taken_mwh, excess, WATT_HOUR)

    def balanced(plant: PlantObligation, cut: Decimal) -> PlantObligation:
        if not cut or plant.counted_mwh is None:
            return plant
        says = (
            f"to keep the balance it gives up {figure(taken_mwh)} × "
            f"{figure(excess[plant.resource])} / {figure(excess_mwh)} = {figure(cut)} MWh of excess"
        )
        return replace(
            plant,
            balance_mwh=cut,
            counted_mwh=plant.counted_mwh - cut,
            deviation_mwh=plant.counted_mwh - cut - plant.obligation_mwh,
            step=replace(plant.step, children=(*plant.step.children, Step(says, article=article))),
        )

    return [balanced(plant, cuts[plant.resource]) for plant in plants]


def obligations(
    data: Dataset, version: Version, rationed: Sequence[Egr], forced: Sequence[ForcedHour]
) -> Obligations:
    owed = by_plant(data.on(OBLIGATIONS, version.day))
    affected: list[Egr | ForcedHour] = [*rationed, *forced]
    for plant in affected:
        why = f"the measure adjusts its obligation of {version.day} (0 if it has none)"
        row_for(plant, owed, OBLIGATIONS, why)
    egr, hours = last_by_plant(rationed), by_plant(forced)
    ideal = by_plant(data.on(IDEAL_GENERATION, version.day))
    plants = [
        plant_obligation(
            rows,
            egr.get(key),
            total(hour.out_of_merit_mwh for hour in hours.get(key, ())),
            total(row.energy_mwh for row in ideal[key]) if key in ideal else None,
            version,
        )
        for key, rows in owed.items()
    ]
    warnings: tuple[Text, ...] = ()
    if not version.has("out_of_merit_lowers_obligation") and any(p.mreco_mwh for p in plants):
        plants = keep_balance(plants, version.article("2.e"))
        unlisted = [rows[0].resource for key, rows in ideal.items() if key not in owed]
        warnings = _balance_warnings(version, plants, unlisted)
    return Obligations(tuple(plants), _split(version, owed, rationed), warnings)


def _split(
    version: Version, owed: Mapping[str, Sequence[Obligation]], rationed: Sequence[Egr]
) -> tuple[AssignmentRelief, ...]:
    if not version.has("splits_over_scarcity_prices"):
        return ()
    return tuple(
        part
        for plant in rationed
        for part in split_over_scarcity_prices(owed[fold(plant.resource)], plant.egr_mwh)
    )


def _balance_warnings(
    version: Version, plants: Sequence[PlantObligation], unlisted: list[str]
) -> tuple[Text, ...]:
    left_mwh = total(plant.mreco_mwh - (plant.balance_mwh or ZERO) for plant in plants)
    return (
        *about(
            version.day,
            "the balance of OEF leaves out these plants, which have no row in obligaciones: {}.",
            "el balance de OEF omite estas plantas, que no tienen fila en obligaciones: {}.",
            unlisted,
        ),
        *about(
            version.day,
            "the plants given have too little ideal generation above their OEF to offset the "
            "credit for forced generation: {} MWh are left.",
            "las plantas dadas no tienen suficiente generación ideal en exceso de sus OEF para "
            "compensar la generación forzada reconocida: quedan {} MWh.",
            [f"{left_mwh:.3f}"] if left_mwh > WATT_HOUR else [],
        ),
    )
