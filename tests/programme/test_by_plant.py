"""The least-cost way to meet a table of 50 GWh a day, worked on paper.

| Plant  | GWh a day | Fuel, COP/MBTU   | Heat rate | Other | COP/kWh |
| CARBON | 24        | CARBON, 15,000   | 10        | 50    | 200     |
| CICLO  | 48        | GAS, 50,000      | 7         | 50    | 400     |
| SIMPLE | 24        | GAS, 50,000      | 10        | 0     | 500     |
| DIESEL | 24        | LIQUIDOS, 90,000 | 10        | 100   | 1,000   |
"""

import json
import shutil

import pytest

from cnd_cli.core.catalogue.sent import SENT_TABLES
from cnd_cli.core.catalogue.study import FUELS
from cnd_cli.core.schema import NO_SOURCE
from cnd_cli.core.sent import sent_table
from cnd_cli.core.serialise import json_text
from cnd_cli.programme import thermal_table
from cnd_cli.programme.cycle import standing_table
from cnd_cli.publish import documents
from cnd_cli.publish.archive import input_snapshot
from cnd_cli.publish.kinds import DocumentKind
from tests.programme.helpers import FRIDAY, bare, said, thermal

PLANTS = {
    "CARBON": (1000, "CARBON", 10, 50, ""),
    "CICLO": (2000, "GAS", 7, 50, ""),
    "SIMPLE": (1000, "Gas", 10, "", ""),
    "DIESEL": (1000, "LIQUIDOS", 10, 100, ""),
}


def priced(path, gas="", liquids="", more=(), **plants):
    folder = bare(path).supuestos()
    header = "Recurso,CEN_MW,Combustible,HeatRate_MBTU_MWh,Otros_COP_kWh,ICP_pct"
    folder.write("termicas.csv", header, [(name, *row) for name, row in (PLANTS | plants).items()])
    prices = [
        ("CARBON", "2026-01-01", 15000, ""),
        ("GAS", "2026-01-01", 50000, gas),
        ("LIQUIDOS", "2026-01-01", 90000, liquids),
    ]
    header = "Combustible,Desde,Precio_COP_MBTU,Maximo_GBTU_dia"
    return folder.write("combustibles.csv", header, [*prices, *more])


def on_day(table, n=0):
    return {plant.name: plant.thermal_gwh[n] for plant in table.by_plant if plant.thermal_gwh[n]}


def test_the_cheapest_plants_run_first(cnd, tmp_path):
    found = cnd("thermal", priced(tmp_path).path, "--date", FRIDAY, "--format", "json").json
    assert [
        (p["name"], p["fuel"], p["thermal_gwh"], p["cost_mcop"]) for p in found["by_plant"]
    ] == [
        ("CARBON", "CARBON", 7 * 24, 7 * 24 * 200),
        ("CICLO", "GAS", 7 * 26, 7 * 26 * 400),
        ("SIMPLE", "GAS", 0, 0),
        ("DIESEL", "LIQUIDOS", 0, 0),
    ]
    assert found["by_plant"][1]["days"][6] == {"date": "2026-03-15", "thermal_gwh": 26}
    assert (found["cost_mcop"], found["warnings"]) == (106_400, [])


def test_the_terminal_and_the_document_list_the_plants_that_run(cnd, tmp_path, rules):
    folder = priced(tmp_path)
    lines = [line.split() for line in cnd("thermal", folder.path, "--date", FRIDAY).out.split("\n")]
    assert ["CICLO", "GAS", "182.000", "26.000", "72,800"] in lines
    assert ["Total", "350.000", "50.000", "106,400"] in lines
    document = documents.build(DocumentKind.THERMAL_TABLE, FRIDAY, folder.data, rules, False)
    (plants,) = (b for b in document.blocks if "least-cost" in str(getattr(b, "title", "")))
    assert [str(row.cells[0]) for row in plants.rows] == ["CARBON", "CICLO", "Total"]


def test_scarce_gas_goes_to_the_plant_that_saves_most_with_it(tmp_path, rules):
    # SIMPLE is the cheaper, but against DIESEL a GBTU saves 500 / 10 in it, and 450 / 7 in CICLO.
    folder = priced(tmp_path, gas=140, CICLO=(2000, "GAS", 7, 200, ""))
    table = thermal_table(folder.data, rules, FRIDAY)
    assert on_day(table) == {"CARBON": 24, "CICLO": 20, "DIESEL": 6}
    assert (table.cost_mcop, table.warnings) == (7 * (4800 + 20 * 550 + 6000), ())


