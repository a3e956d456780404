"""`thermal` and `storage` under a case, and that no case can be published."""

import shutil
from datetime import date

import pytest

from cnd_cli import api
from cnd_cli.cases.apply import apply_case
from cnd_cli.cases.case_file import read_case
from cnd_cli.cases.scope import Scope, Subject
from tests.cases.helpers import EXAMPLES, SEASON, case_file, no_effects

FRIDAY, TUESDAY = "2026-02-20", "2026-02-24"
BRISA_OUT = "tipo: salida, recurso: TERMO BRISA, mw: 500"


@pytest.fixture(scope="module")
def data():
    return api.load(SEASON)


@pytest.fixture(scope="module")
def table(data):
    return api.thermal(data, FRIDAY)


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(SEASON, tmp_path / "data")


def column(result, name, part="balance"):
    return [row[name] for row in result[part]]


def test_changes_apply_in_order_to_their_own_days_of_the_assumptions(data, table, tmp_path):
    case = case_file(
        tmp_path,
        "tipo: aportes, pct: 150",
        "tipo: aportes, pct: 80, desde: 2026-02-28",
        "tipo: demanda, pct: 103, hasta: 2026-02-21",
    )
    found = api.thermal(data, FRIDAY, case=case)
    by_day = {"inflows_gwh": [1.5] * 8 + [1.2] * 2, "demand_gwh": [1.03] * 2 + [1] * 8}
    for name, factors in by_day.items():
        expected = [gwh * f for gwh, f in zip(column(table, name), factors, strict=True)]
        assert column(found, name) == pytest.approx(expected)
    # The measured volume, and the running week's programme, are as they were.
    assert found["start"] == table["start"]
    assert column(found, "thermal_gwh")[:3] == column(table, "thermal_gwh")[:3]
    assert found["case"]["base"]["total_gwh"] == table["total_gwh"]
    assert "In this case: Inflows are 150 %" in found["assumptions"]["origins"]["Aportes_GWh"]
    assert found["doubts"] == []


def test_approved_assumptions_are_changed_too(copy, tmp_path):
    rows = [f"2026-02-{n},100,230,20,10,{100 if n < 23 else ''}" for n in range(20, 29)]
    header = "Fecha,Aportes_GWh,Demanda_GWh,Otras_GWh,Perdidas_GWh,Termica_GWh"
    (copy / "supuestos.csv").write_text("\n".join([header, *rows, "2026-03-01,100,230,20,10,\n"]))
    base, found = (
        api.thermal(copy, FRIDAY, case=case)
        for case in (None, case_file(tmp_path, "tipo: aportes, pct: 95"))
    )
    # Thermal makes up for 5 GWh on each of ten days.
    assert found["total_gwh"] - base["total_gwh"] == pytest.approx(50, abs=0.01)


def test_a_past_year_gives_its_measured_inflows_from_the_same_day(copy, tmp_path):
    past = "".join(f"Sistema,{n}0000000,2016-02-{n}\n" for n in range(20, 30))
    (copy / "AporEner_2016.csv").write_text(f"Id,Value,Date\n{past}")
    found = api.thermal(copy, FRIDAY, case=case_file(tmp_path, "tipo: aportes, como: 2016"))
    assert column(found, "inflows_gwh") == list(range(200, 300, 10))
    with pytest.raises(api.InputError, match="The nearest year that it holds is 2016"):
        api.thermal(copy, FRIDAY, case=case_file(tmp_path, "tipo: aportes, como: 2015"))


def test_an_outage_lowers_the_bounds_of_the_tables_week_alone(data, table, tmp_path):
    found = api.thermal(data, FRIDAY, case=case_file(tmp_path, f"{BRISA_OUT}, hasta: {TUESDAY}"))
    assert column(found, "bound_gwh", "days") == [127.2 - 12] * 2 + [127.2] * 5
    assert column(found, "thermal_gwh")[:3] == column(table, "thermal_gwh")[:3]


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ("tipo: salida, recurso: HIDRO CEIBA", "as one reservoir"),
        (f"{BRISA_OUT}, hasta: 2026-02-22", "from 2026-02-23 to 2026-03-01"),
        ("tipo: aportes, pct: 80, desde: 2026-03-02", "from 2026-02-20 to 2026-03-01"),
        ("tipo: combustible, combustible: GAS, precio_pct: 200", "no combustibles table"),
        ("tipo: demanda, pct: 100", "the same without it"),
    ],
)
def test_a_change_that_cannot_move_the_table_says_so(data, table, tmp_path, change, why):
    found = api.thermal(data, FRIDAY, case=case_file(tmp_path, change))
    assert found["days"] == table["days"] and why in no_effects(found)[0]


