"""The cost of uncovered demand, DNC (2024 art. 1 par. 2)."""

from dataclasses import dataclass
from decimal import Decimal

from cnd_cli.core.catalogue.measures.gas import REGASIFICATION_DEVIATIONS, UncoveredDemand
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO
from cnd_cli.core.trace import Step
from cnd_cli.measures.gas.version import Version
from cnd_cli.measures.inputs import table_text
from cnd_cli.measures.results import figure, in_words
from cnd_cli.measures.retailers import Share, shares
from cnd_cli.translation.messages import tr


@dataclass(frozen=True)
class UncoveredCost:
    by_cause: tuple[Share, ...]
    # The EGR's part, among the plants backed by the regasification terminal.
    by_plant: tuple[Share, ...]
    step: Step


def split_by_cause(row: UncoveredDemand, egr_mwh: Decimal) -> tuple[Share, ...]:
    """In proportion to i) demand above the OEF assigned, ii) EVE and iii) EGR."""
    causes = {
        "demand_above_oef": max(ZERO, row.demand_mwh - row.assigned_oef_mwh),
        "eve": row.eve_mwh,
        "egr": egr_mwh,
    }
    if row.cost_cop and not any(causes.values()):
        raise InputError(
            "{source}: Costo_DNC_COP is {cost}, but nothing causes it: the OEF cover the demand, "
            "and EVE and EGR are zero. Mend the row, or add the day's rationed gas.",
            source=row.source,
            cost=row.cost_cop,
        )
    return shares(row.cost_cop, causes, in_words)


def uncovered_cost(
    data: Dataset, version: Version, row: UncoveredDemand, egr_mwh: Decimal
) -> UncoveredCost:
    by_cause = split_by_cause(row, egr_mwh)
    egr_cop = by_cause[-1].amount_cop
    group = data.on(REGASIFICATION_DEVIATIONS, row.day)
    deviations = dict(sorted((plant.resource, plant.shortfall_mwh) for plant in group))
    if egr_cop and not any(deviations.values()):
        raise MissingDataError(
            "{source}: {egr} COP of this cost falls on the regasification group's deviations, and "
            "{day} has none above zero. Supply them in {table}.",
            source=row.source,
            egr=figure(egr_cop),
            day=row.day,
            table=table_text(REGASIFICATION_DEVIATIONS),
        )
    by_plant = shares(egr_cop, deviations)
    steps = [
        *(cause.step for cause in by_cause),
        Step(tr("the EGR's part, by deviation"), [plant.step for plant in by_plant]),
    ]
    label = tr("Uncovered demand costs {cost} COP", cost=figure(row.cost_cop))
    step = Step(label, steps, version.article("1 par. 2"), row.source)
    return UncoveredCost(by_cause, by_plant, step)
