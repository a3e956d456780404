import csv
import io
import shutil
from datetime import date

import pytest

from cnd_cli.core import calendar
from cnd_cli.fetch.run import FetchReport
from cnd_cli.operations import fetch
from cnd_cli.publish import documents
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.run import publish_days
from cnd_cli.translation.messages import as_text
from tests.publish.archive.helpers import (
    LIGHT,
    OF_RISK_FRIDAY,
    OF_RISK_TUESDAY,
    contents,
    decide,
    folder_of,
    index,
    manifest,
    names,
    set_clock,
    set_level,
    snapshot,
    statuses,
)


def test_an_empty_archive_starts_with_the_current_week(run, out):
    assert run("2026-02-13").code == 0
    assert names(out) == OF_RISK_TUESDAY + OF_RISK_FRIDAY
    assert [manifest(out, name)["late"] for name in names(out)] == [True] * 3 + [False] * 2


@pytest.mark.parametrize(("day", "late"), [("2026-01-05", False), ("2026-01-06", True)])
def test_a_first_run_includes_the_monthly_report_whose_term_reaches_its_week(run, out, day, late):
    run(day)
    assert names(out) == ["2026-01-01-informe-mensual"]
    assert manifest(out, names(out)[0])["late"] is late


def test_a_second_run_and_an_idle_day_change_no_byte_and_no_time(run, out):
    run("2026-02-10")
    before = snapshot(out)
    assert set(statuses(run("2026-02-10", "--format", "json")).values()) == {"unchanged"}
    assert "Nothing new is due" in run("2026-02-11").out
    assert snapshot(out) == before


def test_only_the_index_is_ever_rewritten(run, out):
    run("2026-02-10")
    before = contents(out, but=["index.html"])
    run("2026-02-13")
    assert before.items() < contents(out).items()


def test_missed_days_are_caught_up_and_marked_late(run, out):
    run("2026-01-14")
    assert names(out) == []
    result = run("2026-02-10")
    assert {name: manifest(out, name)["late"] for name in names(out)} == {
        "2026-02-01-informe-mensual": True,
        "2026-02-03-informe-martes": True,
        **dict.fromkeys(OF_RISK_TUESDAY, False),
    }
    assert result.out.count("written, late") == 2


def test_all_formats_are_written_and_only_the_manifest_carries_the_time(
    cnd, season, tmp_path, monkeypatch
):
    first, second = tmp_path / "first", tmp_path / "second"
    for root, moment in ((first, "2026-02-03 12:00"), (second, "2027-05-09 23:00")):
        set_clock(monkeypatch, moment)
        assert cnd("run", season, "--out", root, "--date", "03/02/2026").code == 0
    name = "2026-02-03-informe-martes"
    assert set(manifest(first, name)["outputs"]) == {
        f"{name}.{form}" for form in ("pdf", "html", "xlsx", "csv", "json")
    }
    assert manifest(first, name)["written_at"] == "2026-02-03T07:00:00-05:00"
    assert contents(first, but=["manifest.json"]) == contents(second, but=["manifest.json"])


def test_days_are_colombian(cnd, season, out, monkeypatch):
    for moment, expected in (("2026-02-10 04:59", []), ("2026-02-10 05:00", OF_RISK_TUESDAY)):
        set_clock(monkeypatch, moment)
        cnd("run", season, "--out", out, "--files", "json")
        assert names(out) == expected


def test_quiet_prints_nothing_but_errors(run, data):
    (data / "notes.csv").write_text("a,b\n1,2\n", encoding="utf-8")
    result = run("2026-02-10", "--quiet")
    assert (result.code, result.out, result.err) == (0, "", "")
    set_level(data, "2026-02-12", None)
    result = run("2026-02-13", "--quiet")
    assert (result.code, result.out) == (3, "")
    assert "VoluUtilDiarEner for 2026-02-12" in result.err


def test_a_dry_run_writes_nothing(run, out):
    result = run("2026-02-10", "--dry-run")
    assert result.out.count("would be written") == 3
    assert "\x1b" not in result.out + result.err
    assert not out.exists()
    run("2026-02-10")
    before = snapshot(out)
    assert run("2026-02-13", "--dry-run").out.count("would be written") == 2
    assert snapshot(out) == before


