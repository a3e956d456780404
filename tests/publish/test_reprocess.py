import csv
import io
import re
import shutil

import pytest

from tests.publish.archive.helpers import (
    OF_RISK_FRIDAY,
    OF_RISK_TUESDAY,
    contents,
    copied,
    decide,
    folder_of,
    index,
    manifest,
    names,
    paste_confirmations,
    set_level,
    snapshot,
    statuses,
)

WEEK = ("2026-02-09", "2026-02-15")
TUESDAY = ("2026-02-10", "2026-02-10")
REPORT = "2026-02-10-informe-martes"
JSON = ("--format", "json")


@pytest.fixture
def archive(risk_week, out):
    return copied(risk_week, out)


def test_an_empty_archive_gets_the_span_and_a_run_then_starts_with_its_own_week(
    reprocess, run, out
):
    assert reprocess("2026-01-01", "2026-02-03").code == 0
    assert names(out) == [
        "2026-01-01-informe-mensual",
        "2026-02-01-informe-mensual",
        "2026-02-03-informe-martes",
    ]
    run("2026-04-14")
    assert len(names(out)) == 3


def test_the_same_values_change_nothing_even_from_renamed_files(reprocess, data, archive):
    reprocess(*WEEK)
    before = snapshot(archive)
    (data / "AporEner.csv").rename(data / "AporEner_2026.csv")
    assert set(statuses(reprocess(*WEEK, *JSON)).values()) == {"unchanged"}
    assert snapshot(archive) == before
    assert len(names(archive)) == 6


def test_a_revised_input_gives_a_revision_that_says_what_it_corrects(cnd, reprocess, data, archive):
    before = contents(archive, but=["index.html"])
    set_level(data, "2026-02-08", 59)
    report = reprocess(*TUESDAY, *JSON).json["publications"][0]

    assert (report["status"], report["revision"]) == ("revised", 2)
    figures = {change["name"]: change["after"] for change in report["changed_figures"]}
    assert figures["ne.volume_pct"] == 59
    [cause] = report["changed_inputs"]
    assert (cause["series"], cause["date"], cause["after"]) == (
        "VoluUtilDiarEner",
        "2026-02-08",
        10030,
    )
    assert manifest(archive, f"{REPORT}-r2")["supersedes"] == REPORT
    published = (folder_of(archive, f"{REPORT}-r2") / f"{REPORT}-r2.json").read_text("utf-8")
    assert "Datos corregidos: Volumen útil (VoluUtilDiarEner, 08/02/2026)" in published
    assert before.items() < contents(archive).items()
    assert cnd("verify", archive, "--recompute").code == 0
    assert set(statuses(reprocess(*TUESDAY, *JSON)).values()) == {"unchanged"}


def corrections(archive, name):
    return " ".join(words["es"] for words in manifest(archive, f"{name}-r2")["corrects"])


def test_a_friday_report_names_the_change_in_its_thermal_table(reprocess, data, archive):
    plants = data / "termicas.csv"
    plants.write_text(plants.read_text("utf-8") + "NUEVA,10,,\n", encoding="utf-8")
    reprocess(*WEEK)
    # Every day is at its bound, so 10 MW add 1.68 GWh to the week, and 0.0099 points to X.
    said = corrections(archive, "2026-02-13-informe-viernes").replace("\xa0", " ")
    assert "Generación Térmica Total: antes, 852,960 GWh; ahora, 854,640 GWh." in said
    assert "X (puntos): antes, 1,970; ahora, 1,980." in said


def test_a_monthly_report_names_an_earlier_check_that_changes(reprocess, data, out):
    reprocess("2026-02-01", "2026-02-01")
    set_level(data, "2026-01-11", 40)
    paste_confirmations(data, reprocess("2026-02-01", "2026-02-01"))
    reprocess("2026-02-01", "2026-02-01")
    said = corrections(out, "2026-02-01-informe-mensual")
    assert "Condición del 13/01/2026: antes, Normal; ahora, Riesgo." in said


