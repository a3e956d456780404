"""How far the energy study lands from XM's senda of winter 2026, and what moves it."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from benchmarks.common import markdown_table, real_data
from benchmarks.study_inflows import STUDY_DAY
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO
from cnd_cli.core.catalogue.study import OPERATING_LEVELS
from cnd_cli.core.catalogue.weekly import SENDA, THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Value
from cnd_cli.core.schema import Extract
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.energy.result import EnergyStudy
from cnd_cli.energy.study import energy_study
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules

# Each trial is of about the size of the gap in thermal generation: 300 MW are 7.2 GWh a day.
FORCED = ("TEBSAB CC", "FLORES 4 CC", "TERMOCANDELARIA CC")
FORCED_MW, MORE_DEMAND_GWH = Decimal(100), Decimal(7)
# XM's workbook says that it lowers Guavio in the second half of 2026, but not how far.
GUAVIO_PCT, GUAVIO_MONTHS = Decimal(60), (9, 10, 11, 12, 1, 2, 3, 4)


def _changed(data: Dataset, extract: Extract[Any], change: Callable[[Any], Any]) -> Dataset:
    return data.with_tables({extract: list(map(change, data.rows(extract)))})


def _forced(plant: Any) -> Any:
    return plant._replace(min_mw=FORCED_MW) if plant.resource in FORCED else plant


def _more_demand(month: Any) -> Any:
    return month._replace(demand_gwh=month.demand_gwh + MORE_DEMAND_GWH)


def _guavio_lowered(row: Any) -> Any:
    is_lowered = row.reservoir == "GUAVIO" and row.month in GUAVIO_MONTHS
    return row._replace(max_pct=GUAVIO_PCT) if is_lowered else row


def _study(data: Dataset, options: StudyOptions | None = None, **values: Value) -> EnergyStudy:
    rules = load_rules()
    for name, value in values.items():
        rules = rules.with_value(f"study.{name}", value)
    return energy_study(data, rules, STUDY_DAY, options)


def report() -> str:
    data = open_folder(real_data() / "estudio-2026")
    senda = open_folder(real_data() / "invierno-2026").rows(SENDA)
    studies = {
        "**By default**": _study(data),
        "Seed 1": _study(data, StudyOptions(seed=1)),
        "Stopped early": _study(data, max_iterations=80),
        "Run on": _study(data, stop_rise_pct=Decimal(0), max_iterations=800),
        "`--inflows mean`": _study(data, StudyOptions(inflows=Inflows.MEAN)),
        "300 MW of gas forced on the coast": _study(_changed(data, THERMAL_PLANTS, _forced)),
        "7 GWh a day more demand": _study(_changed(data, SENDA_SCENARIO, _more_demand)),
        "Guavio at most 60 % from September to April": _study(
            _changed(data, OPERATING_LEVELS, _guavio_lowered)
        ),
    }
    rows, gaps = [], []
    for label, study in studies.items():
        ours, policy = {row.day: row for row in study.daily()}, study.policy
        gap = np.array([ours[row.day].level_pct - float(row.path_pct) for row in senda])
        thermal_gwh = np.mean([ours[row.day].thermal_gwh for row in senda])
        costs = f"{policy.lower_bound_mcop / 1e6:.2f}", f"{policy.simulated_mcop / 1e6:.2f}"
        distances = f"{np.abs(gap).mean():.2f}", f"{gap[0]:+.1f}", f"{gap[-1]:+.1f}"
        rows.append([label, *distances, f"{thermal_gwh:.1f}", policy.iterations, *costs])
        gaps.append(gap)
    seeds = np.abs(gaps[0] - gaps[1])
    headers = ("Mean gap", "On 1 May", "On 30 November", "Thermal", "Iterations", "Bound", "Cost")
    return (
        markdown_table(("Study", *headers), rows)
        + f"\n\nThe study as of {STUDY_DAY}, less XM's senda from 1 May to 30 November 2026. Gaps "
        "are in points of capacity, with a target of 1.2 for the mean. Thermal is in GWh a day, "
        f"where XM has {np.mean([float(row.thermal_gwh or 0) for row in senda]):.1f}. The lower "
        "bound and the simulated cost are in millions of millions of pesos. The two seeds are "
        f"{seeds.mean():.2f} points apart on average, with a target of 0.7, and {seeds.max():.2f} "
        "at most."
    )


if __name__ == "__main__":
    print(report())