def test_a_fuel_changes_the_tables_cost_and_not_its_days(copy, tmp_path):
    header, *rows = (copy / "termicas.csv").read_text().splitlines()
    costed = [f"{header},Combustible,HeatRate_MBTU_MWh", *(f"{row},GAS,10" for row in rows), ""]
    (copy / "termicas.csv").write_text("\n".join(costed))
    fuels = "Combustible,Desde,Precio_COP_MBTU,Maximo_GBTU_dia\nGAS,2026-01-01,25000,\n"
    (copy / "combustibles.csv").write_text(fuels)
    case = case_file(tmp_path, "tipo: combustible, combustible: gas, precio_pct: 120")
    found = api.thermal(copy, FRIDAY, case=case)
    assert found["total_gwh"] == found["case"]["base"]["total_gwh"]
    assert found["cost_mcop"] == pytest.approx(300 * found["total_gwh"])
    assert no_effects(found) == [None]


def test_a_case_that_the_plants_cannot_meet_is_named_in_the_error(data, tmp_path):
    with pytest.raises(api.InputError, match=r"The case 'Prueba' has no result\. On 2026-02"):
        api.thermal(data, FRIDAY, case=case_file(tmp_path, "tipo: demanda, pct: 900"))


def test_an_order_is_that_of_the_same_changes_typed_into_the_days_files(copy, data, tmp_path):
    def edit(name, change):
        path = copy / "mercado" / name
        rows = [line.split(",") for line in path.read_text().splitlines()]
        lines = [",".join([*r[:-1], str(change(r))] if r[0] == "2026-02-25" else r) for r in rows]
        path.write_text("\n".join([*lines, ""]))

    out_mw = {"TERMO BRISA": 500, "HIDRO SAMAN": 800}
    edit("disponibilidad.csv", lambda row: float(row[-1]) - out_mw.get(row[1], 0))
    edit("demanda_horaria.csv", lambda row: int(row[-1]) * 103 / 100)
    changes = (BRISA_OUT, "tipo: salida, recurso: HIDRO SAMAN", "tipo: demanda, pct: 103")
    base, typed, found = (
        api.storage(source, "2026-02-25", thermal_gwh=110, case=case)
        for source, case in ((data, None), (copy, None), (data, case_file(tmp_path, *changes)))
    )
    assert found["resources"] == typed["resources"] != base["resources"]
    assert found["max_storage_gwh"] == typed["max_storage_gwh"]
    assert (found["doubts"], no_effects(found)) == ([], [None] * 3)


def test_an_order_follows_the_cases_table_and_leaves_earlier_orders(data):
    base, found = (
        api.storage(data, TUESDAY, case=c) for c in (None, EXAMPLES / "semana-seca.yaml")
    )
    # The week is short, so the day is at its bound. Its offers are OFEI's, by unit.
    assert found["required_thermal_gwh"] == pytest.approx(127.2 - 395 * 0.024)
    assert found["thermal_gwh"] == pytest.approx(found["required_thermal_gwh"])
    assert found["net_stored"] == base["net_stored"]


def test_what_was_sent_does_not_hide_the_case(data, tmp_path):
    out, case = tmp_path / "archive", EXAMPLES / "semana-seca.yaml"
    api.reprocess(SEASON, out, FRIDAY, "2026-02-23", files="json")
    results = (api.thermal, FRIDAY, "total_gwh"), (api.storage, TUESDAY, "max_storage_gwh")
    for compute, day, key in results:
        sent, found = (compute(data, day, archive=out, case=each) for each in (None, case))
        assert (sent["sent"], found["sent"], found["differences"]) == (True, False, [])
        assert found[key] == pytest.approx(compute(data, day, case=case)[key], abs=1e-3)
        assert found[key] > sent[key] == pytest.approx(found["case"]["base"][key], abs=1e-3)
        assert "it is set aside" in str(found["warnings"]) and "reprocess" not in str(found)


@pytest.mark.parametrize("command", ["thermal", "storage", "evaluate"])
def test_every_format_says_that_it_is_a_case(cnd, command):
    call = (command, SEASON, "--date=2026-02-17", "--case", EXAMPLES / "demanda.yaml")
    assert cnd(*call).out.startswith("CASE '3 % más")
    assert cnd(*call, "--format=json").json["case"]["file"] == "demanda.yaml"
    as_csv = cnd(*call, "--format=csv")
    assert {"3 % más" in row for row in as_csv.out.splitlines()[1:]} == {True}
    assert "cannot be published" in as_csv.err


@pytest.mark.parametrize("command", ["run", "reprocess", "send", "assumptions"])
def test_no_command_that_publishes_takes_a_case(cnd, command):
    run = cnd(command, "--case", EXAMPLES / "demanda.yaml")
    assert run.code == 2 and "No such option" in run.err


def test_changed_data_cannot_be_published_from_python(data, rules, tmp_path):
    scope = Scope(Subject.TABLE, date(2026, 2, 20))
    changed = apply_case(read_case(EXAMPLES / "demanda.yaml"), data, rules, scope).data
    for publish, days in ((api.run, [FRIDAY]), (api.reprocess, [FRIDAY, FRIDAY])):
        with pytest.raises(api.UsageError, match="changed by a case"):
            publish(changed, tmp_path / "archive", *days)
    assert not (tmp_path / "archive").exists()
