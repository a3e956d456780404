"""The thermal table on cases worked on paper; see helpers for the usual figures."""

import pickle
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import DAY
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.programme import thermal_table
from cnd_cli.publish.documents.parts.thermal_tables import balance_table
from cnd_cli.statute.availability import exact_total_gwh, known_availability
from cnd_cli.translation.messages import tr
from tests.programme.helpers import FRIDAY, MONDAY, SUNDAY, THURSDAY, WEEK, bare, said, thermal


def table_of(folder, rules, day=FRIDAY):
    return thermal_table(folder.data, rules, day)


def test_the_least_thermal_puts_sunday_on_the_senda(tmp_path, rules):
    # Without thermal Sunday has 5,880 − 630 = 5,250, which is 350 short of 5,600.
    table = table_of(bare(tmp_path).supuestos(), rules)
    assert [row.day for row in table.days] == WEEK
    assert thermal(table.days) == [50] * 7
    assert (table.reached, table.shortfall_gwh, table.balance[-1].volume_gwh) == (True, 0, 5600)
    assert table.assumptions.files == ("supuestos.csv",)
    assert table.warnings == ()
    assert pickle.loads(pickle.dumps(table)) == table


def test_a_thousandth_lost_to_a_rounded_bound_is_made_up_on_other_days(tmp_path, rules):
    # Monday can give 0.0009 GWh, which is written as 0. The other six can give 120 each, and
    # must give 600.0005 to take Sunday from 5,249.9995 to 5,850. At the common share,
    # 600.0005 / 720.0009, they give only 100.000 each.
    folder = bare(tmp_path, "58.5", "5820.0004")
    folder.supuestos({MONDAY: (100, "20.0009", 20, 10, "")})
    table = table_of(folder, rules)
    assert (table.reached, table.days[0].thermal_gwh) == (True, 0)
    assert table.balance[-1].volume_gwh >= 5850


def with_icp(folder):
    """Of 4,000 MW, 1,000 are out on Monday, and ICP takes a quarter of what is left."""
    folder.write("termicas.csv", "Recurso,CEN_MW,ICP_pct", [("UNO", 4000, 25), ("DOS", 1000, "")])
    outage = ("UNO", f"{MONDAY} 00:00", f"{MONDAY + DAY} 00:00", 1000)
    return folder.write("mantenimientos.csv", "Recurso,Inicio,Fin,MW", [outage])


def test_icp_lowers_each_days_bound_and_not_the_availability_that_x_uses(tmp_path, rules):
    folder = with_icp(bare(tmp_path, senda_pct=70).supuestos())
    table = table_of(folder, rules)
    assert [row.bound_gwh for row in table.days] == thermal(table.days) == [78, *[96] * 6]
    assert [row.available_gwh for row in table.days] == [96, *[120] * 6]
    assert exact_total_gwh(known_availability(folder.data, WEEK)) == 96 + 6 * 120


def test_icp_also_delays_the_day_on_which_the_senda_is_met(tmp_path, rules):
    # Sunday ends at 5,250 + 654, which is 60 short. Each day then gains 96 − 90.
    table = table_of(with_icp(bare(tmp_path, senda_pct="59.64").supuestos()), rules)
    assert (table.shortfall_gwh, table.senda_met_on) == (60, SUNDAY + 10 * DAY)


@pytest.mark.parametrize(("record_gwh", "is_above"), [("49.999", True), (50, False)])
def test_a_table_above_all_thermal_generation_says_so_first(tmp_path, rules, record_gwh, is_above):
    history = {THURSDAY - n * DAY: {"Hidraulica": 100, "Termica": 30} for n in range(90)}
    history[THURSDAY - 80 * DAY]["Termica"] = record_gwh
    table = table_of(bare(tmp_path).supuestos().generation(history), rules)
    assert (table.above_record == table.warnings[0]) is is_above
    assert ("highest thermal generation is 49.999 GWh, on 2025-12-15" in said(table)) is is_above


