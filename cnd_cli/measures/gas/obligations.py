"""Each plant's daily obligation, after articles 1 and 2.e."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from cnd_cli.core.catalogue.measures.gas import OBLIGATIONS, Obligation
from cnd_cli.core.catalogue.measures.settlement import IDEAL_GENERATION
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import ZERO, share_out, total
from cnd_cli.core.names import fold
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
from cnd_cli.measures.results import WATT_HOUR, figure, naming
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text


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
        says = tr(
            "ODEFR = max(0, {odef} - {egr}) = {odefr} MWh",
            odef=figure(odef),
            egr=figure(egr_mwh),
            odefr=figure(odefr),
        )
        steps.append(Step(says, (egr.step,), version.article(1)))
    if mreco_mwh and version.has("out_of_merit_lowers_obligation"):
        obligation = reduced_obligation_mwh(odefr, mreco_mwh)
        says = tr(
            "max(0, {odefr} - MRECO {mreco}) = {obligation} MWh",
            odefr=figure(odefr),
            mreco=figure(mreco_mwh),
            obligation=figure(obligation),
        )
        steps.append(Step(says, article=version.article("2.e")))
    elif mreco_mwh and ideal_mwh is not None:
        counted = ideal_mwh + mreco_mwh
        says = tr(
            "{ideal} ideal + {mreco} out of merit count toward it",
            ideal=figure(ideal_mwh),
            mreco=figure(mreco_mwh),
        )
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
        Step(
            tr("{name} owes {obligation} MWh", name=name, obligation=figure(obligation)),
            steps,
            source=rows[0].source,
        ),
    )


def keep_balance(plants: Sequence[PlantObligation], article: Text) -> list[PlantObligation]:
    """Take what was credited out of merit off the ideal generation above the OEF, pro rata."""
    excess = {p.resource: max(ZERO, (p.ideal_mwh or ZERO) - p.obligation_mwh) for p in plants}
    credited_mwh, excess_mwh = total(p.mreco_mwh for p in plants), total(excess.values())
    taken_mwh = min(credited_mwh, excess_mwh)
    cuts = share_out(taken_mwh, excess, WATT_HOUR)

    def balanced(plant: PlantObligation, cut: Decimal) -> PlantObligation:
        if not cut or plant.counted_mwh is None:
            return plant
        says = tr(
            "to keep the balance it gives up {taken} × {excess} / {excess_mwh} = {cut} MWh of "
            "excess",
            taken=figure(taken_mwh),
            excess=figure(excess[plant.resource]),
            excess_mwh=figure(excess_mwh),
            cut=figure(cut),
        )
        return replace(
            plant,
            balance_mwh=cut,
            counted_mwh=plant.counted_mwh - cut,
            deviation_mwh=plant.counted_mwh - cut - plant.obligation_mwh,
            step=plant.step.with_children(Step(says, article=article)),
        )

    return [balanced(plant, cuts[plant.resource]) for plant in plants]


def obligations(
    data: Dataset, version: Version, rationed: Sequence[Egr], forced: Sequence[ForcedHour]
) -> Obligations:
    owed = by_plant(data.on(OBLIGATIONS, version.day))
    affected: list[Egr | ForcedHour] = [*rationed, *forced]
    for plant in affected:
        why = tr("the measure adjusts its obligation of {day} (0 if it has none)", day=version.day)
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
        *naming(
            "the balance of OEF leaves out these plants, which have no row in obligaciones: "
            "{names}.",
            version.day,
            unlisted,
        ),
        *naming(
            "the plants given have too little ideal generation above their OEF to offset the "
            "credit for forced generation: {names} MWh are left.",
            version.day,
            [formula("{:.3f}", left_mwh)] if left_mwh > WATT_HOUR else [],
        ),
    )