def test_a_revision_names_only_the_parameters_that_it_used(reprocess, archive, tmp_path):
    rules = tmp_path / "rules.yaml"
    changed = "parameters:\n  pbp.days_for_low: 8\n  storage.start_stop_hours: 2\n"
    rules.write_text(changed, encoding="utf-8")
    report = reprocess(*TUESDAY, "--rules", rules, *JSON).json["publications"][0]
    assert [change["name"] for change in report["changed_rules"]] == ["pbp.days_for_low"]


def test_a_tuesday_that_turns_out_normal_is_corrected_and_not_withdrawn(cnd, reprocess, data, out):
    day = "2026-02-03"
    reprocess(day, day)
    set_level(data, "2026-02-01", 62.35)
    [report] = reprocess(day, day, *JSON).json["publications"]

    assert (report["status"], report["condition"]) == ("revised", "normal")
    assert [change["date"] for change in report["changed_inputs"]] == ["2026-02-01"]
    assert "de Vigilancia a Normal" in corrections(out, f"{day}-informe-martes")
    assert set(statuses(reprocess(day, day, *JSON)).values()) == {"unchanged"}
    assert cnd("verify", out, "--recompute").code == 0


def test_a_dry_run_lists_the_changes_and_writes_nothing(reprocess, data, archive):
    before = snapshot(archive)
    set_level(data, "2026-02-08", 59)
    shown = reprocess(*TUESDAY, "--dry-run").out
    assert re.search(r"VoluUtilDiarEner 2026-02-08: [\d,.]+ -> 10,030.000", shown)
    rows = csv.DictReader(io.StringIO(reprocess(*TUESDAY, "--dry-run", "--format", "csv").out))
    assert {"figure", "input"} <= {row["change"] for row in rows}
    assert snapshot(archive) == before


def test_other_rules_change_the_condition_and_withdraw_what_is_no_longer_due(
    cnd, reprocess, run, data, archive, tmp_path
):
    rules = tmp_path / "rules.yaml"
    rules.write_text("parameters:\n  pbp.days_for_low: 8\n", encoding="utf-8")
    decide(data)
    result = reprocess(*WEEK, "--rules", rules, *JSON)

    assert statuses(result) == dict.fromkeys(OF_RISK_TUESDAY + OF_RISK_FRIDAY, "withdrawn") | {
        REPORT: "revised"
    }
    report = result.json["publications"][0]
    assert {"name": "condition", "before": "riesgo", "after": "no_aplica"} in report[
        "changed_figures"
    ]
    assert report["changed_rules"] == [{"name": "pbp.days_for_low", "before": "4", "after": "8"}]
    assert "de Riesgo a No aplica" in manifest(archive, f"{REPORT}-r2")["corrects"][0]["es"]
    assert len(names(archive)) == 6 and index(archive).count("Retirada") == 4
    assert cnd("verify", archive).code == 0

    before = snapshot(archive)
    reprocess(*WEEK, "--rules", rules)
    run("2026-02-13")
    assert snapshot(archive) == before
    assert statuses(reprocess(*WEEK, *JSON))["2026-02-10-aviso-creg"] == "reinstated"
    assert "Retirada" not in index(archive)


def test_missing_data_withdraws_nothing(reprocess, data, archive):
    decide(data)
    set_level(data, "2026-02-08", None)
    before = contents(archive)
    result = reprocess(*WEEK, *JSON)
    assert result.code == 3 and set(statuses(result).values()) == {"failed"}
    assert "Revision 1 stands" in result.err
    assert contents(archive) == before


def test_a_whole_publication_is_never_replaced_by_an_incomplete_one(reprocess, data, out):
    reprocess("2026-02-16", "2026-02-16")
    shutil.rmtree(data / "mercado")
    assert reprocess("2026-02-16", "2026-02-16").code == 3
    assert names(out) == ["2026-02-16-informe-diario"]