def test_values_are_rounded_up(tmp_path, rules):
    # 351 / 7 = 50.142857, and 352 / 7 = 50.285714; 354 / 7 = 50.571429 rounds up too.
    for senda_pct, gwh in (("56.01", "50.143"), ("56.02", "50.286"), ("56.04", "50.572")):
        table = table_of(bare(tmp_path, senda_pct).supuestos(), rules)
        assert thermal(table.days) == [Decimal(gwh)] * 7


def test_each_day_gives_the_same_share_of_its_bound(tmp_path, rules):
    # Monday has 60 GWh available. Sunday leaves only 40 of demand, so it loses 140 less.
    # Bounds are 60 + 5 × 120 + 40 = 700, and 5,740 − (5,250 + 140) = 350 is half of that.
    folder = bare(tmp_path, "57.4").supuestos({SUNDAY: (100, 60, 20, 10, "")})
    folder.write("mantenimientos.csv", "Recurso,Inicio,Fin,MW", [("TERMO", MONDAY, MONDAY, 2500)])
    assert thermal(table_of(folder, rules).days) == [30, 60, 60, 60, 60, 60, 20]


def test_the_hydro_minimum_lowers_the_bound(tmp_path, rules):
    table = table_of(
        bare(tmp_path).supuestos(), rules.with_value("thermal.hydro_min_gwh", Decimal(140))
    )
    assert thermal(table.days) == [40] * 7
    assert table.shortfall_gwh == 70


@pytest.mark.parametrize("senda_pct", ["52.5", "40"])
def test_zeros_where_no_thermal_is_needed(tmp_path, rules, senda_pct):
    table = table_of(bare(tmp_path, senda_pct).supuestos(), rules)
    assert (thermal(table.days), table.reached) == ([0] * 7, True)


def test_a_week_that_is_just_enough(tmp_path, rules):
    table = table_of(bare(tmp_path, "60.9").supuestos(), rules)
    assert (thermal(table.days), table.reached, table.senda_met_on) == ([120] * 7, True, None)


def test_a_week_that_is_not_enough_gives_the_shortfall_and_the_date(tmp_path, rules):
    # Sunday has 5,250 + 840 = 6,090. The other 110 take four days at 30.
    table = table_of(bare(tmp_path, 62).supuestos(), rules)
    assert (thermal(table.days), table.reached, table.shortfall_gwh) == ([120] * 7, False, 110)
    assert table.senda_met_on == SUNDAY + 4 * DAY
    assert "110.000 GWh short" in said(table)


def test_no_date_where_the_senda_ends_first(tmp_path, rules):
    table = table_of(bare(tmp_path).senda(62, SUNDAY + 3 * DAY).supuestos(), rules)
    assert table.senda_met_on is None
    assert "would not be met by 2026-03-18" in said(table)


def test_rounding_never_passes_availability(tmp_path, rules):
    # 4,999.99 MW is 119.99976 GWh.
    folder = bare(tmp_path, 70).supuestos()
    folder.write("termicas.csv", "Recurso,CEN_MW", [("TERMO", "4999.99")])
    assert thermal(table_of(folder, rules).days) == [Decimal("119.999")] * 7


def test_water_above_capacity_does_not_count(tmp_path, rules):
    # Monday's flood fills the reservoir. Six days then lose 540, and may lose only 240.
    folder = bare(tmp_path, "97.6", 9900).supuestos({MONDAY: (2000, 200, 20, 10, "")})
    table = table_of(folder, rules)
    assert thermal(table.days) == [50] * 7
    assert table.balance[3].volume_gwh == 10000
    assert table.balance[3].overflow_gwh == 9780 + 2000 - 10 - 130 - 10000
    published = balance_table(table)
    assert published.rows[3].cells[published.headers.index(tr("Overflow"))].value == 1640


