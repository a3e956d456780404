"""`study --case` and `compare`, mostly on one lake whose costs can be worked on paper.

Its river brings 12 GWh a day, the lake holds 100, and 30 must be met. So over four weeks thermal
plants give 28 × 18 − 100 = 404 GWh, at 300 COP/kWh.
"""

import json
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnd_cli import api
from cnd_cli.cases.case_file import case_of
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.operations.compare import compare
from tests.cases.helpers import EXAMPLES, STUDY, case_file
from tests.energy.helpers import MONDAY, PLAIN, history, rules_with, write

TERMO, CARO = "TERMO,1000,,,GAS,10,50,0,", "CARO,1000,,,DIESEL,10,0,0,"
FUELS = ["GAS,2026-01-01,25000,", "DIESEL,2026-01-01,100000,"]
TWO_FUELS = {"termicas": [TERMO, CARO], "combustibles": FUELS}


def change(kind, **keys):
    return {"tipo": kind, **keys}


def gas(**keys):
    return change("combustible", combustible="GAS", **keys)


def compared(data, *cases, weeks=4, inflows="mean", values=PLAIN, **options):
    """Each case is a list of changes."""
    listed = [case_of({"cambios": changes}, f"case {n}") for n, changes in enumerate(cases, 1)]
    chosen = StudyOptions(weeks, inflows=Inflows(inflows), **options)
    return compare(data, rules_with(**values), MONDAY, listed, chosen).comparison


@pytest.mark.parametrize(
    ("changes", "more_gwh", "more_mcop"),
    [
        ([change("aportes", pct=75)], 28 * 3, 28 * 3 * 300),
        # Three days in the middle of a week and a month, of all demand: 35 GWh a day.
        ([change("demanda", pct=110, desde="2026-05-05", hasta="2026-05-07")], 10.5, 3150),
        # In 2020 the river brought half its mean. A share before that is lost; one after is of it.
        ([change("aportes", pct=10), change("aportes", como=2020)], 168, 168 * 300),
        ([change("aportes", como=2020), change("aportes", pct=50, hasta=MONDAY)], 171, 171 * 300),
        # TERMO can then give 28 × 12 = 336 GWh, and CARO gives 68 at 700 more.
        ([change("salida", recurso="TERMO", mw=500)], 0, 68 * 700),
        ([gas(maximo_gbtu_dia=120)], 0, 68 * 700),
        ([gas(precio_pct=120)], 0, 404 * 50),
        # With no gas in the last week, the lake saves up for it.
        ([gas(maximo_gbtu_dia=0, desde="2026-05-18")], 0, 0),
        # With the dam out, TERMO gives its 672 GWh and CARO the other 168.
        ([change("salida", recurso="PRESA")], 436, 268 * 300 + 168 * 1000),
        # Of 436 GWh of water, a tenth is lost.
        ([change("regla", nombre="study.factor_pct", valor=90)], 43.6, 43.6 * 300),
    ],
)
def test_each_kind_of_change_costs_what_it_does_on_paper(tmp_path, changes, more_gwh, more_mcop):
    flows = history(lambda day: 50 if day.year == 2020 else 100)
    base, case = compared(write(tmp_path, caudales=flows, **TWO_FUELS), changes).as_json()["cases"]
    assert (base["name"], base["thermal_gwh"]) == ("base", pytest.approx(404))
    assert case["difference"]["thermal_gwh"]["value"] == pytest.approx(more_gwh, abs=1e-3)
    assert case["difference"]["cost_mcop"]["value"] == pytest.approx(more_mcop, abs=1e-2)
    assert not any(found["within_noise"] for found in case["difference"].values())


def test_a_past_year_needs_the_rivers_history(tmp_path):
    with pytest.raises(api.InputError, match="caudales lacks 2020-04-27 to 2020-05-24"):
        compared(write(tmp_path), [change("aportes", como=2020)])


def test_a_fuel_is_as_it_was_after_its_change(tmp_path):
    data = write(tmp_path, reservas=["2026-04-26,LAGO,PRESA,0,0"])
    no_gas = gas(maximo_gbtu_dia=0, desde="2026-05-04", hasta="2026-05-10")
    _, case = compared(data, [no_gas]).as_json()["cases"]
    assert [week["deficit_gwh"]["mean"] for week in case["weeks"]] == [0, 7 * 18, 0, 0]
    assert (case["deficit_gwh"], case["p_deficit"]) == (126, 1)


