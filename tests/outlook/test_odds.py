"""Paths through the statute."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from cnd_cli.core.calendar import WEEK
from cnd_cli.core.catalogue import weekly
from cnd_cli.outlook.forecast import RawLevels, inferior_range, outlook
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.statute.levels import possible_levels
from tests.outlook import helpers as h
from tests.outlook.helpers import MONDAY, SUNDAY, TUESDAY, senda, system

STILL = h.levels(0, lambda day: 75)


def raw(levels, x_pp=(2, 2)):
    """Against a senda of 50."""
    bounds = tuple(map(Fraction, x_pp))
    return RawLevels.judged(np.array(levels, float), lambda p: possible_levels(p, 50, bounds))


@pytest.mark.parametrize(("inferior_counts", "share"), [(False, "0.6"), (True, "0.8")])
def test_each_path_meets_the_two_checks_with_its_own_past(inferior_counts, share):
    before, now = raw([51, 50, 47, 51, 48]), raw([49, 48, 50, 47.9, 49])
    assert inferior_range(now, before, inferior_counts) == (Decimal(share),) * 2


def test_an_open_x_gives_the_paths_that_must_and_that_may_be_inferior():
    found = inferior_range(raw([51, 49.5, 48, 46], (1, 3)), raw([55] * 4), False)
    assert found == (Decimal("0.25"), Decimal("0.5"))


def chances(rules, paths_pct, day=TUESDAY, x_pp=2):
    """The level stays at 75. `paths_pct` is the senda from the last Sunday on, week by week."""

    def path_pct(when):
        week = (when - SUNDAY) // WEEK
        return paths_pct[week] if 0 <= week < len(paths_pct) else 70

    weeks = outlook(system(STILL, senda(path_pct, x_pp)), rules, day, 3).weeks
    return [(week.p_at_or_below_path, week.p_inferior) for week in weeks]


@pytest.mark.parametrize(
    ("paths_pct", "expected"),
    [
        ([74, 76, 76, 74], [(1, 0), (1, 1), (0, 0)]),
        ([76, 76, 74, 78], [(1, 1), (0, 0), (1, 1)]),
        ([78, 76, 78, 76], [(1, 0), (1, 1), (1, 0)]),
    ],
    ids=["after superior", "after alerta", "after inferior"],
)
def test_the_paths_start_from_the_real_last_check(rules, paths_pct, expected):
    assert chances(rules, paths_pct) == expected


def test_on_monday_a_level_on_the_senda_is_at_it(rules):
    assert chances(rules, [75, 76, 74], MONDAY) == [(1, 0), (1, 1), (0, 0)]


def test_the_amended_rules_apply():
    assert chances(load_rules("amended"), [80] * 4) == [(1, 0)] * 3


def test_with_no_x_the_chance_of_inferior_is_null_and_bounded(rules):
    result = outlook(system(STILL, senda(lambda day: 76)), rules, TUESDAY, 1)
    (week,) = result.weeks
    assert (week.p_at_or_below_path, week.p_inferior, week.p_inferior_range) == (1, None, (0, 1))
    assert "GT_Senda_GWh" in result.warnings[-1].en
    assert "at or under the senda is highest on 2024-03-12" in result.detail.en


def test_a_coming_x_takes_the_last_capacity(rules):
    more = senda(lambda day: 76)
    more[weekly.SENDA] = [row._replace(thermal_gwh=Decimal(28)) for row in more[weekly.SENDA]]
    more[weekly.THERMAL_PLANTS] = [weekly.ThermalPlant("T", Decimal(2000), None, None, h.HERE)]
    more[weekly.MAINTENANCE] = []
    result = outlook(system(STILL, more), rules, TUESDAY)
    # (48 - 28) GWh a day × 7 days / 10,000 GWh
    assert {(w.x_pp, w.floor_pct) for w in result.weeks} == {(Decimal("1.4"), Decimal("74.6"))}
    assert "10,000 GWh" in result.assumptions[-1].en
    assert "riesgo, if PBP stays bajo" in result.detail.en
    assert "75,0" in result.sentence.es


def test_a_senda_through_the_median_is_an_even_chance(rules):
    levels = h.levels()
    bare = outlook(system(levels), rules, TUESDAY)
    assert {(w.path_pct, w.p_at_or_below_path, w.p_inferior) for w in bare.weeks} == {(None,) * 3}
    middle = {week.period_end: week.p50_pct for week in bare.weeks}
    result = outlook(system(levels, senda(lambda day: middle.get(day, 0), 0)), rules, TUESDAY)
    for week in result.weeks:
        assert float(week.p_at_or_below_path) == pytest.approx(0.5, abs=0.01)
        assert week.p_inferior == week.p_at_or_below_path


def test_weeks_past_the_sendas_end_have_levels_only(rules):
    more = senda(lambda day: 70, 2)
    more[weekly.SENDA] = [row for row in more[weekly.SENDA] if row.day < date(2024, 3, 20)]
    result = outlook(system(STILL, more), rules, TUESDAY, 3)
    assert [week.p_inferior for week in result.weeks] == [0, 0, None]
    assert "up to 2024-03-19" in result.detail.en


@pytest.mark.parametrize(
    ("until_20_march", "afterwards", "course"),
    [
        (70, 70, "be above the senda"),
        (80, 80, "be under the senda"),
        (70, 80, "end up under the senda"),
        (80, 70, "end up above the senda"),
    ],
)
def test_the_sentence_is_of_the_next_four_weeks(rules, until_20_march, afterwards, course):
    """The level stays at 75 %. The fourth check, on 2 April, reads that of 31 March."""
    more = senda(lambda day: until_20_march if day <= date(2024, 3, 20) else afterwards)
    assert outlook(system(STILL, more), rules, TUESDAY).sentence.en == (
        f"In the next weeks the reservoir will probably {course}, and on 2024-03-31 it should "
        "hold between 75.0 and 75.0 %."
    )
