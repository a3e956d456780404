"""`evaluate`, `replay` and `outlook` under a case."""

import csv
import io
import shutil

import pytest

from cnd_cli import api
from tests.cases.helpers import EXAMPLES, SEASON, case_file, no_effects

# 2,780 MW for the week of 2026-02-02 are 467 GWh, and its X of 2.061 points is only 350.
FLEET_OUT = [
    f"tipo: salida, recurso: TERMO {name}, desde: 2026-02-02, hasta: 2026-02-08"
    for name in ("ALISIO", "BRISA", "GALERNA", "LEVANTE")
]


def test_an_outage_lowers_x_by_its_energy_and_is_not_doubted(tmp_path):
    case = case_file(tmp_path, "tipo: salida, recurso: termo brisa, mw: 500, desde: 2026-01-28")
    base, found = (api.evaluate(SEASON, "2026-01-27", case=each) for each in (None, case))
    # 500 MW from Wednesday to Sunday are 60 GWh, of a capacity of 17,000.
    assert base["ne"]["x_pp"] - found["ne"]["x_pp"] == pytest.approx(100 * 60 / 17_000)
    assert (found["doubts"], no_effects(found)) == ([], [None])
    assert "case" not in base


def test_an_outage_and_maintenance_never_take_more_than_the_plant(tmp_path):
    # TERMO CIERZO has 305 of its 610 MW in maintenance all that week.
    case = case_file(tmp_path, "tipo: salida, recurso: TERMO CIERZO, mw: 9000")
    base, found = (api.evaluate(SEASON, "2026-01-27", case=each) for each in (None, case))
    assert base["ne"]["dsm_gwh"] - found["ne"]["dsm_gwh"] == pytest.approx(305 * 0.168)
    assert "has only 610 MW, so all of it is out" in found["warnings"][1]


def test_what_was_measured_stays_and_each_idle_change_says_why(tmp_path):
    case = case_file(
        tmp_path,
        "tipo: aportes, pct: 50",
        "tipo: demanda, pct: 120",
        "tipo: salida, recurso: HIDRO CEIBA",
        "tipo: combustible, combustible: GAS, precio_pct: 200",
        "tipo: salida, recurso: TERMO BRISA, desde: 2027-01-01",
        "tipo: regla, nombre: study.factor_pct, valor: 100",
    )
    base, found = (api.evaluate(SEASON, "2026-02-03", case=each) for each in (None, case))
    assert all(found[key] == base[key] for key in ("condition", "ne", "pbp", "hsin"))
    reasons = ("no forecast", "no forecast", "thermal plants", "its fuel", "the same", "the same")
    assert all(reason in said for reason, said in zip(reasons, no_effects(found), strict=True))


def test_the_idle_change_is_told_from_the_one_that_matters(tmp_path):
    changes = ("tipo: salida, recurso: TERMO BRISA", "tipo: regla, nombre: study.weeks, valor: 9")
    found = api.evaluate(SEASON, "2026-02-03", case=case_file(tmp_path, *changes))
    assert no_effects(found) == [None, "The result is the same without it."]


def test_a_rule_holds_on_its_own_days(tmp_path):
    # Under a threshold of 65 %, the HSIN of 68.7 % on 2026-02-03 confirms no vigilancia.
    def condition(span):
        case = case_file(tmp_path, f"tipo: regla, nombre: hsin.threshold_pct, valor: 65, {span}")
        return api.evaluate(SEASON, "2026-02-03", case=case)["condition"]

    assert [condition(f"desde: 2026-02-0{n}") for n in (3, 4)] == ["normal", "vigilancia"]
    assert [condition(f"hasta: 2026-02-0{n}") for n in (2, 3)] == ["vigilancia", "normal"]


def test_replay_lists_the_checks_that_differ_in_every_format(cnd, tmp_path):
    call = ("replay", SEASON, "--to=2026-02-10", "--case", EXAMPLES / "hsin.yaml")
    shown = cnd(*call, "--output", tmp_path / "checks.csv").out
    assert shown.startswith("CASE 'HSIN bajo")
    assert " ".join(shown.split()).endswith("With it 2026-02-03 vigilancia normal")
    checks = cnd(*call, "--format=json").json
    assert [c["date"] for c in checks if c["case"]["base"]["differs"]] == ["2026-02-03"]
    as_csv = cnd(*call, "--format=csv")
    assert as_csv.out == (tmp_path / "checks.csv").read_text("utf-8") and "CASE" in as_csv.err
    rows = list(csv.DictReader(io.StringIO(as_csv.out)))
    assert {row["case"] for row in rows} == {"HSIN bajo desde el 65 %"}
    differing = [row for row in rows if row["case_base_differs"] == "true"]
    assert [row["case_base_condition"] for row in differing] == ["vigilancia"]


