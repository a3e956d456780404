"""Random cascades against a linear programme written apart, in m³/s and from the raw figures."""

import random
from datetime import date, timedelta
from types import SimpleNamespace

import highspy
import numpy as np
import pytest

from cnd_cli.extracts.folder import open_folder
from tests.energy.helpers import MONTHS, history, study, write

GWH = 0.024
VALUES = {"factor_pct": 95, "discount_pct": 10, "alert_penalty_cop_kwh": 150}
DEFICIT, UNDER_MINIMUM, UNDER_CAR = 15191.83, 2413, 2413


def random_system(seed):
    rng = random.Random(seed)
    whole, count = rng.randint, rng.randint(1, 6)
    hydro = [
        SimpleNamespace(
            factor=whole(5, 90) / 10,
            below=rng.choice([None, *range(n + 1, count)]),
            cen=whole(100, 900),
            icp=whole(0, 20),
            flows=[whole(5, 120) for _ in range(12)],
            capacity=rng.choice([0, whole(50, 900), whole(50, 900)]),
            start=rng.random(),
            levels=[(whole(0, 20), whole(0, 50), whole(60, 100)) for _ in range(12)],
        )
        for n in range(count)
    ]
    hydro[0].capacity = hydro[0].capacity or 300
    thermal = [
        SimpleNamespace(
            cen=whole(100, 500),
            fuel=rng.choice(["GAS", "CARBON"]),
            rate=whole(7, 12),
            other=whole(10, 60),
            icp=whole(0, 30),
            least=rng.choice([0, 20]),
        )
        for _ in range(whole(0, 4))
    ]
    size = sum(plant.cen for plant in hydro + thermal) * GWH
    return SimpleNamespace(
        hydro=hydro,
        thermal=thermal,
        start=date(2026, 4, 20) + timedelta(whole(0, 200)),
        prices={"GAS": whole(30_000, 60_000), "CARBON": whole(10_000, 20_000)},
        gas=whole(25, 80),
        months={m: (whole(40, 140), round(size * rng.uniform(0.3, 0.8), 1) + 3) for m in MONTHS},
        car=[whole(10, 60) for _ in range(53)],
    )


def as_tables(system):
    hydro = list(enumerate(system.hydro))
    lakes = [(n, plant) for n, plant in hydro if plant.capacity]
    out = f"{system.start + timedelta(3)},{system.start + timedelta(12)}"
    return {
        "cadenas": [
            f"H{n},H{n},{p.factor},{'' if p.below is None else f'H{p.below}'},{p.cen},{p.icp}"
            for n, p in hydro
        ],
        "termicas": [
            f"T{n},{p.cen},,,{p.fuel},{p.rate},{p.other},{p.icp},{p.least}"
            for n, p in enumerate(system.thermal)
        ],
        "combustibles": [
            f"GAS,2026-01-01,{system.prices['GAS']},{system.gas}",
            f"CARBON,2026-01-01,{system.prices['CARBON']},",
        ],
        "reservas": [
            f"{system.start},L{n},H{n},{p.start * p.capacity:.9f},{p.capacity}" for n, p in lakes
        ],
        "niveles": [
            f"L{n},{m + 1},{a},{b},{c}" for n, p in lakes for m, (a, b, c) in enumerate(p.levels)
        ],
        "rios": [f"R{n},H{n}," for n, _ in hydro],
        "caudales_medios": [f"R{n},{m + 1},{q}" for n, p in hydro for m, q in enumerate(p.flows)],
        "escenario": [f"{m},{pct},{gwh:.1f},1,," for m, (pct, gwh) in system.months.items()],
        "mantenimientos": [f"H0,{out},60"],
        "car": [f"{week + 1},{pct}" for week, pct in enumerate(system.car)],
    }


