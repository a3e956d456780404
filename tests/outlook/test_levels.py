"""The forecast of the level: what it starts from, what it may see, and what it withstands."""

import math
import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import DAY, days, month_start
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.outlook import ONI, OniMonth
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError, UsageError
from cnd_cli.outlook.forecast import outlook
from tests.outlook import helpers as h
from tests.outlook.helpers import MONDAY, SUNDAY, TUESDAY, medians, system

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
LEVELS = h.levels()


@pytest.fixture(scope="module")
def clean(rules):
    return outlook(system(LEVELS), rules, TUESDAY)


def warned(result, words):
    return any(words in warning.en for warning in result.warnings)


@pytest.mark.parametrize(
    ("day", "first", "days_ahead"),
    [(MONDAY, "2024-03-05", 0), (TUESDAY, "2024-03-12", 6), (date(2024, 3, 10), "2024-03-12", 1)],
)
def test_the_first_week_is_the_first_tuesday_after_the_date(rules, day, first, days_ahead):
    result = outlook(system(LEVELS), rules, day)
    assert (str(result.weeks[0].day), result.weeks[0].days_ahead) == (first, days_ahead)
    assert [(w.day - w.period_end).days for w in result.weeks] == [2] * 12
    assert result.level_day == day - DAY


def test_a_level_already_known_has_no_spread(rules):
    week = outlook(system(LEVELS), rules, MONDAY).weeks[0]
    assert week.p10_pct == week.p90_pct == round(Decimal(LEVELS[SUNDAY]), 3)


def flattened_wave_pct(day):
    """From 34 to 86 %, slowing at both ends: a plain wave on the stretched scale."""
    return 60 + 26 * math.asinh(2 * (h.wave_pct(day) - 60) / 26)


@pytest.mark.parametrize(
    ("shape", "with_oni", "within_pp"),
    [
        (lambda day: 55, False, 0.02),
        (flattened_wave_pct, False, 0.02),
        (h.wave_pct, True, 0.02),
        # Stretching gives it a third harmonic of 15³ / (24 × 26²) = 0.21, at each end of a change.
        (h.wave_pct, False, 0.42),
    ],
)
def test_a_system_with_no_surprises_is_foreseen(rules, shape, with_oni, within_pp):
    data = system(h.levels(0, shape), oni(date(2024, 1, 1)) if with_oni else None)
    result = outlook(data, rules, TUESDAY)
    expected = [shape(week.period_end) for week in result.weeks]
    assert medians(result) == pytest.approx(expected, abs=within_pp)


@pytest.mark.parametrize("middle_pct", [12, 92])
def test_a_system_far_from_the_middle_level_is_foreseen(rules, middle_pct):
    def shape(day):
        return middle_pct + (h.wave_pct(day) - 60) / 3

    result = outlook(system(h.levels(0, shape)), rules, TUESDAY)
    assert medians(result) == pytest.approx([shape(w.period_end) for w in result.weeks], abs=0.05)


def test_the_band_is_as_wide_as_the_noise_that_made_the_history(clean):
    for week in clean.weeks:
        sigma = 0.1 * ((1 - 0.98 ** (2 * week.days_ahead)) / (1 - 0.98**2)) ** 0.5
        assert float(week.p90_pct - week.p10_pct) == pytest.approx(2 * 1.2816 * sigma, rel=0.35)


def test_nothing_from_the_date_on_is_seen(rules, clean):
    other = {day: pct if day < TUESDAY else 20 for day, pct in LEVELS.items()}
    assert outlook(system(other), rules, TUESDAY) == clean


def test_fewer_weeks_are_the_first_of_the_twelve(rules, clean):
    assert outlook(system(LEVELS), rules, TUESDAY, 3).weeks == clean.weeks[:3]


def test_more_weeks_than_were_tested_say_so(rules):
    result = outlook(system(LEVELS), rules, TUESDAY, 26)
    assert len(result.weeks) == 26
    assert warned(result, "only up to 12 weeks")


@pytest.mark.parametrize("weeks", [0, 27, 2.5, True])
def test_weeks_out_of_range_are_refused(rules, weeks):
    with pytest.raises(UsageError, match="from 1 to 26"):
        outlook(system(LEVELS), rules, TUESDAY, weeks)


def oni(last_month, changed=None):
    rng = random.Random(3)
    months = [month for n in range(80) if (month := month_start(date(2018, 1, 1), n)) <= last_month]
    values = {month: Decimal(rng.randint(-15, 15)) / 10 for month in months} | (changed or {})
    return {ONI: [OniMonth(month, value, h.HERE) for month, value in values.items()]}


@pytest.mark.parametrize(("day", "is_out"), [(date(2024, 3, 5), False), (date(2024, 3, 12), True)])
def test_januarys_oni_comes_out_in_march(rules, day, is_out):
    def given(january):
        later = {date(2024, 1, 1): january, date(2024, 2, 1): january, date(2024, 3, 1): january}
        return outlook(system(LEVELS, oni(date(2024, 6, 1), later)), rules, day)

    assert given(Decimal(1)).uses_oni
    assert (given(Decimal(1)) != given(Decimal(-1))) == is_out


