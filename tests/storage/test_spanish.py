import re

import pytest

from tests.conftest import ROOT
from tests.dispatch.helpers import DAY, day_folder, hydro, thermal
from tests.storage.maximum.helpers import HEADER

SEASON = ROOT / "fixtures" / "season"
ENGLISH = re.compile(r"\b(the|of|and|is|with|on|to|for|in|from|line|Date|Mon)\b|\d{4}-\d\d-\d\d")


@pytest.mark.parametrize(
    "command",
    [
        ("thermal", SEASON, "--date", "2026-02-13", "--explain"),
        ("track", SEASON, "--date", "2026-02-18", "--explain"),
        ("eve", SEASON, "--date", "2026-02-17", "--entries", "--explain"),
        ("assumptions", SEASON, "--date", "2026-02-10"),
        ("senda", "calendar", "--date", "2026-07-21"),
        ("senda", "propose", SEASON, "--date", "2026-04-10", "--output", "propuesta"),
    ],
    ids=lambda command: command[0],
)
def test_a_screen_has_no_english_word_or_date(cnd, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = cnd(*command, "--lang", "es")
    assert run.code == 0 and run.out
    assert [line for line in (run.out + run.err).splitlines() if ENGLISH.search(line)] == []


def storage(cnd, tmp_path, levels, *options):
    offers = hydro("R", 100, 300), hydro("S", 120, 700), thermal("T", 300, 500, start=50_000)
    folder = day_folder(tmp_path, 1000, *offers, files={"embalses.csv": HEADER + levels})
    return cnd("storage", folder, "--date", DAY, "--thermal-gwh", 5, "--lang", "es", *options)


def test_an_explanation_has_colombian_figures(cnd, tmp_path):
    run = storage(cnd, tmp_path, "2024-03-05,R,1500,100,300\n", "--explain")
    # R withholds 300 MW for 24 hours.
    assert "R retiene 7,200 GWh" in run.out
    assert "(0, 1.500,000 - 100,000 - 0,000) = 1.400,000 GWh  (embalses.csv, línea 2)" in run.out
    assert not ENGLISH.search(run.out + run.err)


def test_an_error_names_its_row_in_spanish(cnd, tmp_path):
    run = storage(cnd, tmp_path, "2024-03-05,T,500,100,300\n")
    assert run.code == 3
    assert f"embalses.csv, línea 2: 'T' hizo una oferta térmica para el {DAY:%d/%m/%Y}" in run.err


@pytest.mark.parametrize("form", ["json", "csv"])
def test_programs_get_the_same_in_either_language(cnd, form):
    for command in (("senda", "calendar"), ("thermal", SEASON, "--explain")):
        call = (*command, "--date", "2026-02-13", "--format", form, "--lang")
        assert cnd(*call, "es").out == cnd(*call, "en").out != ""