def least_cost(system, weeks):
    """Water is in m³/s × days."""
    lp, hydro = highspy.Highs(), system.hydro
    lp.silent()

    def to_sea(n):
        return 0 if n is None else hydro[n].factor * GWH + to_sea(hydro[n].below)

    def shortfall(gwh, level_gwh):
        short = lp.addVariable()
        lp.addConstr(gwh + short >= level_gwh)
        return short

    water = [p.start * p.capacity / to_sea(n) for n, p in enumerate(hydro)]
    total, last = 0, system.start
    for _ in range(weeks):
        worth = 1.1 ** -((last - system.start).days / 365)
        span = [last + timedelta(n + 1) for n in range(7 - (last.weekday() + 1) % 7)]
        last, months = span[-1], [system.months[f"{day:%Y-%m}"] for day in span]
        turbined, spilled = ([lp.addVariable() for _ in hydro] for _ in range(2))
        supply = deficit = lp.addVariable()
        cost, stored, gas = DEFICIT * deficit, 0, 0 * deficit
        for n, p in enumerate(hydro):
            came = sum(p.flows[d.month - 1] * m[0] / 100 for d, m in zip(span, months, strict=True))
            came += sum(turbined[k] + spilled[k] for k, up in enumerate(hydro) if up.below == n)
            minimum, alert, maximum = (pct / 100 * p.capacity for pct in p.levels[last.month - 1])
            left = lp.addVariable(ub=maximum / to_sea(n))
            lp.addConstr(left + turbined[n] + spilled[n] - came - water[n] == 0)
            water[n], gwh = left, left * to_sea(n)
            cost = cost + UNDER_MINIMUM * shortfall(gwh, minimum) + 150 * shortfall(gwh, alert)
            mw_days = sum(
                p.cen - 60 * (n == 0 and 3 <= (d - system.start).days <= 12) for d in span
            )
            made = turbined[n] * (p.factor * GWH * 0.95)
            lp.addConstr(made <= mw_days * GWH * (1 - p.icp / 100))
            supply, stored = supply + made, stored + gwh
        for p in system.thermal:
            most = p.cen * (1 - p.icp / 100)
            made = lp.addVariable(p.least * GWH * len(span), most * GWH * len(span))
            cost = cost + (system.prices[p.fuel] * p.rate / 1000 + p.other) * made
            supply, gas = supply + made, gas + p.rate * (p.fuel == "GAS") * made
        lp.addConstr(gas <= system.gas * len(span))
        lp.addConstr(supply == sum(demand - 1 for _, demand in months))
        car_gwh = system.car[last.isocalendar().week - 1] / 100 * sum(p.capacity for p in hydro)
        total = total + worth * (cost + UNDER_CAR * shortfall(stored, car_gwh))
    lp.minimize(total)
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return lp.getObjectiveValue()


def assert_balanced(found):
    series = found.series
    stored = series.stored_gwh.sum(axis=2)
    start = sum(pool.start_gwh for pool in found.reservoirs)
    used = series.hydro_gwh / 0.95 + series.spill_gwh
    assert np.diff(stored, prepend=start) == pytest.approx(series.inflow_gwh - used, abs=1e-4)
    supply = series.generation_gwh.sum(axis=2) + series.deficit_gwh
    assert supply - [week.net_demand_gwh for week in found.weeks] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("seed", range(25))
def test_mean_inflows_give_the_optimum(tmp_path, seed):
    system, weeks, tail = random_system(seed), 1 + seed % 12, seed % 5
    data, day = write(tmp_path, **as_tables(system)), system.start + timedelta(1)
    found = study(data, weeks, day=day, values=VALUES | {"tail_weeks": tail})
    optimum = least_cost(system, weeks + tail)
    assert found.policy.lower_bound_mcop == pytest.approx(optimum, rel=1e-6, abs=0.01)
    assert_balanced(found)


def test_the_real_system_balances(real_data):
    found = study(open_folder(real_data / "estudio-2026"), 78, values=VALUES | {"tail_weeks": 52})
    assert (len(found.plants), found.weeks[-1].last_day) == (28 + 40, date(2027, 10, 24))
    assert_balanced(found)


def with_history(system, flow):
    last = date(2021, 12, 31)
    rows = [row for n in range(len(system.hydro)) for row in history(flow, f"R{n}", last=last)]
    return as_tables(system) | {"caudales": rows}


@pytest.mark.parametrize("seed", range(4))
def test_the_policy_finds_that_optimum_where_the_history_never_varies(tmp_path, seed):
    system = random_system(seed)
    data = write(tmp_path, **with_history(system, lambda day: 50))
    day, values = system.start + timedelta(1), VALUES | {"stop_rise_pct": 0.001}
    policy = study(data, 6, "synthetic", day, values=values, series=2).policy
    optimum = pytest.approx(least_cost(system, 6), rel=1e-4, abs=10)
    assert (policy.lower_bound_mcop, policy.simulated_mcop) == (optimum, optimum)


@pytest.mark.parametrize(("seed", "inflows"), [(5, "synthetic"), (6, "synthetic"), (7, "history")])
def test_water_and_energy_balance_in_every_week_of_every_series(tmp_path, seed, inflows):
    system, rng = random_system(seed), random.Random(seed)
    data = write(tmp_path, **with_history(system, lambda day: rng.randint(0, 30 * day.month)))
    values = VALUES | {"tail_weeks": 6, "max_iterations": 6}
    found = study(data, 7, inflows, system.start + timedelta(1), values=values, series=12)
    assert found.series.inflow_gwh.std(axis=0).min() > 0
    assert_balanced(found)
