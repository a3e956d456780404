"""Which values of a whole folder are doubted: the slips, and none of their neighbours."""

from datetime import date

import pytest

from cnd_cli.core.calendar import days
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.extracts.folder import open_folder
from cnd_cli.screening.screener import survey

VOLUME, CAPACITY, INFLOWS = "VoluUtilDiarEner", "CapaUtilDiarEner", "AporEner"
FROM_MARCH = "2026-03-|2026-04-"


@pytest.mark.parametrize(
    ("series", "gwh", "length"),
    [
        *((VOLUME, gwh, length) for gwh in (-900, 200) for length in (1, 4)),
        (CAPACITY, 100, 1),
        (CAPACITY, -1000, 3),
        (INFLOWS, 200, 1),
        (INFLOWS, 900, 5),
        ("AporEnerMediHist", 100, 2),
        ("DemaSIN", -150, 5),
    ],
)
def test_a_run_of_slips_is_doubted_day_by_day_with_no_echo(data, series, gwh, length):
    run = [str(day) for day in days(date(2026, 1, 6), date(2026, 1, 5 + length))]
    data.add_gwh(series, "|".join(run), gwh)
    assert data.survey() == [(series, day) for day in run]


def test_zero_inflows_are_doubted_though_the_balance_misses_less_than_its_tolerance(data):
    data.change("AporEner.csv", "2026-02-04|2026-02-05", 1, lambda _: 0)
    assert data.survey() == [(INFLOWS, "2026-02-04"), (INFLOWS, "2026-02-05")]


def test_a_reservoir_that_joins_with_its_water_is_no_doubt(data):
    data.add_gwh(CAPACITY, FROM_MARCH, 500)
    data.add_gwh(VOLUME, FROM_MARCH, 400)
    assert (CAPACITY, "2026-03-01") not in data.survey()
    assert (VOLUME, "2026-03-01") not in data.survey()


def test_a_change_in_capacity_explains_no_more_water_than_it_holds(data):
    data.add_gwh(CAPACITY, FROM_MARCH, 500)
    data.add_gwh(VOLUME, FROM_MARCH, 800)
    assert (VOLUME, "2026-03-01") in data.survey()


def test_a_lasting_jump_is_one_doubt(data):
    data.add_gwh(CAPACITY, "2026-04-", 500)
    assert data.survey() == [(CAPACITY, "2026-04-01")]


def test_confirming_a_jump_clears_the_days_after_it(data):
    data.add_gwh(CAPACITY, "2026-04-", 500)
    assert data.check("2026-04-07").doubts
    keys = (f"    serie: {CAPACITY}", "    dia: 2026-04-01", "    valor: 17500000000")
    data.append("decisiones.yaml", "  - tipo: dato_confirmado", *keys)
    assert data.check("2026-04-07").doubts == ()


def test_a_file_of_another_series_is_one_doubt(data):
    data.change(f"{VOLUME}.csv", "Sistema", 1, lambda _: 200 * 10**6)
    assert [day for series, day in data.survey() if series == VOLUME] == ["2025-09-01"]


@pytest.mark.parametrize("day", ["2025-12-01", "2026-04-30", "2026-05-01", "2026-11-30"])
def test_the_senda_may_jump_between_seasons_and_is_judged_at_their_ends(data, day):
    winter = "|".join(f"2026-{month:02}-" for month in range(5, 12))
    data.change("senda.csv", winter, 1, lambda pct: pct + 15)
    data.change("senda.csv", day, 1, lambda pct: pct - 2)
    assert data.survey() == [("senda", day)]


def test_a_slip_in_the_scarcity_price_spares_the_next_month(data):
    data.replace("PrecEscaAct.csv", "944.94", "1944.94")
    assert data.survey() == [("PrecEscaAct", "2025-11-01")]


def test_one_period_with_a_lost_digit_is_doubted(data):
    data.change("predespacho.csv", "2026-01-07,20,", 2, lambda price: round(price / 10, 2))
    assert data.survey() == [("predespacho", "2026-01-07")]