def test_a_revision_keeps_its_style_unless_another_is_asked_for(cnd, run, data, out):
    run("2026-02-10", "--lang", "en", "--issuer", "Acme")
    call = ("reprocess", data, "--out", out, "--from", "2026-02-10", "--to", "2026-02-10")
    set_level(data, "2026-02-08", 59)
    cnd(*call)
    cnd(*call, "--lang", "es")
    second, third = (manifest(out, f"{REPORT}-r{n}") for n in (2, 3))
    assert (second["language"], second["issuer"]) == ("en", "Acme")
    assert list(second["outputs"]) == [f"{REPORT}-r2.json"]
    assert third["language"] == "es" and "figures are the same" in third["corrects"][0]["en"]


def test_a_lost_publication_is_replaced_under_a_new_number(reprocess, archive):
    shutil.rmtree(folder_of(archive, REPORT))
    reprocess(*TUESDAY)
    assert "damaged" in manifest(archive, f"{REPORT}-r2")["corrects"][0]["en"]
    assert REPORT not in names(archive)


def test_two_jobs_write_the_same_bytes_as_one(reprocess, data, archive, tmp_path):
    second = copied(archive, tmp_path / "second")
    set_level(data, "2026-02-08", 59)
    assert reprocess("2026-02-01", "2026-02-10").code == 0
    assert reprocess("2026-02-01", "2026-02-10", "--jobs", 2, "--out", second).code == 0
    assert contents(second, but=["manifest.json"]) == contents(archive, but=["manifest.json"])


def test_a_span_that_data_does_not_reach_exits_3_and_leaves_no_trace(reprocess, archive):
    before = contents(archive)
    assert reprocess("2016-02-01", "2016-02-29").code == 3
    assert contents(archive) == before


def test_a_backward_span_is_a_wrong_call(reprocess, out):
    assert reprocess("2026-02-10", "2026-02-03").code == 2
    assert not out.exists()


def test_the_index_links_every_publication_and_shows_each_check(reprocess, out):
    reprocess("2026-02-01", "2026-02-17")
    links = set(re.findall(r'href="([^"]+)"', index(out)))
    kept = ["kept-inputs.json", "kept-rules.json", "kept-result.json"]
    assert {link for link in links if "/" in link} == {
        place for place in contents(out, but=kept) if "publications/" in place
    }
    checks = re.findall(r'aria-label="([0-9][^"]+)"', index(out))
    assert checks[:4] == [
        "03/02/2026: Vigilancia",
        "10/02/2026: Riesgo",
        "13/02/2026: Riesgo",
        "17/02/2026: Riesgo. En período de riesgo",
    ]
    assert checks[4:] == [f"{day:02}/01/2026: Normal" for day in (6, 13, 20, 27)]


def test_xms_other_vintage_changes_hsin_and_no_condition(cnd, real_data, tmp_path, out):
    data = tmp_path / "real"
    data.mkdir()
    call = ("reprocess", data, "--out", out, "--from", "2026-07-21", "--to", "2026-07-21")
    for vintage in ("invierno-2026", "invierno-2026-other-vintage"):
        for path in (real_data / vintage).iterdir():
            shutil.copyfile(path, data / path.name)
        report = cnd(*call, "--files", "json", *JSON).json["publications"][0]
    changed = {change["name"] for change in report["changed_figures"]}
    assert "hsin.pct" in changed and "condition" not in changed
    assert "AporEner" in {change["series"] for change in report["changed_inputs"]}


def test_a_repeated_cause_is_told_once_and_hides_no_other(reprocess, data):
    shutil.rmtree(data / "mercado")
    result = reprocess("2025-06-01", "2026-02-18")
    errors = [line for line in result.err.splitlines() if line.startswith("error")]
    assert result.code == 3 and len(errors) == 3
    assert "checks have no condition" in errors[0] and "cnd fetch" in result.err
    assert any("informe-diario" in line for line in errors)