def test_outages_icp_and_a_new_price_count_on_their_own_days(tmp_path, rules):
    dearer = ("GAS", "2026-03-15", 200000, "")
    folder = priced(tmp_path, more=[dearer], CARBON=(1000, "CARBON", 10, 50, 25))
    outage = ("CARBON", "2026-03-10", "2026-03-10", 500)
    folder.write("mantenimientos.csv", "Recurso,Inicio,Fin,MW", [outage])
    table = thermal_table(folder.data, rules, FRIDAY)
    # The days' bounds differ, so Tuesday's value is not the others'.
    monday, tuesday, *_, sunday = thermal(table.days)
    assert on_day(table, 0) == {"CARBON": 18, "CICLO": monday - 18}
    assert on_day(table, 1) == {"CARBON": 9, "CICLO": tuesday - 9}
    assert on_day(table, 6) == {"CARBON": 18, "DIESEL": 24, "CICLO": sunday - 42}


def test_a_table_that_the_fuel_cannot_meet_stands_with_a_warning(tmp_path, rules):
    table = thermal_table(priced(tmp_path, gas=70, liquids=60).data, rules, FRIDAY)
    assert thermal(table.days) == [50] * 7
    assert on_day(table) == {"CARBON": 24, "CICLO": 10, "DIESEL": 6}
    assert "daily limit of GAS, LIQUIDOS, the plants fall 70.000 GWh short" in said(table)


def test_with_no_costs_both_are_null_and_no_price_is_looked_for(tmp_path, rules):
    data, usage = bare(tmp_path).supuestos().data.recording()
    found = thermal_table(data, rules, FRIDAY).as_json()
    assert (found["by_plant"], found["cost_mcop"], found["warnings"]) == (None, None, [])
    assert FUELS not in usage


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"CICLO": (2000, "GAS", "", 50, "")}, "line 3: 'CICLO' lacks its fuel or its heat rate"),
        ({"CICLO": (2000, "GNL", 7, 50, "")}, "'GNL', has no price on 2026-03-09"),
        ({"CICLO": (2000, "GAS", 7000, 50, "")}, "line 3: HeatRate_MBTU_MWh is '7000'"),
        ({"CICLO": (2000, "GAS", 7, "n/d?", "")}, "line 3: Otros_COP_kWh is"),
        ({n: (r[0], r[1], 9000, 0, "") for n, r in PLANTS.items()}, "HeatRate_MBTU_MWh is '9000'"),
        ({"more": [("GAS", "2026-03-01", 12, "")]}, "line 5: Precio_COP_MBTU is '12'"),
    ],
)
def test_a_bad_cost_never_stops_a_table(cnd, tmp_path, change, told):
    folder = priced(tmp_path, **change).path
    found = cnd("thermal", folder, "--date", FRIDAY, "--format", "json").json
    assert (found["total_gwh"], found["by_plant"], found["cost_mcop"]) == (350, None, None)
    assert told in " ".join(found["warnings"])
    assert all("CEN" in json.dumps(doubt) for doubt in found["doubts"])


def test_a_sent_table_shows_its_plants_as_sent(tmp_path, rules, monkeypatch):
    folder = priced(tmp_path, gas=70, liquids=60)
    document = documents.build(DocumentKind.THERMAL_TABLE, FRIDAY, folder.data, rules, False)
    figures = json.loads(json_text(document.as_json()))
    kept = input_snapshot.inputs_bytes({SENT_TABLES: [sent_table(figures, FRIDAY, NO_SOURCE)]})
    monkeypatch.setattr("cnd_cli.core.solver.new_solver", None)
    bound = priced(tmp_path).data.with_tables(input_snapshot.read_inputs(kept))
    table = standing_table(bound, rules, FRIDAY)
    assert on_day(table) == {"CARBON": 24, "CICLO": 10, "DIESEL": 6}
    assert table.cost_mcop == 7 * (4800 + 4000 + 6000)
    assert "70.000 GWh short" in said(table)


def test_a_table_with_costs_is_published_and_recomputed(cnd, season, tmp_path):
    data, out = shutil.copytree(season, tmp_path / "data"), tmp_path / "out"
    rows = [line for line in (data / "termicas.csv").read_text().splitlines() if line[0] != "#"]
    costed = [f"{rows[0]},Combustible,HeatRate_MBTU_MWh", *(f"{row},GAS,8" for row in rows[1:])]
    (data / "termicas.csv").write_text("\n".join(costed) + "\n")
    prices = "Combustible,Desde,Precio_COP_MBTU\nGAS,2026-01-01,{}\n"
    (data / "combustibles.csv").write_text(prices.format(50000))
    assert cnd("run", data, "--out", out, "--date", "2026-02-13", "--files", "json").code == 0
    (data / "combustibles.csv").write_text(prices.format(60000))
    sent = cnd("thermal", data, "--date", "2026-02-13", "--archive", out, "--format", "json").json
    assert sent["cost_mcop"] == pytest.approx(400 * sent["total_gwh"])
    verified = cnd("verify", out, "--recompute", "--format", "json").json
    assert (verified["ok"], verified["warnings"]) == (True, [])
