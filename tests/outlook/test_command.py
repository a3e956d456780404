"""`cnd outlook` on files, and an outlook kept with a publication."""

import csv
import shutil
from datetime import date

import numpy as np
import pytest

from benchmarks import outlook as benchmark
from cnd_cli import api
from cnd_cli.core.calendar import days
from cnd_cli.extracts.folder import open_folder
from cnd_cli.outlook.forecast import outlook
from cnd_cli.outlook.result import KEPT_OUTLOOK
from cnd_cli.publish.archive.input_snapshot import inputs_bytes, read_inputs

DATE = ("--date", "2026-01-20")


@pytest.fixture
def folder(season, tmp_path):
    shutil.copytree(season, tmp_path / "season", ignore=shutil.ignore_patterns("mercado"))
    shutil.copytree(season.parent / "history", tmp_path / "history")
    return tmp_path


def test_the_three_formats_agree(cnd, folder):
    found = cnd("outlook", folder, *DATE, "--format", "json").json
    assert (found["date"], len(found["weeks"]), found["warnings"]) == ("2026-01-20", 12, [])
    week = found["weeks"][3]
    assert (week["date"], week["period_end"]) == ("2026-02-17", "2026-02-15")
    # Five of the 38 days from 59.5 to 51.5.
    assert week["path_pct"] == 58.45
    assert week["level_pct"]["p10"] < week["level_pct"]["p50"] < week["level_pct"]["p90"]
    assert 0 <= week["p_inferior"] <= week["p_at_or_below_path"] <= 1

    rows = list(csv.DictReader(cnd("outlook", folder, *DATE, "--format", "csv").out.splitlines()))
    assert float(rows[3]["level_pct_p50"]) == week["level_pct"]["p50"]
    table = cnd("outlook", folder, *DATE).out
    for words in (found["summary"], "not a legal finding", "behave as they have in the past"):
        assert words in table


def test_the_api_gives_the_commands_json(cnd, folder):
    printed = cnd("outlook", folder, *DATE, "--weeks", 4, "--format", "json").json
    assert api.outlook(api.load(folder), DATE[1], weeks=4) == printed


def test_one_small_row_keeps_a_whole_outlook(folder, rules):
    tables = {KEPT_OUTLOOK: [outlook(open_folder(folder), rules, date(2026, 1, 20))]}
    assert read_inputs(inputs_bytes(tables)) == tables
    assert len(inputs_bytes(tables)) < 5000


def test_the_season_alone_is_too_short(cnd, season):
    run = cnd("outlook", season, *DATE)
    assert (run.code, run.out) == (3, "")
    assert "cnd fetch DATA --from 2016-01-01 --to 2026-01-19" in run.err


def test_a_bad_row_in_old_history_is_a_gap(cnd, folder):
    path = folder / "history" / "AporEner.csv"
    lines = path.read_text(encoding="utf-8").splitlines()
    lines[100] = "Sistema,-5," + lines[100][-10:]
    path.write_text("\n".join([*lines, ""]), encoding="utf-8")
    run = cnd("outlook", folder, *DATE)
    assert run.code == 0
    assert "line 101" in run.err


def test_oni_is_read_from_its_file(cnd, folder):
    rows = [f"{year}-{m:02}-01,{(m - 6) / 10}" for year in range(2021, 2026) for m in range(1, 13)]
    (folder / "oni.csv").write_text("\n".join(["Mes,ONI", *rows, ""]), encoding="utf-8")
    assert cnd("outlook", folder, *DATE, "--format", "json").json["history"]["oni"]


def test_on_xms_data_it_beats_the_season_and_its_band_holds(real_data, rules):
    sundays = days(date(2015, 1, 4), date(2022, 12, 25))[::49]
    past = benchmark.record(open_folder(real_data / "2010-2026"), sundays)
    ours = benchmark.scored(past, benchmark.outlook_paths(past, rules))
    season = benchmark.scored(past, benchmark.baseline_paths(past, 3))
    assert np.mean(ours.error_pp) < np.mean(season.error_pp)
    assert 0.7 < np.mean(ours.in_band) < 0.9