def test_the_summary_as_csv_and_fail_on(run):
    result = run("2026-02-03", "--format", "csv", "--fail-on", "vigilancia")
    _, row = csv.DictReader(io.StringIO(result.out))
    assert (row["kind"], row["status"], row["late"]) == ("informe-martes", "written", "false")
    assert result.code == 10
    assert run("2026-02-03", "--fail-on", "riesgo").code == 0


def test_language_and_issuer_reach_the_manifest_and_the_index(run, out):
    run("2026-02-03", "--lang", "en", "--issuer", "<script>Ñ")
    written = manifest(out, "2026-02-03-informe-martes")
    assert (written["language"], written["issuer"]) == ("en", "<script>Ñ")
    assert "Timeline of conditions" in index(out)
    assert "&lt;script&gt;Ñ" in index(out) and "<script" not in index(out)
    assert "cnd reprocess" in run("2026-02-03", "--lang", "es").err


def test_revised_data_never_makes_a_run_rewrite(run, data, out):
    run("2026-02-10")
    before = snapshot(out)
    set_level(data, "2026-02-08", 59.1)
    assert run("2026-02-11").code == 0
    (data / "senda.csv").unlink()
    assert run("2026-02-12").code == 0
    assert snapshot(out) == before


def test_an_undecidable_check_exits_3_and_holds_nothing_else_back(run, data, out):
    run("2026-01-28")
    set_level(data, "2026-02-08", None)
    result = run("2026-02-10")
    assert result.code == 3
    assert "2026-02-10 informe-martes" in result.err and "VoluUtilDiarEner" in result.err
    assert names(out) == ["2026-02-01-informe-mensual", "2026-02-03-informe-martes"]
    assert "Pendiente" in index(out)
    before = snapshot(out)
    assert run("2026-02-10").code == 3
    assert snapshot(out) == before

    set_level(data, "2026-02-08", 59.3)
    assert run("2026-02-11").code == 0
    assert names(out)[2:] == OF_RISK_TUESDAY
    assert "Pendiente" not in index(out)


def test_an_old_gap_is_told_and_retried_but_stops_failing_the_run(run, data, out, season):
    set_level(data, "2026-01-04", None)
    assert [run(f"2026-01-{day:02}").code for day in (6, 12, 13)] == [3, 3, 0]
    assert "Known since 2026-01-06" in run("2026-01-27").err
    assert run("2026-01-27", "--quiet").err == ""
    shutil.copy(season / "VoluUtilDiarEner.csv", data)
    assert "Known since" not in run("2026-01-28").err
    assert "Pendiente" not in index(out)


def test_a_very_old_gap_is_left_to_reprocess(run, data, monkeypatch):
    monkeypatch.setattr("cnd_cli.publish.run.catch_up.GAP_RETRIED_FOR", calendar.WEEK)
    set_level(data, "2026-01-04", None)
    run("2026-01-06")
    run("2026-01-20")
    run("2026-02-03")
    result = run("2026-02-04")
    assert result.code == 0
    assert "--from 2026-01-06 --to 2026-01-06" in result.err


def test_an_incomplete_document_is_completed_as_a_new_revision(run, data, out, season):
    shutil.rmtree(data / "mercado")
    result = run("2026-02-16")
    assert result.code == 3
    assert "written, incomplete" in result.out
    before = snapshot(out)
    assert run("2026-02-16").code == 3
    assert snapshot(out) == before

    shutil.copytree(season / "mercado", data / "mercado")
    assert run("2026-02-16").code == 0
    second = manifest(out, "2026-02-16-informe-diario-r2")
    assert (second["supersedes"], second["problems"]) == ("2026-02-16-informe-diario", [])
    assert "lacked" in second["corrects"][0]["en"]


def test_a_confirmation_recorded_late_brings_the_days_that_it_makes_due(run, data, out):
    decide(data)
    run("2026-02-17")
    decide(data, ("2026-02-12", "confirmacion_riesgo"))
    run("2026-02-17")
    assert manifest(out, "2026-02-16-informe-diario")["late"]


def test_a_confirmed_period_gets_its_first_table_even_with_no_friday_check(run, data, out):
    decide(data, ("2026-02-05", "confirmacion_riesgo"))
    assert run("2026-02-06").code == 0
    assert [name for name in names(out) if "02-06" in name] == ["2026-02-06-tabla-termica"]


def test_a_month_never_gets_a_second_report_from_a_run(run, data, out):
    run("2026-02-01")
    set_level(data, "2026-01-25", 64.4)
    set_level(data, "2026-02-01", 70)
    run("2026-02-03")
    assert [name for name in names(out) if "mensual" in name] == ["2026-02-01-informe-mensual"]