def test_drier_and_wetter_tables(tmp_path, rules):
    # Inflows of 80 and 120 move Sunday by 200 GWh over the ten days: 550 / 7 and 150 / 7.
    table = table_of(bare(tmp_path).supuestos(), rules)
    assert thermal(table.drier.plan.days) == [Decimal("78.572")] * 7
    assert thermal(table.wetter.plan.days) == [Decimal("21.429")] * 7


def test_the_band_grows_to_the_published_error(tmp_path, rules):
    banded = rules.with_value("thermal.error_band_pp", Decimal(2))
    first, *_, last = table_of(bare(tmp_path).supuestos(), banded).projection
    assert (first.low_pct, first.high_pct) == (Decimal("59.4"), Decimal("59.8"))
    assert (last.low_pct, last.volume_pct, last.high_pct) == (54, 56, 58)


def test_observations_from_friday_on_are_not_read(tmp_path, rules):
    folder = bare(tmp_path).supuestos()
    folder.series("VoluUtilDiarEner", {THURSDAY: 6000, FRIDAY: 5000})
    folder.series("CapaUtilDiarEner", {THURSDAY: 10000, FRIDAY: 12000})
    assert thermal(table_of(folder, rules).days) == [50] * 7


def test_an_older_volume_and_capacity_are_used_and_named(tmp_path, rules):
    folder = bare(tmp_path).supuestos(first=THURSDAY)
    folder.series("VoluUtilDiarEner", {THURSDAY - DAY: 6040})
    folder.series("CapaUtilDiarEner", {THURSDAY - 2 * DAY: 10000})
    table = table_of(folder, rules)
    assert thermal(table.days) == [50] * 7
    assert "volume of 2026-03-04" in said(table)
    assert "uses that of 2026-03-03" in said(table)


def test_a_volume_that_is_too_old_is_refused(tmp_path, rules):
    with pytest.raises(MissingDataError, match="The last is of 2026-03-05"):
        table_of(bare(tmp_path), rules, date(2026, 4, 3))


@pytest.mark.parametrize("name", ["termicas", "mantenimientos", "senda", "CapaUtilDiarEner"])
def test_no_table_without_what_it_needs(tmp_path, rules, name):
    with pytest.raises(MissingDataError, match=name):
        table_of(bare(tmp_path).supuestos().remove(f"{name}.csv"), rules)


def test_no_table_where_the_plants_are_listed_for_part_of_the_week(tmp_path, rules):
    folder = bare(tmp_path).supuestos()
    folder.write("termicas.csv", "Recurso,CEN_MW,Hasta", [("TERMO", 5000, SUNDAY - DAY)])
    with pytest.raises(MissingDataError, match=r"termicas.*2026-03-15"):
        table_of(folder, rules)


def test_demand_beyond_the_plants_names_the_day_and_the_amount(tmp_path, rules):
    # 900 − 20 − 120 − 400.
    folder = bare(tmp_path).supuestos({MONDAY: (100, 900, 20, 10, "")})
    with pytest.raises(InputError, match=r"On 2026-03-09 the plants cannot meet 360\.000 GWh"):
        table_of(folder, rules)


def test_a_reservoir_that_runs_dry_names_the_day_and_the_amount(tmp_path, rules):
    # 320 − 120 = 200 on Sunday night. With no inflows each day takes 70: Wednesday lacks 10.
    folder = bare(tmp_path, 56, 320).supuestos(dict.fromkeys(WEEK, (0, 200, 20, 10, "")))
    with pytest.raises(InputError, match=r"On 2026-03-11 the plants cannot meet 10\.000 GWh"):
        table_of(folder, rules)


def test_a_table_during_rationing_says_so(tmp_path, rules):
    folder = bare(tmp_path).supuestos()
    folder.decisions("- {fecha: 2026-03-02, tipo: inicio_racionamiento, referencia: R}")
    table = table_of(folder, rules)
    assert "no storage is ordered" in said(table)
    assert not table.risk_period