def test_a_worse_case_that_gives_a_milder_condition_says_why(cnd, tmp_path):
    case = case_file(tmp_path, *FLEET_OUT)
    found = api.evaluate(SEASON, "2026-02-10", case=case)
    assert (found["case"]["base"]["condition"], found["condition"]) == ("riesgo", "vigilancia")
    assert "On 2026-02-03 it lowers X from 2.061 to 0.000" in str(found["warnings"])
    for command in (("evaluate", "--date=2026-02-10"), ("replay", "--to=2026-02-10")):
        assert "only an alerta after" in cnd(command[0], SEASON, command[1], "--case", case).out
    other_reading = "tipo: regla, nombre: ne.inferior_counts_as_alert, valor: true"
    found = api.evaluate(SEASON, "2026-02-10", case=case_file(tmp_path, *FLEET_OUT, other_reading))
    assert found["condition"] == "riesgo" and "though the case" not in str(found["warnings"])


def test_on_the_real_winter_an_outage_turns_riesgo_into_vigilancia(real_data, tmp_path):
    outage = "tipo: salida, recurso: PARQUE TERMICO, mw: 2500, desde: 2026-07-13, hasta: 2026-07-19"
    winter, case = real_data / "invierno-2026", case_file(tmp_path, outage)
    checks = api.replay(winter, "2026-07-14", "2026-07-24", case=case)
    first, last = checks.iloc[0], checks.iloc[-1]
    assert (first["case_base_ne_level"], first["ne_level"]) == ("alerta", "inferior")
    assert (last["case_base_condition"], last["condition"]) == ("riesgo", "vigilancia")
    told = " ".join(checks.attrs["warnings"])
    assert "The check of 2026-07-21 is vigilancia under this case and riesgo without it" in told
    assert "due only without the case: 2026-07-24" in told
    # On Friday the latest check is Tuesday's under the case alone.
    assert "though the case is worse" in str(api.evaluate(winter, "2026-07-24", case=case))


def test_a_slip_in_data_is_still_doubted_and_tried_under_the_case(tmp_path):
    data = shutil.copytree(SEASON, tmp_path / "data")
    plants = data / "termicas.csv"
    rows = ("910,,2026-02-01", "9100,2026-02-02,2026-02-08", "910,2026-02-09,")
    slipped = "\n".join(f"TERMO ALISIO,{row}" for row in rows)
    plants.write_text(plants.read_text().replace("TERMO ALISIO,910,,", slipped))

    def decisive(*changes):
        found = api.evaluate(data, "2026-02-03", case=case_file(tmp_path, *changes))
        return {doubt["decisive"] for doubt in found["doubts"]}

    # Only with other plants out does the level of 2026-02-01 hang on this one.
    others = [change.replace("ALISIO", "MISTRAL") for change in FLEET_OUT]
    assert (decisive(), decisive(*others)) == ({False}, {True})


def test_an_outlook_takes_an_outage_and_says_that_it_cannot_take_inflows():
    base, found = (
        api.outlook(SEASON.parent, "2026-01-20", 6, case=case)
        for case in (None, EXAMPLES / "semana-seca.yaml")
    )
    assert "no forecast of inflows" in no_effects(found)[0] and no_effects(found)[1] is None
    assert [w["level_pct"] for w in found["weeks"]] == [w["level_pct"] for w in base["weeks"]]
    # 395 MW for three days of the fifth week.
    lower = [a["x_pp"] - b["x_pp"] for a, b in zip(base["weeks"], found["weeks"], strict=True)]
    assert lower == pytest.approx([0, 0, 0, 0, 100 * 395 * 0.072 / 17_000, 0])
    assert "On 2026-03-03 the chance of inferior is lower" in str(found["warnings"])
