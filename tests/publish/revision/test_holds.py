import shutil

import pytest

from cnd_cli.core import calendar
from tests.publish.archive.helpers import (
    OF_RISK_FRIDAY,
    OF_RISK_TUESDAY,
    contents,
    copied,
    decide,
    folder_of,
    index,
    names,
    paste_confirmations,
    published,
    set_day,
    shift_volume,
    snapshot,
    statuses,
)
from tests.publish.documents.helpers import drop_lines

JSON = ("--format", "json")


@pytest.fixture
def restore(season, data):
    return lambda name="VoluUtilDiarEner.csv": shutil.copy(season / name, data)


def test_a_slip_that_would_notify_creg_holds_the_day_and_gives_both_outcomes(run, data, out):
    shift_volume(data, "2026-01-11", -1000)
    result = run("2026-01-13", *JSON)
    assert result.code == 3 and names(out) == []
    assert set(statuses(result).values()) == {"held"}
    assert result.json["condition"] is None and result.json["check"]["doubts"][0]["decisive"]
    for said in ("VoluUtilDiarEner.csv, line", "riesgo", "normal", "tipo: dato_confirmado"):
        assert said in result.err
    assert result.err.count("tipo: dato_confirmado") == 1
    assert "Pendiente mientras se verifica un dato" in index(out)


def test_a_doubted_normal_holds_though_nothing_is_due(run, data, out, restore):
    decide(data)
    shift_volume(data, "2026-02-01", 1000)
    run("2026-02-02")
    result = run("2026-02-03", "--quiet", *JSON)
    assert result.code == 3 and statuses(result)["2026-02-03-informe-martes"] == "held"
    restore()
    assert run("2026-02-04").code == 0
    assert "2026-02-03-informe-martes" in names(out)
    assert "Pendiente" not in index(out)


def test_a_hold_never_lapses_and_is_released_however_late(run, data, out, restore, monkeypatch):
    decide(data)
    shift_volume(data, "2026-02-08", 1000)
    assert run("2026-02-10").code == 3
    before = snapshot(out)
    assert run("2026-02-10").code == 3 and snapshot(out) == before
    monkeypatch.setattr("cnd_cli.publish.run.catch_up.GAP_RETRIED_FOR", calendar.WEEK)
    late = run("2026-03-04", "--quiet")
    assert late.code == 3 and "2026-02-10" in late.err
    restore()
    assert run("2026-03-05").code == 0
    assert set(OF_RISK_TUESDAY + OF_RISK_FRIDAY) <= set(names(out))


def test_the_pasted_lines_release_it_and_the_report_mentions_them(cnd, run, data, out):
    shift_volume(data, "2026-01-11", -1000)
    paste_confirmations(data, run("2026-01-13"))
    assert run("2026-01-14", "--files", "html").code == 0
    name = "2026-01-13-informe-martes"
    report = published(out, name)
    assert report["condition"] == "riesgo" and report["doubts"] == []
    assert [value["date"] for value in report["confirmed_values"]] == ["2026-01-11"]
    assert "verificó y confirmó" in (folder_of(out, name) / f"{name}.html").read_text("utf-8")
    result = cnd("verify", out, "--recompute")
    assert (result.code, result.err) == (0, "")


def test_a_confirmation_covers_that_value_alone(run, data, out):
    shift_volume(data, "2026-01-11", -1000)
    paste_confirmations(data, run("2026-01-13"))
    shift_volume(data, "2026-01-11", -100)
    assert run("2026-01-14").code == 3 and names(out) == []


def test_a_doubted_end_of_the_period_holds_the_later_days_too(run, data, out, restore):
    run("2026-02-23")
    before = names(out)
    shift_volume(data, "2026-02-22", 400)
    for day in ("2026-02-24", "2026-02-27"):
        assert run(day).code == 3
    assert names(out) == before
    restore()
    assert run("2026-02-27").code == 0
    assert {f"2026-02-{day}-informe-diario" for day in range(24, 28)} <= set(names(out))


