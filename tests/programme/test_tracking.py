"""Approvals, adjustments and the daily follow-up. Friday's table is 50 GWh a day."""

import pytest

from cnd_cli.core.calendar import DAY
from cnd_cli.core.errors import InputError
from cnd_cli.programme import programmed_day, track
from tests.programme.helpers import (
    CONFIRMED,
    MONDAY,
    SUNDAY,
    THURSDAY,
    WEEK,
    bare,
    said,
    steady,
    thermal,
)

NEXT_THURSDAY = WEEK[3]


def adjustment(on, **gwh_by_day):
    values = ", ".join(f"2026-03-{day[1:]}: {gwh}" for day, gwh in gwh_by_day.items())
    entry = f"fecha: 2026-03-{on}, tipo: ajuste_tabla, referencia: O{on}, termica_gwh: {{{values}}}"
    return f"- {{{entry}}}\n"


def running(tmp_path, decisions="", real=(), volumes=()):
    folder = bare(tmp_path).supuestos().decisions(CONFIRMED + decisions)
    folder.generation({d: {"Termica": gwh} for d, gwh in zip(WEEK, real, strict=False) if gwh})
    measured = {THURSDAY: 6000} | dict(zip(WEEK, volumes, strict=False))
    return folder.series("VoluUtilDiarEner", measured).data


def week_in_force(data, rules):
    return [programmed_day(data, rules, day).thermal_gwh for day in WEEK]


def test_silence_lets_the_table_stand(tmp_path, rules):
    data = running(tmp_path, volumes=[5000] * 7)
    assert week_in_force(data, rules) == [50] * 7
    assert track(data, rules, SUNDAY).in_force.state == "unanswered"


def test_an_approval_counts_for_its_own_week(tmp_path, rules):
    approved = "- {fecha: 2026-03-07, tipo: aprobacion_tabla, referencia: Oficio 2}\n"
    assert track(running(tmp_path, approved), rules, SUNDAY).in_force.state == "approved"
    other = approved.replace("}", ", semana: 2026-03-16}")
    assert track(running(tmp_path, other), rules, SUNDAY).in_force.state == "unanswered"


def test_an_adjustment_replaces_only_the_remaining_days(tmp_path, rules):
    data = running(tmp_path, adjustment(11, d10=80, d11=80, d12=80, d13=80))
    assert week_in_force(data, rules) == [50, 50, 50, 80, 80, 50, 50]
    day = programmed_day(data, rules, NEXT_THURSDAY)
    assert (day.original_gwh, day.adjustment.reference) == (50, "O11")
    assert "not applied to 2026-03-10 to 2026-03-11" in said(day)


def test_a_later_adjustment_wins_once_it_is_known(tmp_path, rules):
    data = running(tmp_path, adjustment(13, d15=0) + adjustment(10, d14=80, d15=80))
    assert week_in_force(data, rules)[-2:] == [80, 0]
    assert track(data, rules, NEXT_THURSDAY).days[-1].programmed_gwh == 80


def test_an_adjustment_above_availability_is_refused(tmp_path, rules):
    with pytest.raises(InputError, match=r"2026-03-14 to 125\.000 GWh, which is 5\.000 above"):
        programmed_day(running(tmp_path, adjustment(11, d14=125)), rules, SUNDAY - DAY)


def test_two_adjustments_of_one_day_must_agree(tmp_path, rules):
    rival = adjustment(11, d14=70).replace("O11", "Otro")
    with pytest.raises(InputError, match="two adjustments of 2026-03-11"):
        programmed_day(running(tmp_path, adjustment(11, d14=80) + rival), rules, SUNDAY)


def test_a_week_on_course(tmp_path, rules):
    data = running(tmp_path, real=[48, 53, 50, 99], volumes=[5838, 5801, 5761, 5000])
    found = track(data, rules, NEXT_THURSDAY)
    assert [row.difference_gwh for row in found.days[:4]] == [-2, 3, 0, None]
    assert [row.running_gwh for row in found.days[:4]] == [-2, 1, 1, None]
    assert [row.projected_volume_gwh for row in found.days[:3]] == [5840, 5800, 5760]
    assert [row.volume_gap_gwh for row in found.days[:4]] == [-2, 1, 1, None]
    assert (found.off_course, found.proposal, found.warnings) == (False, None, ())


def test_a_week_off_course_gets_values_for_the_remaining_days(tmp_path, rules):
    # 60 GWh behind by Wednesday. Thursday is already dispatched, so three days take 20 each.
    data = running(tmp_path, real=[30] * 3, volumes=[5820, 5760, 5700])
    found = track(data, rules, NEXT_THURSDAY)
    assert (found.off_course, found.running_gwh, len(found.reasons)) == (True, -60, 2)
    assert [row.day for row in found.proposal.days] == WEEK[4:]
    assert (thermal(found.proposal.days), found.proposal.reached) == ([70] * 3, True)


def test_remaining_days_that_are_not_enough(tmp_path, rules):
    # 300 GWh lost, and three days can add only 70 each.
    data = running(tmp_path, real=[50] * 3, volumes=[5740, 5600, 5460])
    plan = track(data, rules, NEXT_THURSDAY).proposal
    assert (thermal(plan.days), plan.reached, plan.shortfall_gwh) == ([120] * 3, False, 90)


def test_proposed_assumptions_are_proposed_again(tmp_path, rules):
    # 70 a day was programmed and 50 came, so Friday to Sunday make up 60.
    folder = steady(tmp_path, last=SUNDAY).senda_falling_to("57.4").decisions(CONFIRMED)
    assert thermal(track(folder.data, rules, NEXT_THURSDAY).proposal.days) == [90] * 3


def test_the_projection_follows_an_adjustment(tmp_path, rules):
    found = track(running(tmp_path, adjustment(10, d15=80)), rules, NEXT_THURSDAY)
    assert (found.days[-1].projected_volume_gwh, found.days[-1].original_gwh) == (5630, 50)


def test_a_day_not_measured_is_not_a_zero(tmp_path, rules):
    data = running(tmp_path, real=[50, None, 50], volumes=[5840, 5800, 5760])
    found = track(data, rules, NEXT_THURSDAY)
    assert [row.running_gwh for row in found.days[:3]] == [0, None, 0]
    assert "lacks 2026-03-10" in said(found)
    assert track(running(tmp_path), rules, NEXT_THURSDAY).off_course is None


def test_a_monday_closes_the_week_before_unless_it_opens_the_period(tmp_path, rules):
    data = running(tmp_path, real=[40] * 7)
    closed = track(data, rules, SUNDAY + DAY)
    assert (closed.table.monday, closed.running_gwh, closed.proposal) == (MONDAY, -70, None)
    assert track(data, rules, MONDAY).table.monday == MONDAY


def test_the_follow_up_stops_with_the_risk_period(tmp_path, rules):
    ended = "- {fecha: 2026-03-11, tipo: fin_riesgo, referencia: Circular 2}"
    data = running(tmp_path, ended, real=[50, 50, 10, 10], volumes=[5840, 5800, 5720, 5640])
    found = track(data, rules, WEEK[4])
    assert ([row.day for row in found.days], found.off_course) == (WEEK[:2], False)
    assert "stopped on 2026-03-11" in said(found)


def test_outside_a_risk_period_it_is_a_what_if(tmp_path, rules):
    found = track(bare(tmp_path).supuestos().data, rules, NEXT_THURSDAY)
    assert not found.risk_period
    assert "what-if" in said(found)
