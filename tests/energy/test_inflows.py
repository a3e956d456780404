from datetime import date

import numpy as np
import pytest
from pytest import approx

from benchmarks.study_inflows import compare
from tests.conftest import ROOT
from tests.energy.helpers import each_month, history, scenario, study, write

QUICK = {"max_iterations": 2}
# Of 100 m³/s at 5 MW each.
WEEK_GWH = 84


def first_week_gwh(data):
    found = study(data, 1, "history", values=QUICK, series=1)
    return dict(zip(found.series_names, found.series.inflow_gwh[:, 0].tolist(), strict=True))


def by_year(*flows):
    return lambda day: flows[day.year - 2020]


def test_recorded_years_come_as_they_came_whatever_the_scenario(tmp_path):
    flows = history(by_year(50, None, 200))
    data = write(tmp_path, caudales=flows, escenario=scenario("70,35,5,,"))
    assert first_week_gwh(data) == approx({2020: WEEK_GWH / 2, 2022: WEEK_GWH * 2})


def two_rivers(tmp_path, part_of, *flows):
    means = each_month("RIO,{},75") + each_month("NUEVO,{},25")
    rivers = [f"RIO,PRESA,{part_of[0]}", f"NUEVO,PRESA,{part_of[1]}"]
    return write(tmp_path, rios=rivers, caudales_medios=means, caudales=[*flows[0], *flows[1]])


def test_a_river_with_no_figure_follows_the_others_and_that_is_said(tmp_path):
    late = history(by_year(None, None, 40), "NUEVO")
    data = two_rivers(tmp_path, ("", ""), history(by_year(150, 75, 60)), late)
    assert first_week_gwh(data) == approx({2020: 2 * WEEK_GWH, 2021: WEEK_GWH, 2022: WEEK_GWH})
    found = study(data, 1, "synthetic", values=QUICK, series=1)
    assert "NUEVO 66.7" in next(
        each.text.en for each in found.assumptions if each.name == "history"
    )


def test_a_river_that_an_older_series_held_is_not_counted_twice(tmp_path):
    late = history(by_year(None, None, 40), "NUEVO")
    data = two_rivers(tmp_path, ("", "RIO"), history(by_year(200, 100, 60)), late)
    assert first_week_gwh(data) == approx({2020: 2 * WEEK_GWH, 2021: WEEK_GWH, 2022: WEEK_GWH})


def test_an_older_series_lends_its_history_to_all_its_parts(tmp_path):
    data = two_rivers(tmp_path, ("VIEJO", "VIEJO"), history(by_year(200, 100, 50), "VIEJO"), [])
    assert first_week_gwh(data) == approx({2020: 168, 2021: 84, 2022: 42})


def test_without_caudales_medios_the_means_are_the_historys(tmp_path):
    data = write(tmp_path, caudales=history(by_year(50, 100, 300)), caudales_medios=None)
    assert study(data, 1).series.inflow_gwh[0, 0] == approx(1.5 * WEEK_GWH)


def test_synthetic_series_have_the_scenarios_mean_and_are_never_negative(tmp_path):
    flows = history(lambda day: max(0, day.toordinal() // 9 * 37 % 260 - 40))
    data = write(tmp_path, caudales=flows, escenario=scenario("80,35,5,,"))
    inflows = study(data, 3, "synthetic", values=QUICK, series=400).series.inflow_gwh
    assert inflows.mean(axis=0) == approx(0.8 * WEEK_GWH, rel=0.02)
    assert inflows.min() >= 0
    assert inflows.std(axis=0).min() > 0.3 * WEEK_GWH


def test_another_scenario_or_fleet_draws_the_same_random_numbers(tmp_path):
    flows = history(lambda day: day.toordinal() % 50 * 4, last=date(2021, 12, 31))

    def inflows(seed=0, **tables):
        data = write(tmp_path, caudales=flows, **tables)
        return study(data, 3, "synthetic", values=QUICK, series=5, seed=seed).series.inflow_gwh

    base = inflows()
    assert inflows(escenario=scenario("50,40,5,,"), termicas=[]) == approx(base / 2)
    assert inflows(seed=1) != approx(base)


def assert_like_the_record(folder):
    past, made, mean_error_pct, _ = compare(folder, 40)
    usual = type(past)(*np.median(made, axis=0))
    assert mean_error_pct < 2
    for name in ("spread_pct", "plant_spread_pct", "worst_drought_pct"):
        assert getattr(usual, name) == approx(getattr(past, name), rel=0.15), name
    for name in ("next_month", "plant_next_month", "between_plants"):
        assert getattr(usual, name) == approx(getattr(past, name), abs=0.15), name


@pytest.mark.parametrize("system", ["synthetic", "real"])
def test_synthetic_series_are_like_the_record(request, system):
    if system == "real":
        assert_like_the_record(request.getfixturevalue("real_data") / "estudio-2026")
    else:
        assert_like_the_record(ROOT / "fixtures" / "study")
