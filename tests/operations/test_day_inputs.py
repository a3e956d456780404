"""Supplying tomorrow's order: what `status` lists, and the files of `cnd init --day`."""

import csv
import io
import shlex
from pathlib import Path

import pytest

from cnd_cli import api
from tests.publish.archive.helpers import snapshot

JSON = ("--format", "json")
EVE, DAY = "2026-02-16", "2026-02-17"
DATED = {"ofertas": DAY, "disponibilidad": DAY, "demanda_horaria": DAY, "embalses": EVE}


def rows_of(path, delimiter=","):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig")), delimiter=delimiter))


def write(path, rows, delimiter=","):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


@pytest.fixture
def taken(data):
    """The rows of the order, which DATA no longer has."""
    found = {}
    for table, day in DATED.items():
        rows = rows_of(path := data / "mercado" / f"{table}.csv")
        found[table] = [row for row in rows if row["Fecha"] == day]
        write(path, [row for row in rows if row["Fecha"] != day])
    return found


def template(data, table):
    return data / "mercado" / f"{table}-{DATED[table]}.csv"


def fill(data, taken, table, most=None):
    rows = rows_of(template(data, table))
    for row, true in list(zip(rows, taken[table], strict=True))[:most]:
        row.update({key: value for key, value in true.items() if not row[key]})
    write(template(data, table), rows)


def order(cnd, data, day=DAY):
    return cnd("storage", data, "--date", day, "--thermal-gwh", "127.2", *JSON)


def test_following_status_publishes_the_order(cnd, data, out, taken, season):
    cnd("run", data, "--out", out, "--date", "2026-02-15", "--files", "json")

    def status():
        seen = cnd("status", data, "--out", out, "--date", EVE, *JSON).json
        return seen["order_lacks"], shlex.split(seen["next"]["command"])[1:]

    lacks, command = status()
    assert {lack["table"]: lack["date"] for lack in lacks} == DATED
    assert [lack["table"] for lack in lacks if not lack["download"]] == ["embalses"]
    before = {path: path.read_bytes() for path in data.rglob("*.csv")}
    assert cnd(*command).code == 0
    assert before == {path: path.read_bytes() for path in before}
    lacks, command = status()
    assert all(lack["to_fill_in"] for lack in lacks) and len(lacks) == 4
    bare = cnd(*command, "--files", "json")
    assert (bare.code, bare.err.count("still to fill in")) == (3, 4)
    for table in DATED:
        fill(data, taken, table)
    lacks, command = status()
    assert (lacks, cnd(*command).code) == ([], 0)
    sent = cnd("storage", data, "--date", DAY, "--archive", out, *JSON).json
    assert sent["resources"][0]["stored_gwh"] == pytest.approx(
        order(cnd, season).json["resources"][0]["stored_gwh"]
    )
    assert cnd("verify", out, "--recompute").code == 0


def test_storage_lists_all_that_is_missing_at_once(cnd, data, taken):
    result = order(cnd, data)
    lines = [line for line in result.err.splitlines() if "cnd init" in line]
    assert (result.code, len(lines)) == (3, 4)
    assert "does not download" in lines[-1] and "embalses" in lines[-1]


@pytest.mark.parametrize("table", DATED)
def test_rows_left_empty_stop_their_own_day_alone(cnd, data, taken, table):
    api.init_day(data, DAY)
    for other in DATED:
        fill(data, taken, other, -2 if other == table else None)
    before = snapshot(data)
    [file] = api.init_day(data, DAY)["files"]
    assert (file["rows"], file["written"], snapshot(data)) == (2, False, before)
    stopped = order(cnd, data)
    assert stopped.code == 3 and f"{table} of {DATED[table]} has 2 rows still to" in stopped.err
    for day in (EVE, "2026-02-18"):
        assert order(cnd, data, day).code == 0
    assert cnd("check", data).code == 0


def test_an_untouched_file_yields_to_another_and_a_begun_one_does_not(cnd, data, taken):
    api.init_day(data, DAY)
    for table, rows in taken.items():
        write(data / f"{table} de hoy.csv", rows)
    assert order(cnd, data).code == 0
    fill(data, taken, "ofertas", 1)
    assert "can be deleted" in order(cnd, data).err


def test_a_forgotten_start_stop_price_makes_no_plant_hydro(cnd, data, taken):
    api.init_day(data, DAY)
    taken["ofertas"][-1]["Arranque_COP"] = ""
    for table in DATED:
        fill(data, taken, table)
    assert "has 1 row still to fill in" in order(cnd, data).err


def test_the_new_file_is_like_the_users_own(data):
    (data / "mercado" / "embalses.csv").unlink()
    own = data / "niveles" / "2026-03" / "niveles.csv"
    own.parent.mkdir(parents=True)
    own.write_text(
        "Fecha;Recurso;Volumen_GWh;NEP_GWh;CEN_MW\n31/03/2026;PEÑOL;90,5;1,2340;60\n", "utf-8"
    )
    files = {
        file["table"]: Path(file["path"]) for file in api.init_day(data, "2026-04-02")["files"]
    }
    assert files["embalses"] == data / "niveles" / "2026-04" / "embalses-2026-04-01.csv"
    assert files["embalses"].read_text("utf-8-sig").splitlines()[1] == "2026-04-01;PEÑOL;;1,2340;60"


def test_with_no_earlier_day_there_is_a_row_to_copy(cnd, tmp_path):
    assert cnd("init", tmp_path, "--day", DAY).code == 0
    assert [row["Fecha"] for row in rows_of(template(tmp_path, "embalses"))] == [EVE]
    assert order(cnd, tmp_path).err.count("still to fill in") == 4


def test_a_mistyped_folder_is_not_made(cnd, tmp_path):
    assert cnd("init", tmp_path / "datso", "--day", DAY).code == 2
    assert not (tmp_path / "datso").exists()
