"""Volumes by reservoir and flows by river, which are fetched only when named."""

from decimal import Decimal

from cnd_cli.core.catalogue import study, weekly
from cnd_cli.extracts.folder import open_folder
from tests.extracts.xm.helpers import july, values, warnings, write_table


def test_reservoirs_and_rivers_reach_the_studys_tables(fetch, xm, tmp_path):
    run = fetch("reservas,caudales")
    assert (run.code, run.json["failures"]) == (0, [])
    assert [(asked.name, asked.body["Entity"]) for asked in xm.asked] == [
        ("VoluUtilDiarEner", "Embalse"),
        ("CapaUtilDiarEner", "Embalse"),
        ("AporCaudal", "Rio"),
    ]
    data = open_folder(tmp_path)
    assert [row[1:5] for row in data.on(study.RESERVES, july(11))] == [
        ("GUAVIO", "GUAVIO", 700, 1400),
        ("PEÑOL", "GUATAPE", 3000, 4000),
    ]
    assert [row[1:3] for row in data.on(study.FLOWS, july(11))] == [
        ("DESV. EEPPM (NEC,PAJ,DOL)", 7),
        ("NARE CP", Decimal("41.5")),
    ]
    assert fetch("reservas,caudales").code == 0
    assert len(xm.asked) == 3


def test_a_plain_fetch_does_not_ask_for_them(fetch, xm):
    assert fetch(None).code == 0
    assert {asked.body.get("Entity") for asked in xm.asked} == {"Sistema", "Recurso", None}


def test_fetched_reservoirs_leave_the_systems_series_alone(fetch, tmp_path):
    fetch("reservas", "2026-07-09", "2026-07-12")
    assert fetch("VoluUtilDiarEner").json["series"][0]["new"] == 3
    data = open_folder(tmp_path)
    assert values(data, weekly.VOLUME_GWH) == {july(day): 13_500 for day in (10, 11, 12)}
    assert warnings(data) == ""


def test_a_revised_flow_replaces_the_stored_one_but_not_your_own(fetch, xm, tmp_path):
    fetch("caudales")
    write_table(
        tmp_path / "caudales.csv", ["Fecha", "Rio", "Caudal_m3s"], [[july(10), "Nare CP", 9]]
    )
    xm.values = {("AporCaudal", "Rio", july(day)): {"NARE CP": 50} for day in (10, 11)}
    assert (
        fetch("caudales", "2026-07-10", "2026-07-12", "--refresh").json["series"][0]["revised"] == 2
    )
    rows = open_folder(tmp_path).rows(study.FLOWS)
    assert [row.flow_m3s for row in rows] == [7, 9, 7, 50, 7, Decimal("41.5")]