@pytest.mark.parametrize(("kind", "factor"), [("Termica", 10), ("Termica", 0), ("Hidraulica", 2)])
def test_generation_that_nothing_else_matches_is_doubted(data, kind, factor):
    data.change("generacion.csv", f"2026-01-07,{kind}", 2, lambda gwh: gwh * factor)
    assert data.survey() == [("generacion", "2026-01-07")]


def test_units_of_one_site_are_not_two_spellings(data):
    names = ("NORTE 1", "NORTE 2", "COSTA I", "COSTA II", "LLANO A", "LLANO B")
    data.append("termicas.csv", *(f"TERMO {name},10,," for name in names))
    assert data.survey() == []


def test_plants_that_leave_one_by_one_add_up(data):
    data.replace("termicas.csv", "910,,", "910,,2026-04-10")
    data.replace("termicas.csv", "790,,", "790,,2026-04-20")
    assert data.survey() == [("termicas", "2026-04-21")]


def test_the_days_on_which_plants_were_built_are_no_doubt(data):
    data.change("termicas.csv", "ALISIO|BRISA|CIERZO", 2, lambda _: "2012-05-01")
    assert data.survey() == []


@pytest.mark.parametrize(
    ("name", "doubted"),
    [
        ("termicas (1).csv", True),
        ("termicas_old.csv", True),
        ("termicas copy.csv", True),
        ("termicas_2026.csv", False),
        ("termicas_golden.csv", False),
    ],
)
def test_a_copy_is_known_by_its_name(data, name, doubted):
    data.write(name, data.read("termicas.csv"))
    assert data.survey() == [("termicas", "None")] * doubted


def test_a_last_line_cut_inside_its_number_is_doubted(data):
    data.write("predespacho.csv", data.read("predespacho.csv")[:-5])
    assert data.survey() == [("predespacho", "2026-04-30")]


def test_a_whole_last_line_needs_no_line_end(data):
    data.write("predespacho.csv", data.read("predespacho.csv")[:-1])
    assert data.survey() == []


def test_an_approval_with_no_period_is_doubted(data):
    data.append("decisiones.yaml", "  - {fecha: 2026-01-10, tipo: aprobacion_tabla}")
    assert data.survey() == [("decisiones", "2026-01-10")]


def test_a_confirmation_far_past_the_data_is_doubted(data):
    data.append("decisiones.yaml", "  - {fecha: 2026-10-01, tipo: confirmacion_riesgo}")
    assert data.survey() == [("decisiones", "2026-10-01")]


def test_a_folder_with_nothing_to_judge_has_no_doubt(data):
    for path in data.path.glob("*.csv"):
        path.unlink()
    assert data.survey() == []


@pytest.mark.parametrize(
    ("rises_gwh", "doubted"),
    [
        # A point is 170 GWh. Rain adds one in a day, or builds up to more over two.
        ((170,), False),
        ((120, 230), False),
        ((255,), True),
        ((-170,), True),
    ],
)
def test_with_no_inflows_rain_is_no_doubt_and_a_slip_still_is(data, rises_gwh, doubted):
    (data.path / f"{INFLOWS}.csv").unlink()
    for n, gwh in enumerate(rises_gwh):
        later = days(date(2026, 1, 6 + n), date(2026, 12, 31))
        data.add_gwh(VOLUME, "|".join(map(str, later)), gwh)
    found = [day for series, day in data.survey() if series == VOLUME]
    assert found[:1] == ["2026-01-06"] * doubted


def test_real_volumes_with_no_inflows_are_seldom_doubted(real_data, rules):
    real = open_folder(real_data / "2010-2026")
    decade = date(2010, 1, 1), date(2019, 12, 31)
    volumes, capacities = (real.between(series, *decade) for series in (VOLUME_GWH, CAPACITY_GWH))
    # With no capacity either, a reservoir that joins or leaves is a jump too.
    for beside, most_share in (({CAPACITY_GWH: capacities}, 0.005), ({}, 0.02)):
        found = survey(Dataset.of({VOLUME_GWH: volumes, **beside}), rules)
        assert len(found.doubts) <= most_share * len(volumes)
