"""`cnd study`: its options, its formats and its files. The model has tests of its own."""

import csv
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from datetime import date

import pyarrow.parquet
import pytest
from python_calamine import CalamineWorkbook

from cnd_cli import api
from tests.conftest import ROOT

SYSTEM, DAY = ROOT / "fixtures" / "study", "2026-04-27"
MEAN = ("--date", DAY, "--inflows", "mean", "--weeks", 4)
# Three iterations are too few for the stopping test to tell.
ROUGH = {"study.tail_weeks": 4, "study.max_iterations": 3}


@pytest.fixture
def system(tmp_path):
    return shutil.copytree(SYSTEM, tmp_path / "data")


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Five series of 33 weeks, of which the senda covers the first 31."""
    out = tmp_path_factory.mktemp("study")
    return out, api.study(SYSTEM, DAY, weeks=33, series=5, rules=ROUGH, output=out, lang="en")


def test_the_json_has_each_promised_key(written):
    _, found = written
    assert found["start"] == {"date": "2026-04-26", "level_pct": pytest.approx(100 * 7080 / 12000)}
    assert found.keys() >= {"cost_mcop", "reservoirs", "plants", "assumptions", "warnings"}
    assert (found["date"], found["doubts"], len(found["weeks"])) == (DAY, [], 33)
    week = found["weeks"][0]
    assert (week["first_day"], week["last_day"]) == (DAY, "2026-05-03")
    assert week.keys() >= {"necessary_pct", "p_below_car", "p_deficit"}
    for key in ("level_pct", "thermal_gwh", "hydro_gwh", "spill_gwh", "marginal_cop_kwh"):
        assert list(week[key]) == ["mean", "p10", "p50", "p90"]


def test_the_senda_is_beside_the_weeks_that_it_covers(written):
    out, found = written
    with (SYSTEM / "senda.csv").open(encoding="utf-8") as file:
        senda = {row["Fecha"]: float(row["Senda_pct"]) for row in csv.DictReader(file)}
    rows = pyarrow.parquet.read_table(out / "series.parquet").to_pylist()
    for week in found["weeks"]:
        path_pct = senda.get(week["last_day"])
        levels = [row["level_pct"] for row in rows if str(row["last_day"]) == week["last_day"]]
        share = path_pct and sum(level < path_pct for level in levels) / 5
        assert (week["path_pct"], week["p_below_path"]) == (path_pct, share)
    assert found["weeks"][0]["path_pct"] and not found["weeks"][-1]["path_pct"]


def test_the_parquet_files_hold_every_series_and_add_up(written):
    out, found = written
    names = ("series", "series_embalses", "series_plantas")
    tables = [pyarrow.parquet.read_table(out / f"{name}.parquet") for name in names]
    assert {table.schema.metadata[b"format_version"] for table in tables} == {b"1"}
    system, reservoirs, plants = (table.to_pandas() for table in tables)
    assert [len(each) for each in (system, reservoirs, plants)] == [165, 165 * 4, 165 * 11]
    keys = ["series", "last_day"]
    stored_pct = reservoirs.groupby(keys).stored_gwh.sum() / 120
    thermal_gwh = plants[plants.kind == "thermal"].groupby(keys).generation_gwh.sum()
    assert list(stored_pct) == pytest.approx(list(system.level_pct), abs=1e-4)
    assert list(thermal_gwh) == pytest.approx(list(system.thermal_gwh), abs=1e-4)
    means = [week["level_pct"]["mean"] for week in found["weeks"]]
    assert list(system.groupby("last_day").level_pct.mean()) == pytest.approx(means, abs=1e-4)


def test_the_stored_json_is_the_result_with_a_version(written):
    out, found = written
    stored = json.loads((out / "estudio.json").read_text("utf-8"))
    assert (stored["format_version"], stored["weeks"]) == (1, found["weeks"])


def test_the_workbook_has_real_dates_and_numbers(written):
    out, found = written
    book = CalamineWorkbook.from_path(out / "estudio.xlsx")
    header, first, *_ = book.get_sheet_by_name("Weeks").to_python()[3:]
    week = dict(zip(header, first, strict=True))
    assert week["Sunday"] == date(2026, 5, 3)
    assert week["Level (%) P10"] == pytest.approx(found["weeks"][0]["level_pct"]["p10"])
    assert {"Days", "Reservoirs by week", "Plants by week", "Assumptions"} <= {*book.sheet_names}


def test_the_page_stands_alone_and_draws_every_reservoir_and_plant(written):
    out, found = written
    page = (out / "estudio.html").read_text("utf-8")
    assert not re.search(r"<script|<link|<img|src=|href=.[^#]|url\(|@import", page)
    titles = " ".join(re.findall(r'role="img" aria-label="([^"]*)', page))
    generating = [plant for plant in found["plants"] if sum(plant["generation_gwh"]) > 0.1]
    assert all(each["name"] in titles for each in (*found["reservoirs"], *generating))
    assert all(f">{line}</text>" in page for line in ("Senda", "CAR", "Necessary level"))


def test_a_study_that_has_not_converged_says_so_everywhere(cnd, written):
    out, found = written
    assert not found["policy"]["converged"] and "has not converged" in found["warnings"][0]
    assert "Not converged" in (out / "estudio.html").read_text("utf-8")
    changes = (f"--set={name}={value}" for name, value in ROUGH.items())
    run = cnd("study", SYSTEM, "--date", DAY, "--weeks", 2, "--series", 2, *changes)
    assert run.code == 0 and "Not converged" in run.out and "study.max_iterations" in run.err


def test_a_pipe_gets_the_result_in_either_language_and_no_progress(cnd):
    english, spanish = cnd("study", SYSTEM, *MEAN), cnd("study", SYSTEM, *MEAN, "--lang", "es")
    assert "from 59.0 % on 2026-04-26" in english.out and "59,0 % el 26/04/2026" in spanish.out
    assert english.err == spanish.err == ""


def test_the_csv_has_a_row_for_each_week(cnd):
    rows = list(csv.DictReader(io.StringIO(cnd("study", SYSTEM, *MEAN, "--format", "csv").out)))
    weeks = cnd("study", SYSTEM, *MEAN, "--format", "json").json["weeks"]
    assert [float(row["level_pct_mean"]) for row in rows] == [w["level_pct"]["mean"] for w in weeks]


@pytest.mark.parametrize(
    "wrong", ["--weeks=0", "--series=100000", "--seed=-1", "--jobs=0", "--inflows=wet", "--weeks=x"]
)
def test_a_wrong_option_is_named(cnd, wrong):
    run = cnd("study", SYSTEM, "--date", DAY, wrong)
    assert (run.code, run.out) == (2, "") and wrong.partition("=")[0] in run.err


def test_nothing_is_replaced_without_force(cnd, tmp_path):
    (tmp_path / "series.parquet").write_text("mine")
    refused = cnd("study", SYSTEM, *MEAN, "--output", tmp_path)
    assert refused.code == 2 and "--force" in refused.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert cnd("study", SYSTEM, *MEAN, "--output", tmp_path, "--force").code == 0
    assert "Estudio energético" in (tmp_path / "estudio.html").read_text("utf-8")


@pytest.mark.parametrize(("output", "said"), [("data/new", "inside DATA"), ("a/b", "not a folder")])
def test_a_wrong_output_is_refused_before_the_work(cnd, system, tmp_path, output, said):
    (tmp_path / "a").write_text("a file")
    (system / "cadenas.csv").unlink()
    run = cnd("study", system, *MEAN, "--output", tmp_path / output)
    assert run.code == 2 and said in run.err


def test_names_stay_text_in_every_file(cnd, system, tmp_path):
    name = "=1+1<script>[x]"
    for table in system.glob("*.csv"):
        table.write_text(table.read_text("utf-8").replace("EL ARENAL", name), "utf-8")
    assert cnd("study", system, *MEAN, "--output", tmp_path / "out").code == 0
    assert "<script" not in (tmp_path / "out" / "estudio.html").read_text("utf-8")
    book = CalamineWorkbook.from_path(tmp_path / "out" / "estudio.xlsx")
    assert name in [row[0] for row in book.get_sheet_by_name("Embalses").to_python()]


def test_a_doubt_is_told_in_every_format(cnd, system, tmp_path):
    fuels = system / "combustibles.csv"
    fuels.write_text(fuels.read_text("utf-8").replace("85000", "8500"), "utf-8")
    said = "combustibles.csv, line 5"
    assert said in cnd("study", system, *MEAN, "--output", tmp_path / "out", "--lang", "en").out
    assert said in (tmp_path / "out" / "estudio.html").read_text("utf-8")
    run = cnd("study", system, *MEAN, "--format", "json")
    assert said in run.err and [doubt["value"] for doubt in run.json["doubts"]] == [8500]


def test_a_senda_that_cannot_be_read_is_left_out_with_a_warning(system):
    (system / "senda.csv").write_text("Fecha,Senda_pct\n2026-05-03,high\n2026-05-04,60\n")
    found = api.study(system, DAY, inflows="mean", weeks=2)
    assert found["weeks"][0]["path_pct"] is None
    assert any("The senda is not shown" in warning for warning in found["warnings"])


@pytest.mark.skipif(os.name == "nt", reason="it needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_leaves_nothing(tmp_path):
    ours, theirs = os.openpty()
    words = ("study", SYSTEM, "--date", DAY, "--output", tmp_path / "out", "--lang", "en")
    process = subprocess.Popen(
        [sys.executable, "-m", "cnd_cli", *map(str, words)],
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm"},
        # A shell starts its background jobs deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    os.close(theirs)
    shown = b""
    try:
        while b"Policy, iteration" not in shown:
            shown += os.read(ours, 4096) or pytest.fail(shown.decode())
        process.send_signal(signal.SIGINT)
        with suppress(OSError):
            while more := os.read(ours, 4096):
                shown += more
        printed, _ = process.communicate(timeout=60)
    finally:
        process.kill()
        os.close(ours)
    assert (process.returncode, printed) == (130, b"")
    assert b"Traceback" not in shown and not list(tmp_path.iterdir())