def test_the_lowest_level_and_the_first_weeks_under_the_senda_and_the_car(tmp_path):
    days = (MONDAY + timedelta(n) for n in range(28))
    (tmp_path / "senda.csv").write_text("Fecha,Senda_pct\n" + "".join(f"{d},30\n" for d in days))
    data = write(
        tmp_path,
        reservas=["2026-04-26,LAGO,PRESA,600,1000"],
        termicas=["TERMO,0,,,GAS,10,50,0,"],
        car=[f"{week},10" for week in range(1, 53)],
    )
    # The lake gives 126 GWh a week, and 168 in the case: 47.4, 34.8, 22.2 and 43.2, 26.4, 9.6 %.
    base, case = compared(data, [change("aportes", pct=50)], weeks=3).as_json()["cases"]
    second, third = date(2026, 5, 10), date(2026, 5, 17)
    assert (base["lowest_level_pct"], case["lowest_level_pct"]) == (22.2, 9.6)
    assert (base["first_below_path"], base["first_below_car"]) == (third, None)
    assert (case["first_below_path"], case["first_below_car"]) == (second, third)
    assert case["difference"]["first_below_path"]["value"] == -1


@pytest.fixture(scope="module")
def wavy_lake(tmp_path_factory):
    flows = history(lambda day: 100 + 30 * (day.year - 2021) + 25 * (day.toordinal() // 7 % 3 - 1))
    return write(tmp_path_factory.mktemp("lake"), caudales=flows, **TWO_FUELS)


@pytest.mark.parametrize("inflows", Inflows)
def test_no_change_gives_no_difference(wavy_lake, inflows):
    idle = [change("demanda", pct=100), change("salida", recurso="PRESA", mw=0)]
    base, *cases = compared(wavy_lake, [], idle, inflows=inflows, series=12).as_json()["cases"]
    for case in cases:
        assert case["weeks"] == base["weeks"] and case["cost_mcop"] == base["cost_mcop"]
        assert {found["value"] for found in case["difference"].values()} == {0}


@pytest.mark.parametrize("inflows", ["synthetic", "history"])
def test_every_case_draws_the_same_series_whatever_the_jobs(wavy_lake, inflows):
    cases = [change("aportes", pct=80)], [change("salida", recurso="TERMO")]
    one, many = (compared(wavy_lake, *cases, inflows=inflows, series=12, jobs=n) for n in (1, 6))
    assert one.as_json() == many.as_json()
    base, drier, outage = (case.study.series.inflow_gwh for case in one.cases)
    assert base.std(axis=0).min() > 1 and (outage == base).all()
    assert drier == pytest.approx(0.8 * base)


def test_a_past_year_takes_the_place_of_every_recorded_one(wavy_lake):
    found = compared(wavy_lake, [change("aportes", como=2020)], inflows="history")
    base, case = (each.study.series.inflow_gwh for each in found.cases)
    assert case == pytest.approx(base[[0, 0, 0]])


def test_a_difference_is_noise_until_it_passes_the_paired_margin(wavy_lake):
    # The second takes as much water from the first week as it adds to the next, but for 0.01 %.
    shifted = [
        change("aportes", pct=50, hasta="2026-05-03"),
        change("aportes", pct=150.01, desde="2026-05-04", hasta="2026-05-10"),
    ]
    more = [change("demanda", pct=110)]
    base, plain, slight = compared(wavy_lake, more, shifted, inflows="synthetic", series=12).cases
    assert [c.differences["cost_mcop"].within_noise for c in (plain, slight)] == [False, True]
    # Differences of 1 and 3 have a standard error of 1.
    rising = (abs(base.study.policy.rise_pct) + abs(plain.study.policy.rise_pct)) / 100
    noise = plain.noise(np.array([101, 303]), np.array([100, 300]))
    assert noise == pytest.approx(1.96 + 200 * rising)


def test_a_case_that_only_puts_cost_off_says_so(tmp_path):
    # The base burns all that it can, 336 GWh, before gas rises. The case burns the least, 152.
    data = write(tmp_path, combustibles=["GAS,2026-01-01,25000,", "GAS,2026-05-11,26000,"])
    dear = gas(precio_pct=108, hasta="2026-05-10")
    found = compared(data, [dear], weeks=2, values=PLAIN | {"tail_weeks": 2})
    assert found.cases[1].differences["cost_mcop"].value == pytest.approx(152 * 320 - 336 * 300)
    # 152 GWh at 20 more, and 184 at 10 more.
    assert "it costs 4,880 million COP more" in found.warnings[0].en


def test_a_longer_tail_is_not_taken_for_cost_put_off(tmp_path):
    data = write(tmp_path, combustibles=[FUELS[0], "GAS,2026-05-11,20000,"])
    changes = [change("regla", nombre="study.tail_weeks", valor=20), change("demanda", pct=99)]
    found = compared(data, changes, weeks=2)
    assert found.cases[1].differences["cost_mcop"].value == pytest.approx(-14 * 0.35 * 300)
    assert found.cases[1].why_cheaper is None


def test_a_rule_that_ends_early_is_said_to_hold_throughout(tmp_path):
    rule = change("regla", nombre="study.factor_pct", valor=50, hasta="2026-05-03")
    found = compared(write(tmp_path), [rule])
    # Half of the four weeks' 336 GWh, and of the lake's 100.
    assert found.cases[1].differences["thermal_gwh"].value == pytest.approx(218)
    assert "also holds after 2026-05-03" in found.warnings[0].en


def test_an_outage_of_a_plant_that_must_run_says_why_it_saves(tmp_path):
    data = write(tmp_path, termicas=[TERMO, f"{CARO}100"], combustibles=FUELS)
    found = compared(data, [change("salida", recurso="CARO")])
    assert found.cases[1].differences["cost_mcop"].value == pytest.approx(-28 * 2.4 * 700)
    assert "Minimo_MW" in found.warnings[0].en


@st.composite
def worse_changes(draw):
    first = MONDAY + timedelta(draw(st.integers(-5, 60)))
    span = {"desde": first, "hasta": first + timedelta(draw(st.integers(0, 60)))}
    plant, mw = draw(st.sampled_from(["PRESA", "TERMO", "CARO"])), draw(st.integers(0, 2000))
    kinds = [
        change("salida", recurso=plant, mw=mw),
        change("aportes", pct=draw(st.integers(0, 100))),
        change("demanda", pct=draw(st.integers(100, 200))),
        gas(precio_pct=draw(st.integers(100, 500))),
        gas(maximo_gbtu_dia=100),
    ]
    return draw(st.sampled_from(kinds)) | span


@pytest.fixture(scope="module")
def lake_with_floors(tmp_path_factory):
    floors = {"car": [f"{week},8" for week in range(1, 53)], "niveles": ["LAGO,5,5,15,60"]}
    return write(tmp_path_factory.mktemp("floors"), **TWO_FUELS, **floors)


@settings(max_examples=20)
@given(changes=st.lists(worse_changes(), min_size=1, max_size=3), has_tail=st.booleans())
def test_a_worse_case_never_costs_less(lake_with_floors, changes, has_tail):
    """It is the study's whole cost that cannot fall: the reported one, if there is no tail."""
    values = {"tail_weeks": 4, "discount_pct": 30} if has_tail else PLAIN
    cases = (changes[: n + 1] for n in range(len(changes)))
    found = compared(lake_with_floors, *cases, weeks=6, values=values).cases
    costs = [c.study.policy.simulated_mcop if has_tail else c.amount("cost_mcop") for c in found]
    # The solver's reward for keeping water is worth less than 10.
    assert all(worse >= milder - 10 for milder, worse in pairwise(costs))


def test_a_change_that_the_study_cannot_feel_says_so(tmp_path):
    changes = [
        change("demanda", pct=110, desde="2030-01-01"),
        change("regla", nombre="hsin.threshold_pct", valor=80),
        change("regla", nombre="study.weeks", valor=2),
        change("combustible", combustible="DIESEL", precio_pct=200),
    ]
    found = compared(write(tmp_path, combustibles=FUELS), changes).as_json()
    assert sum("No effect here" in warning for warning in found["warnings"]) == 4
    assert found["cases"][1]["weeks"] == found["cases"][0]["weeks"]


def test_the_command_prints_one_table_and_writes_one_page(cnd, tmp_path):
    call = ("compare", STUDY, "--date=2026-04-27", "--inflows=mean", "--weeks=30")
    sly = case_file(tmp_path, "tipo: demanda, pct: 103", name="<script>x</script>")
    run = cnd(*call, EXAMPLES / "sequia.yaml", sly, "--output", tmp_path / "out")
    assert run.code == 0 and "La sequía de 2024" in run.out and "First under the CAR" in run.out
    assert "Rationing, GWh" in run.out and "Odds of rationing, %" not in run.out
    page = (tmp_path / "out" / "comparacion.html").read_text("utf-8")
    assert page.count("<figure") >= 8 and "<script>" not in page and "&lt;script&gt;" in page
    stored = json.loads((tmp_path / "out" / "comparacion.json").read_text("utf-8"))
    assert (stored["format_version"], len(stored["cases"])) == (1, 3)
    assert cnd(*call, sly, "--format=csv").out.count("\n") == 3


def test_a_study_of_a_case_is_that_of_the_comparison_and_its_files_say_so(tmp_path):
    keywords, case = {"inflows": "mean", "weeks": 30}, EXAMPLES / "cumbre.yaml"
    alone = api.study(STUDY, MONDAY, case=case, output=tmp_path, lang="en", **keywords)
    _, beside = api.compare(STUDY, MONDAY, [case], **keywords)["cases"]
    assert (alone["cost_mcop"], alone["doubts"]) == (beside["cost_mcop"], [])
    for path in tmp_path.iterdir():
        if path.suffix == ".parquet":
            assert set(pandas.read_parquet(path)["case"]) == {"La Cumbre fuera"}
        elif path.suffix == ".xlsx":
            assert "La Cumbre fuera" in str(pandas.read_excel(path, engine="calamine").to_numpy())
        else:
            assert "cannot be published" in path.read_text("utf-8")