def test_a_date_in_the_future_does_not_spoil_later_runs(run, data, out, monkeypatch):
    set_clock(monkeypatch, "2026-01-28 12:00")
    decide(data)
    run("2026-01-28")
    assert "is in the future" in run("2062-01-28").err
    set_clock(monkeypatch, "2026-02-10 12:00")
    assert run("2026-02-10").code == 0
    assert names(out) == [
        "2026-02-01-informe-mensual",
        "2026-02-03-informe-martes",
        *OF_RISK_TUESDAY,
    ]
    assert "2062" not in index(out)


def test_what_was_written_ahead_of_its_date_is_checked_on_that_date(run, data, out, monkeypatch):
    set_clock(monkeypatch, "2026-02-02 12:00")
    run("2026-02-03")
    set_level(data, "2026-02-01", 62.1)
    set_clock(monkeypatch, "2026-02-03 12:00")
    run("2026-02-03")
    assert "2026-02-03-informe-martes-r2" in names(out)


def test_a_defect_in_one_document_holds_no_other_back(run, out, monkeypatch):
    build = documents.build

    def faulty(kind, *arguments):
        return 1 / 0 if kind is DocumentKind.NOTICE else build(kind, *arguments)

    monkeypatch.setattr(documents, "build", faulty)
    result = run("2026-02-10")
    assert (result.code, names(out)) == (1, OF_RISK_TUESDAY[1:])
    assert "ZeroDivisionError" in result.err


def test_a_bad_file_is_named_and_the_day_is_retried(run, data, out, season):
    (data / "senda.csv").write_text("Fecha,Senda_pct\n2026-02-08,sixty\n", encoding="utf-8")
    result = run("2026-02-10")
    assert result.code == 3 and "senda.csv, line 2" in result.err
    shutil.copy(season / "senda.csv", data)
    assert run("2026-02-11").code == 0
    assert names(out) == OF_RISK_TUESDAY


def test_a_failed_download_exits_4_and_what_data_allows_is_published(run, data, out, monkeypatch):
    calls, failed = [], FetchReport([], [], (as_text("No reply."),))
    monkeypatch.setattr(fetch, "fetch_for_run", lambda *call: calls.append(call) or failed)
    assert run("2026-02-03", "--fetch", "--dry-run").code == 0
    result = run("2026-02-03", "--fetch", "--quiet")
    assert [call[:2] for call in calls] == [(data, date(2026, 2, 3))]
    assert result.code == 4 and "No reply." in result.err
    assert names(out) == ["2026-02-01-informe-mensual", "2026-02-03-informe-martes"]


def test_fetch_fills_what_data_lacks_before_publishing(run, data, out, monkeypatch):
    def download(folder, *_):
        set_level(folder, "2026-02-08", 59.3)
        return FetchReport([], [])

    monkeypatch.setattr(fetch, "fetch_for_run", download)
    set_level(data, "2026-02-08", None)
    assert run("2026-02-10", "--fetch").code == 0
    assert names(out) == OF_RISK_TUESDAY


def test_chosen_days_are_published_alone_and_on_time(season_data, rules, out):
    report = publish_days(season_data, rules, out, [date(2026, 2, 13), date(2026, 1, 1)], LIGHT)
    assert names(out) == ["2026-01-01-informe-mensual", *OF_RISK_FRIDAY]
    assert [outcome.late for outcome in report.written] == [False] * 3
    assert report.written[0].paths[1] == folder_of(out, names(out)[0]) / f"{names(out)[0]}.json"


def test_a_real_week_of_riesgo(cnd, real_data, out):
    for day in ("2026-07-21", "2026-07-24"):
        arguments = ("--out", out, "--date", day, "--files", "json")
        assert cnd("run", real_data / "invierno-2026", *arguments).code == 0
    assert names(out) == [
        name.replace("02-10", "07-21").replace("02-13", "07-24")
        for name in OF_RISK_TUESDAY + OF_RISK_FRIDAY
    ]
    assert cnd("verify", out, "--recompute").code == 0


def test_an_emptied_folder_fails_even_on_a_day_with_nothing_due(cnd, out, tmp_path):
    (tmp_path / "unmounted").mkdir()
    result = cnd("run", tmp_path / "unmounted", "--out", out, "--date", "2026-02-09", "--quiet")
    assert result.code == 3 and "has no VoluUtilDiarEner" in result.err
