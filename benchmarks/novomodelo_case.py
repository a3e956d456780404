"""A system of the energy study, written as a case of Novomodelo."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from cnd_cli.core.calendar import DAY
from cnd_cli.energy.stage import Floats
from cnd_cli.energy.system import System

HOURS = 168
MW_PER_GWH = 1000 / HOURS
HM3_PER_M3S_HOUR = 0.0036
# Its costs are in thousands of pesos, so a cost in COP/kWh is also one for a MWh.
THOUSANDS_PER_MCOP = 1000
# It wants every penalty, and each above zero.
TINY, HUGE = 1e-4, 1e6
SINCE = {"operational_start_date": "2000-01-01"}
_VIOLATIONS = (
    "evaporation_violation",
    "filling_target_violation",
    "fpha_violation",
    "generation_violation_below",
    "outflow_violation_above",
    "outflow_violation_below",
    "storage_violation_below",
    "turbined_violation_below",
    "water_withdrawal_violation",
)


def _hydros(system: System) -> dict[str, Any]:
    cascades, week = system.cascades, system.weeks[0]
    factors = cascades.chain_mw_m3s * cascades.yields
    capacity_hm3, start_hm3 = np.zeros((2, len(factors)))
    hm3_per_gwh = 1000 * HM3_PER_M3S_HOUR / cascades.chain_mw_m3s[cascades.reservoir_plants]
    capacity_hm3[cascades.reservoir_plants] = week.max_gwh * hm3_per_gwh
    start_hm3[cascades.reservoir_plants] = cascades.start_gwh * hm3_per_gwh
    hydros, models = [], []
    for n, (name, below) in enumerate(zip(cascades.plants, cascades.downstream, strict=True)):
        most_mw = week.hydro_max_gwh[n] * MW_PER_GWH
        limits = {"min_generation_mw": 0, "max_generation_mw": most_mw}
        limits |= {"min_turbined_m3s": 0, "max_turbined_m3s": most_mw / factors[n]}
        model = {"model": "constant_productivity"}
        hydros.append(
            {
                "id": n,
                "name": name,
                **SINCE,
                "downstream_id": None if below < 0 else int(below),
                "reservoir": {"min_storage_hm3": 0, "max_storage_hm3": capacity_hm3[n]},
                "outflow": {"min_outflow_m3s": 0},
                "generation": model | limits,
                "unit_groups": [{"id": 0, "name": name, "bus_id": 0, **limits}],
            }
        )
        ranges = [{"start_stage_id": 0, "productivity_mw_per_m3s": factors[n], **model}]
        models.append({"hydro_id": n, "selection_mode": "stage_ranges", "stage_ranges": ranges})
    storage = [{"hydro_id": n, "value_hm3": hm3} for n, hm3 in enumerate(start_hm3)]
    return {
        "system/hydros": {"hydros": hydros},
        "system/hydro_production_models": {"production_models": models},
        "initial_conditions": {"storage": storage, "filling_storage": []},
    }


def _documents(system: System, openings: int) -> dict[str, Any]:
    first = system.weeks[0]
    thermals = [
        {
            "id": n,
            "name": name,
            **SINCE,
            "bus_id": 0,
            "cost_per_mwh": first.thermal_cop_kwh[n],
            "generation": {"min_mw": 0, "max_mw": first.thermal_max_gwh[n] * MW_PER_GWH},
        }
        for n, name in enumerate(system.thermal_plants)
    ]
    stages = [
        {
            "id": n,
            "start_date": str(week.first_day),
            "end_date": str(week.last_day + DAY),
            "blocks": [{"id": 0, "name": "week", "hours": HOURS}],
            "num_openings": openings,
        }
        for n, week in enumerate(system.weeks)
    ]
    graph = {"type": "finite_horizon", "annual_discount_rate": system.prices.discount_pct / 100}
    deficit = [{"cost": system.prices.deficit_cop_kwh, "depth_mw": None}]
    return _hydros(system) | {
        "stages": {"policy_graph": graph, "stages": stages},
        "system/buses": {"buses": [{"id": 0, "name": "SIN", **SINCE}]},
        "system/lines": {"lines": []},
        "system/thermals": {"thermals": thermals},
        "penalties": {
            "bus": {"deficit_segments": deficit, "excess_cost": TINY},
            "line": {"exchange_cost": TINY},
            "non_controllable_source": {"curtailment_cost": TINY},
            "hydro": {f"{name}_cost": HUGE for name in _VIOLATIONS}
            | {f"{name}_cost": TINY for name in ("spillage", "turbined", "diversion")},
        },
    }


def _tables(system: System, inflows_gwh: Floats) -> dict[str, dict[str, Any]]:
    m3s = inflows_gwh * MW_PER_GWH / system.cascades.chain_mw_m3s
    mean, spread = m3s.mean(axis=1), m3s.std(axis=1).clip(1e-9)
    stage, plant = np.indices(mean.shape, dtype=np.int32).reshape(2, -1)
    of_stage, opening, entity = np.indices(m3s.shape, dtype=np.uint32).reshape(3, -1)
    weeks = np.arange(len(system.weeks), dtype=np.int32)
    return {
        "inflow_seasonal_stats": {
            "hydro_id": plant,
            "stage_id": stage,
            "mean_m3s": mean.ravel(),
            "std_m3s": spread.ravel(),
        },
        "noise_openings": {
            "stage_id": of_stage.astype(np.int32),
            "opening_index": opening,
            "entity_index": entity,
            "value": ((m3s - mean[:, None]) / spread[:, None]).ravel(),
        },
        "load_seasonal_stats": {
            "bus_id": 0 * weeks,
            "stage_id": weeks,
            "mean_mw": [week.demand_gwh * MW_PER_GWH for week in system.weeks],
            "std_mw": 0.0 * weeks,
        },
    }


def write_case(folder: Path, system: System, inflows_gwh: Floats, training: dict[str, Any]) -> None:
    """Every week has the first one's plants. `inflows_gwh` is by week, opening and plant."""
    source = {"inflow": {"scheme": "in_sample"}, "openings": {"source": "file"}}
    config = {
        "training": {"scenario_source": source, **training},
        "modeling": {"inflow_non_negativity": {"method": "none"}},
    }
    for name in ("system", "scenarios"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for name, document in (_documents(system, inflows_gwh.shape[1]) | {"config": config}).items():
        (folder / f"{name}.json").write_text(json.dumps(document), encoding="utf-8")
    for name, columns in _tables(system, inflows_gwh).items():
        pq.write_table(pa.table(columns), folder / "scenarios" / f"{name}.parquet")
