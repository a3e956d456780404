"""The default forecasts on XM's data."""

import pytest

from benchmarks import backtest
from cnd_cli.core.calendar import days, parse_day
from cnd_cli.programme import thermal_table

DAY = backtest.FRIDAYS[-1]


@pytest.fixture(scope="module")
def winter(real_data):
    return backtest.open_real(real_data, "invierno-2026")


@pytest.mark.parametrize(
    ("case", "target_pp"), [(backtest.true_inflows_and_hydro, 0.60), (backtest.true_hydro, 1.45)]
)
def test_the_default_forecasts_reach_their_targets(winter, rules, case, target_pp):
    errors = backtest.errors_pp(case, winter, rules)
    assert len(errors) == 47
    assert backtest.mean_error_pp(errors) <= target_pp


def test_the_measure_agrees_with_an_independent_baseline(winter, rules):
    errors = backtest.errors_pp(backtest.level_stays_put, winter, rules)
    assert backtest.mean_error_pp(errors) == pytest.approx(1.67, abs=0.005)


def test_the_published_band_is_the_measured_one(winter, rules):
    errors = backtest.errors_pp(backtest.true_thermal, winter, rules)
    published = [float(rules.decimal(f"thermal.{n}_pp", DAY)) for n in ("mean_error", "error_band")]
    measured = [backtest.mean_error_pp(errors), backtest.band_pp(errors)]
    assert published == pytest.approx(measured, abs=0.03)


def test_the_band_holds_on_years_that_played_no_part_in_it(real_data, rules):
    long = backtest.open_real(real_data, "2010-2026")
    errors = backtest.errors_pp(backtest.true_thermal, long, rules, backtest.EARLIER_FRIDAYS)
    assert len(errors) == 207
    assert backtest.mean_error_pp(errors) <= 1.45
    assert 0.75 <= backtest.share_in_band(errors, rules) <= 0.85


def test_the_fade_is_that_of_the_days_before_the_first_friday(real_data, rules):
    assert backtest.FRIDAYS[0] > backtest.FIT_LAST_DAY
    names = ("forecast.inflow_first_weight", "forecast.inflow_daily_fade")
    fitted = backtest.fit_fade(backtest.open_real(real_data, "history"), rules)
    assert [float(rules.decimal(name, DAY)) for name in names] == pytest.approx(fitted)


def test_every_friday_of_the_winter_has_a_table_despite_the_gaps(winter, rules):
    for friday in days(parse_day("2026-05-01"), parse_day("2026-08-21"))[::7]:
        table = thermal_table(winter, rules, friday)
        assert all(0 <= row.thermal_gwh <= row.available_gwh for row in table.days)
        assert table.reached == (table.balance[-1].volume_gwh >= table.target_gwh)
