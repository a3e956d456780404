"""`cnd assumptions`, `cnd thermal` and `cnd track`, as a user runs them."""

import re
import shutil

import pytest

from tests.programme.helpers import FRIDAY, HEADER, MONDAY, TUESDAY, bare, steady


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def table_json(cnd, folder, day=FRIDAY):
    return cnd("thermal", folder, "--date", day, "--format", "json").json


def test_thermal_as_json(cnd, tmp_path):
    found = table_json(cnd, bare(tmp_path).supuestos().path)
    assert [(row["date"], row["thermal_gwh"]) for row in found["days"]] == [
        (f"2026-03-{day:02}", 50) for day in range(9, 16)
    ]
    assert (found["reached"], found["shortfall_gwh"], found["warnings"]) == (True, 0, [])
    assert found["assumptions"]["source"] == "approved"


def test_thermal_on_the_terminal_can_be_redone_on_paper(cnd, tmp_path):
    run = cnd("thermal", bare(tmp_path, 62).supuestos().path, "--date", "06/03/2026", "--explain")
    lines = [" ".join(line.split()) for line in run.out.splitlines()]
    assert "2026-03-09 100.000 10.000 200.000 20.000 120.000 60.000 5,910.000" in lines
    assert "Assumptions: approved, from supuestos.csv." in lines
    assert lines[1].startswith("NOT REACHED.") and lines[1].endswith("110.000 GWh short.")
    assert "5,880.000 + 100.000 − 10.000 − 60.000 = 5,910.000" in run.out
    assert run.code == 0


def test_a_missing_day_exits_3(cnd, tmp_path):
    run = cnd("thermal", bare(tmp_path).supuestos({MONDAY: None}).path, "--date", FRIDAY)
    assert (run.code, run.out) == (3, "")
    assert "2026-03-09" in run.err


@pytest.mark.parametrize(
    ("name", "options"),
    [("supuestos.csv", ()), ("supuestos.csv", ("--decimal", "comma")), ("supuestos.xlsx", ())],
)
def test_the_written_proposal_gives_the_same_table(cnd, here, season, name, options):
    folder = shutil.copytree(season, here / "data")
    proposed = table_json(cnd, folder, "2026-02-20")
    run = cnd("assumptions", folder, "--date", "2026-02-20", "--output", folder / name, *options)
    assert "now takes it as approved" in run.err
    approved = table_json(cnd, folder, "2026-02-20")
    assert approved["assumptions"]["files"] == [name]
    assert (approved["days"], approved["balance"]) == (proposed["days"], proposed["balance"])


def as_colombian_excel_saves_it(text):
    text = text.replace(",", ";").replace(".", ",").replace(",00", "")
    return re.sub(r"(\d{4})-(\d\d)-0?(\d+)", r"\3/\2/\1", text)


def as_english_excel_saves_it(text):
    return "\ufeff" + re.sub(r"(\d{4})-0?(\d+)-0?(\d+)", r"\2/\3/\1", text.replace(".00", ""))


@pytest.mark.parametrize("resave", [str, as_colombian_excel_saves_it, as_english_excel_saves_it])
def test_tuesdays_file_serves_on_friday_after_excel(cnd, here, resave):
    folder = steady(here).path
    assert cnd("assumptions", folder, "--date", TUESDAY, "--decimal", "point").code == 0
    text = (here / "supuestos.csv").read_text(encoding="utf-8")
    assert text.splitlines()[:2] == [HEADER, "2026-03-03,100.00,200.00,20.00,10.00,50.00"]
    # The committee takes 3.5 GWh off Sunday's inflows: half a GWh more on each day.
    edited = text.replace("2026-03-15,100.00", "2026-03-15,96.50")
    (folder / "supuestos.csv").write_text(resave(edited), encoding="utf-8")
    assert [row["thermal_gwh"] for row in table_json(cnd, folder)["days"]] == [50.5] * 7


def test_assumptions_never_replace_an_edited_file(cnd, here):
    arguments = ("assumptions", steady(here).path, "--date", TUESDAY)
    mine = here / "supuestos.csv"
    mine.write_text("edited", encoding="utf-8")
    assert "Wrote supuestos_2026-03-09.csv" in cnd(*arguments).out
    assert cnd(*arguments, "--output", mine).code == 2
    assert mine.read_text(encoding="utf-8") == "edited"
    assert cnd(*arguments, "--output", mine, "--force").code == 0
    assert mine.read_bytes() == (here / "supuestos_2026-03-09.csv").read_bytes()


def test_an_output_with_no_suffix_is_a_folder(cnd, here):
    arguments = ("assumptions", steady(here).path, "--date", TUESDAY, "--output")
    assert cnd(*arguments, "salida", "--decimal", "comma").code == 0
    lines = (here / "salida" / "supuestos.csv").read_text(encoding="utf-8").splitlines()
    assert lines[1] == "2026-03-03;100,00;200,00;20,00;10,00;50,00"
    assert cnd(*arguments, "salida.txt").code == 2


def test_assumptions_as_csv_go_to_standard_output_alone(cnd, here):
    run = cnd("assumptions", steady(here).path, "--date", TUESDAY, "--format", "csv")
    assert run.out.splitlines()[0] == HEADER
    assert not (here / "supuestos.csv").exists()


def test_track_keeps_the_original_beside_an_adjustment(cnd, season):
    arguments = ("track", season, "--date", "2026-02-28")
    friday = table_json(cnd, season, "2026-02-20")["days"]
    days = cnd(*arguments, "--format", "json").json["days"]
    assert [row["original_gwh"] for row in days] == [row["thermal_gwh"] for row in friday]
    assert [row["adjustment"] is not None for row in days] == [False] * 4 + [True] * 3
    shown = " ".join(cnd(*arguments).out.split())
    assert f"2026-02-27 {friday[4]['thermal_gwh']:.3f} 118.000" in shown
    assert len(cnd(*arguments, "--format", "csv").out.splitlines()) == 8
