"""`cnd status` against what `cnd run` then does."""

import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.publish.archive.helpers import (
    OF_RISK_FRIDAY,
    OF_RISK_TUESDAY,
    copied,
    decide,
    folder_of,
    names,
    set_day,
    set_level,
    shift_volume,
    snapshot,
    statuses,
)
from tests.publish.documents.helpers import drop_lines

JSON = ("--format", "json")
MAIL = "mail: {host: localhost, from: cnd@example.org, to: {creg: [creg@example.org]}}\n"


@pytest.fixture
def status(cnd, data, out):
    return lambda day, *more: cnd("status", data, "--out", out, "--date", day, *more)


def listed(documents):
    return sorted(f"{document['date']}-{document['kind']}" for document in documents)


def command(seen):
    program, *words = shlex.split(seen["next"]["command"])
    assert program == "cnd"
    return words


def fits(result):
    lines = result.out.splitlines()
    return (result.code, result.err) == (0, "") and len(lines) < 24 and max(map(len, lines)) <= 80


def test_before_the_first_run_it_writes_nothing_and_its_command_publishes(cnd, status, out):
    before = snapshot(out.parent)
    seen = status("2026-02-10", *JSON).json
    assert snapshot(out.parent) == before
    assert (seen["state"], seen["condition"], seen["risk_period"]) == ("decided", "riesgo", False)
    # The level of 8 February is 59.34 %, and its senda 60.12.
    assert seen["margins"]["ne"][0]["points"] == pytest.approx(0.78, abs=0.005)
    assert listed(seen["due"]) == OF_RISK_TUESDAY
    assert cnd(*command(seen), "--files", "json").code == 0 and names(out) == OF_RISK_TUESDAY
    before = snapshot(out)
    seen = status("2026-02-10", *JSON).json
    assert (seen["due"], seen["next"]["reason"]) == ([], "nothing") and snapshot(out) == before


def test_what_is_coming_does_not_know_the_days_ahead(status):
    """CREG confirms on the 12th, which makes Friday's table sure."""

    def coming(day):
        return {item["kind"]: item["conditional"] for item in status(day, *JSON).json["coming"]}

    assert coming("2026-02-11") == {"informe-viernes": False, "tabla-termica": True}
    assert coming("2026-02-12") == {"informe-viernes": False, "tabla-termica": False}


def test_after_missed_days_it_lists_all_that_the_run_writes(status, run, risk_week, out):
    copied(risk_week, out)
    seen = status("2026-02-21", *JSON).json
    written = [p for p in run("2026-02-21", *JSON).json["publications"] if p["status"] == "written"]
    assert len(written) == 7 + 4
    assert [(d["date"], d["kind"], d["late"]) for d in seen["due"]] == [
        (p["date"], p["kind"], p["late"]) for p in written
    ]


def test_a_held_check_has_no_condition_anywhere(status, run, data):
    shift_volume(data, "2026-01-11", -1000)
    seen, screen = status("2026-01-13", *JSON).json, status("2026-01-13")
    assert seen["state"] == seen["next"]["reason"] == "held"
    assert [seen[key] for key in ("condition", "check", "margins", "risk_period")] == [None] * 4
    assert listed(seen["held"]) == sorted(statuses(run("2026-01-13", *JSON)))
    assert fits(screen) and "riesgo" not in screen.out and "VoluUtilDiarEner.csv" in screen.out


def test_a_missing_sunday_is_open_and_behind(status, data):
    set_day(data / "VoluUtilDiarEner.csv", "2026-02-08", None)
    seen = status("2026-02-10", *JSON).json
    assert (seen["state"], seen["condition"], command(seen)[0]) == ("open", None, "fetch")
    assert listed(seen["gaps"]) == ["2026-02-10-informe-martes"]
    assert [series["name"] for series in seen["series"] if series["behind"]] == ["VoluUtilDiarEner"]


@pytest.mark.parametrize("day", ["2026-02-09", "2026-02-10"])
@pytest.mark.parametrize("file", ["VoluUtilDiarEner.csv", "decisiones.yaml"])
def test_bad_data_is_shown_and_leads_to_check(status, data, file, day):
    if file.endswith("csv"):
        set_day(data / file, "2026-02-01", "what")
    else:
        (data / file).write_text("- {fecha: [", encoding="utf-8")
    seen = status(day, *JSON).json
    assert (seen["state"], seen["condition"], command(seen)[0]) == ("unreadable", None, "check")
    assert file in seen["errors"][0] and fits(status(day))