def test_reprocess_neither_revises_nor_withdraws_on_a_doubt(reprocess, data, out, risk_week):
    before = contents(copied(risk_week, out))
    decide(data)
    shift_volume(data, "2026-02-08", 1000)
    result = reprocess("2026-02-10", "2026-02-10", *JSON)
    assert result.code == 3 and set(statuses(result).values()) == {"held"}
    assert contents(out) == before


def test_what_reprocess_held_is_released_by_the_next_run(reprocess, run, data, out, restore):
    shift_volume(data, "2026-02-08", 1000)
    assert reprocess("2026-02-10", "2026-02-10").code == 3
    restore()
    assert run("2026-04-14").code == 0
    assert names(out) == OF_RISK_TUESDAY


def test_a_slip_in_a_published_day_is_a_hold_before_it_is_drift(run, data, out, restore):
    run("2026-02-10")
    shift_volume(data, "2026-02-08", 1000)
    result = run("2026-02-11")
    assert result.code == 3 and "dato_confirmado" in result.err
    assert "If the value is true, confirm it and run:\n  cnd reprocess" in result.err
    restore()
    assert run("2026-02-11").code == 0 and "En revisión" not in index(out)


@pytest.mark.parametrize(
    ("lost", "day", "reports"), [("2026-02-05", "2026-02-10", 3), ("2026-01-15", "2026-01-20", 0)]
)
def test_another_doubt_is_told_once_even_under_quiet(run, data, out, lost, day, reports):
    set_day(data / "AporEner.csv", lost, 0)
    assert "AporEner" in run(day, "--quiet", "--dry-run").err
    first = run(day, "--quiet")
    assert (first.code, first.out, len(first.err.splitlines())) == (0, "", 1)
    assert "AporEner.csv" in first.err
    assert run(day, "--quiet").err == ""
    assert "AporEner.csv" in run(day).err
    assert len(names(out)) == reports
    for name in names(out):
        assert [doubt["date"] for doubt in published(out, name)["doubts"]] == [lost]


@pytest.mark.parametrize("options", [(), ("--quiet",)])
def test_a_standing_warning_is_told_once_and_stays_in_the_json(run, data, out, options):
    (data / "PrecEscaAct.csv").rename(data / "PrecEscaMarg.csv")
    assert "stands in" in run("2026-01-13", "--dry-run", *options).err
    assert run("2026-01-13", *options).err.count("stands in") == 1
    before = snapshot(out)
    assert "stands in" not in run("2026-01-13", *options).err
    assert snapshot(out) == before
    assert "stands in" not in run("2026-01-20", *options).err
    assert "stands in" in str(run("2026-01-20", *JSON).json["warnings"])


def test_a_deadline_of_the_senda_is_told_when_it_nears_and_once_more_at_the_last(run, data):
    decide(data)
    drop_lines(data / "senda.csv", lambda line: line >= "2026-05")
    told = [
        day for day in (6, 7, 12, 13, 14) if "art. 5.c" in run(f"2026-04-{day:02}", "--quiet").err
    ]
    assert told == [6, 13]


def test_the_real_winter_is_held_by_one_wrong_digit(cnd, real_data, tmp_path, out):
    data = copied(real_data / "invierno-2026", tmp_path / "winter")
    (data / "VoluUtilDiarEner.csv").chmod(0o644)
    shift_volume(data, "2026-07-19", 1000)
    result = cnd("run", data, "--out", out, "--date", "2026-07-21", "--files", "json")
    assert result.code == 3 and names(out) == []


def test_a_bad_row_that_stops_nothing_is_told_once_under_quiet(run, data):
    volumes = data / "VoluUtilDiarEner.csv"
    set_day(volumes, "2025-07-02", "n/a?")
    first = run("2026-01-14", "--quiet")
    assert first.code == 0 and first.err.count("'n/a?'") == 1
    header, *lines = volumes.read_text(encoding="utf-8").splitlines()
    volumes.write_text("\n".join([header, *reversed(lines), ""]), encoding="utf-8")
    assert run("2026-01-15", "--quiet").err == ""
    assert run("2026-01-15").err.count("'n/a?'") == 1
    set_day(volumes, "2025-07-09", "what")
    again = run("2026-01-16", "--quiet").err
    assert "'what'" in again and "'n/a?'" not in again