def test_an_oni_far_behind_is_left_out_with_a_warning(rules, clean):
    assert outlook(system(LEVELS, oni(date(2023, 10, 1))), rules, TUESDAY).uses_oni
    result = outlook(system(LEVELS, oni(date(2023, 9, 1))), rules, TUESDAY)
    assert result.weeks == clean.weeks
    assert warned(result, "without oni")


def test_gaps_long_and_short_are_borne(rules, clean):
    rng, hole = random.Random(4), days(date(2021, 2, 1), date(2021, 4, 30))
    kept = {
        d: p for d, p in LEVELS.items() if d == MONDAY or (rng.random() > 0.1 and d not in hole)
    }
    result = outlook(system(kept), rules, TUESDAY)
    assert medians(result) == pytest.approx(medians(clean), abs=0.25)
    assert warned(result, "a straight line stands in")


def test_inflows_that_stopped_are_done_without(rules):
    tables = h.tables(LEVELS)
    tables[weekly.INFLOWS_GWH] = [r for r in tables[weekly.INFLOWS_GWH] if r.day.year < 2024]
    result = outlook(Dataset.of(tables), rules, TUESDAY)
    # Two standard deviations of the walk around the wave.
    assert medians(result) == pytest.approx([h.wave_pct(w.period_end) for w in result.weeks], abs=1)
    assert warned(result, "does without inflows")


@pytest.mark.parametrize("day", [date(2021, 6, 1), SUNDAY - DAY, MONDAY])
def test_a_slip_in_the_volume_is_left_out_and_named(rules, clean, day):
    result = outlook(system(LEVELS | {day: LEVELS[day] / 10}), rules, TUESDAY)
    assert medians(result) == pytest.approx(medians(clean), abs=0.25)
    assert warned(result, f"unlikely level or inflow on {day}")


@pytest.mark.parametrize("series", [weekly.VOLUME_GWH, weekly.CAPACITY_GWH, weekly.INFLOWS_GWH])
def test_a_month_in_the_wrong_unit_is_left_out(rules, clean, series):
    tables, june = h.tables(LEVELS), days(date(2021, 6, 1), date(2021, 6, 30))
    tables[series] = [
        r._replace(value=r.value / 10) if r.day in june else r for r in tables[series]
    ]
    result = outlook(Dataset.of(tables), rules, TUESDAY)
    assert medians(result) == pytest.approx(medians(clean), abs=0.25)
    assert warned(result, "2021-06-01 to 2021-06-30")


def test_a_whole_history_in_the_wrong_unit_does_not_overflow(rules):
    result = outlook(system({day: pct * 1000 for day, pct in LEVELS.items()}), rules, TUESDAY)
    assert 0 < result.weeks[-1].p10_pct <= result.weeks[-1].p90_pct <= result.level_pct


def test_a_slip_in_the_last_capacity_is_no_jump(rules):
    capacity = dict.fromkeys(LEVELS, h.CAPACITY_GWH) | {MONDAY: h.CAPACITY_GWH * 10}
    assert outlook(Dataset.of(h.tables(LEVELS, capacity)), rules, TUESDAY).level_day == SUNDAY


@pytest.mark.parametrize("days_ago", [1, 2, 6])
def test_a_jump_in_capacity_moves_the_level_and_is_no_trend(rules, days_ago):
    since = TUESDAY - timedelta(days_ago)
    capacity = {day: h.CAPACITY_GWH * (1.1 if day >= since else 1) for day in LEVELS}
    result = outlook(Dataset.of(h.tables(LEVELS, capacity)), rules, TUESDAY)
    assert float(result.level_pct) == pytest.approx(LEVELS[MONDAY] / 1.1, abs=0.001)
    usual = h.wave_pct(result.weeks[0].period_end) - h.wave_pct(MONDAY)
    assert medians(result)[0] - float(result.level_pct) == pytest.approx(usual, abs=1)


def test_a_capacity_that_is_carried_is_named(rules):
    capacity = dict.fromkeys(days(h.FIRST, SUNDAY), h.CAPACITY_GWH)
    result = outlook(Dataset.of(h.tables(LEVELS, capacity)), rules, TUESDAY)
    assert warned(result, f"the last capacity known, that of {SUNDAY}")


def test_an_old_level_is_warned_of_and_then_refused(rules):
    data = system({day: pct for day, pct in LEVELS.items() if day <= date(2024, 1, 30)})
    assert warned(outlook(data, rules, TUESDAY), "2024-01-30, 35 days old")
    with pytest.raises(MissingDataError, match="cnd fetch DATA --from 2024-01-31 --to 2024-03-05"):
        outlook(data, rules, TUESDAY + DAY)


@pytest.mark.parametrize(
    "data",
    [
        Dataset.of({}),
        system({day: pct for day, pct in LEVELS.items() if (TUESDAY - day).days < 1000}),
        system(LEVELS, {weekly.INFLOWS_GWH: []}),
        system({d: pct for d, pct in LEVELS.items() if (MONDAY - d).days % 50 < 35}),
    ],
    ids=["empty", "999 days", "no inflows", "in pieces"],
)
def test_too_little_history_is_refused_with_the_line_that_gets_it(rules, data):
    line = "--from 2014-03-01 --to 2024-03-04 --only VoluUtilDiarEner,CapaUtilDiarEner,AporEner"
    with pytest.raises(MissingDataError, match=f"cnd fetch DATA {line}"):
        outlook(data, rules, TUESDAY)