def test_drift_leads_to_the_correction(cnd, status, run, data):
    decide(data)
    run("2026-02-03")
    set_level(data, "2026-02-01", 62.35)
    seen = status("2026-02-04", *JSON).json
    assert seen["drift"] == run("2026-02-04", *JSON).json["drift"] != []
    assert cnd(*command(seen)).code == 0
    assert status("2026-02-04", *JSON).json["drift"] == []


def test_a_revised_value_is_told_as_the_run_tells_it(status, run, risk_week, data, out):
    copied(risk_week, out)
    assert status("2026-02-13", *JSON).json["other_figures"] == []
    shift_volume(data, "2026-02-12", 10)
    seen = status("2026-02-13", *JSON).json
    assert seen["other_figures"] == ["2026-02-13"] and seen["next"]["reason"] == "figures"
    assert seen["warnings"] == run("2026-02-13", *JSON).json["warnings"]


def test_with_settings_the_command_is_short_and_mail_counts(cnd, data, risk_week, out, monkeypatch):
    monkeypatch.chdir(copied(risk_week, out).parent)
    Path("cnd.yaml").write_text(f"data: data\nout: out\ndecimal: point\n{MAIL}", encoding="utf-8")
    seen = cnd("status", "--date", "2026-02-13", *JSON).json
    assert OF_RISK_FRIDAY[1] in [item["name"] for item in seen["unsent"]]
    assert seen["next"]["command"] == "cnd send --date 2026-02-13"
    assert command(cnd("status", "--date", "2026-02-15", *JSON).json)[:2] == ["run", "--date"]


@pytest.mark.parametrize("language", ["es", "en"])
def test_empty_templates_fit_with_or_without_an_archive(cnd, tmp_path, language):
    cnd("init", tmp_path, "--only", "weekly")
    for given in (["--config", tmp_path / "cnd.yaml"], [tmp_path / "datos"]):
        result = cnd("status", *given, "--date", "2026-02-10", "--lang", language)
        assert fits(result) and "cnd fetch" in result.out
    assert not (tmp_path / "archivo").exists()


@pytest.mark.skipif(not shutil.which("sh"), reason="no POSIX shell")
@pytest.mark.parametrize(("language", "title"), [("es", "Estado al 04/03/2026"), ("en", "Status")])
def test_everything_wrong_at_once_fits_and_can_be_pasted(
    cnd, season, risk_week, tmp_path, language, title
):
    data = copied(season, tmp_path / ("it's a $long name " * 4) / "data")
    out = copied(risk_week, tmp_path / "o u t")
    (tmp_path / "cnd.yaml").write_text(MAIL, encoding="utf-8")
    set_level(data, "2026-02-01", 62.35)
    shift_volume(data, "2026-03-01", 1000)
    (data / "mercado" / "ofertas.csv").unlink()
    (data / "notes.csv").write_text("a,b\n1,2\n", encoding="utf-8")
    (folder_of(out, OF_RISK_TUESDAY[0]) / "manifest.json").unlink()
    call = ("status", data, "--out", out, "--date", "2026-03-04", "--config", tmp_path / "cnd.yaml")
    result = cnd(*call, "--lang", language)
    assert fits(result) and result.out.startswith(title)
    typed = result.out[result.out.rindex("\n  cnd ") + len("\n  cnd ") :]
    words = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {typed}"], text=True).splitlines()
    assert words[:4] == ["reprocess", str(data), "--out", str(out)]


def test_the_real_outlook_and_the_sendas_deadlines(cnd, real_data):
    call = (real_data / "2010-2026", "--date", "2026-08-18", *JSON)
    seen = cnd("status", *call).json
    assert seen["outlook"] == cnd("outlook", *call).json["summary"]
    assert seen["senda"]["proposals_due"] == "2026-11-15"


def test_the_days_own_gap_is_found_behind_many_missed_documents(status, risk_week, data, out):
    copied(risk_week, out)
    drop_lines(data / "mercado" / "ofertas.csv", lambda line: "2026-02-20" in line)
    seen = status("2026-02-19", *JSON).json
    assert not all(document["computed"] for document in seen["due"])
    assert listed(seen["gaps"]) == ["2026-02-19-informe-diario"]


def test_a_correction_is_told_in_spanish(run, reprocess, data):
    run("2026-02-13")
    set_level(data, "2026-02-01", 62.35)
    assert "se publicó como riesgo, y los datos dan" in run("2026-02-13", "--lang", "es").err
    told = reprocess("2026-02-13", "2026-02-13", "--lang", "es", "--dry-run").out
    assert "01/02/2026: 10.545,813 -> 10.599,500" in told and " the " not in told.lower()
