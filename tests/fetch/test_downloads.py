"""What is asked for, what is kept, and that DATA works afterwards."""

import json
import shutil
from datetime import date
from decimal import Decimal

import pytest
from filelock import FileLock

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.market import HOURLY_DEMAND, OFFER_PRICES, PUBLISHED_GENERATION
from cnd_cli.core.catalogue.xm import OFFICIAL_CONDITION
from cnd_cli.core.errors import InputError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import open_folder
from cnd_cli.operations.fetch import fetch_for_run
from tests.extracts.xm.helpers import july, senda_workbook, values, warnings, write_table
from tests.fetch import server


def inflows(folder):
    return values(open_folder(folder), weekly.INFLOWS_GWH)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_everything_fetched_reaches_its_table(fetch, tmp_path, cnd):
    run = fetch(None)
    assert (run.code, run.json["failures"]) == (0, [])
    data, day = open_folder(tmp_path), july(11)
    assert data.one(weekly.VOLUME_GWH, day).value == 13_500
    assert data.one(weekly.ACTIVATION_PRICE_COP_KWH, day).value == Decimal("930.5")
    assert {row.price_cop_kwh for row in data.on(weekly.PREDISPATCH, day)} == {850}
    assert data.one(OFFER_PRICES, day).offer_cop_mwh == 310_000
    assert data.one(HOURLY_DEMAND, day).demand_mw == 800
    assert data.one(PUBLISHED_GENERATION, day).energy_mwh == 2400
    assert data.one(weekly.SENDA, day).path_pct == 75
    assert data.one(OFFICIAL_CONDITION, day).condition == "Normal"
    generation = {row.kind: row.energy_gwh for row in data.on(weekly.GENERATION, day)}
    assert generation == {"Hidraulica": 144, "Termica": 48, "Otras plantas": 6}
    plants = {plant.resource: plant.cen_mw for plant in data.rows(weekly.THERMAL_PLANTS)}
    assert plants == {"TERMO UNO": 2000, "TERMO DOS": 2000}
    assert warnings(data) == ""
    assert cnd("check", tmp_path).code == 0


def test_requests_have_the_form_that_xm_expects(fetch, xm):
    fetch("AporEner,ebc2d1,iMAR", "2026-07-10", "2026-07-10")
    daily, condition, imar = xm.asked
    assert (daily.target, daily.body) == (
        "/daily",
        {
            "MetricId": "AporEner",
            "Entity": "Sistema",
            "StartDate": "2026-07-10",
            "EndDate": "2026-07-10",
            "Filter": [],
        },
    )
    assert condition.target == (
        "/backend-files/api/PublicData?startdate=2026-07-10&enddate=2026-07-10&datasetId=ebc2d1"
    )
    assert imar.target.startswith("/administracion-archivos/ficheros/descarga-archivo?")
    assert imar.body == {
        "ruta": "M:/InformacionAgentes/Usuarios/Publico/PredespachoIdeal/2026-07/iMAR0710.txt",
        "nombreBlobContainer": "storageportalxm",
    }


def test_a_month_at_a_time_and_only_what_is_missing(fetch, xm):
    fetch("AporEner", "2026-01-20", "2026-03-01")
    fetch("AporEner", "2026-01-15", "2026-03-03")
    assert xm.spans("AporEner") == [
        *[("2026-01-20", "2026-01-31"), ("2026-02-01", "2026-02-28"), ("2026-03-01", "2026-03-01")],
        *[("2026-01-15", "2026-01-19"), ("2026-03-02", "2026-03-03")],
    ]


def test_a_series_may_be_called_by_its_table(fetch):
    run = fetch("predespacho,demanda_horaria,termicas", "2026-07-10", "2026-07-10", "--dry-run")
    names = [series["name"] for series in run.json["series"]]
    assert names == ["CapEfecNeta", "ListadoRecursos", "iMAR", "PRON_SIN"]


def test_a_folder_of_the_first_release_is_read_and_updated(fetch, xm, tmp_path):
    senda = "senda/Supuestos_Resultados_SendaReferencia_Invierno_2026.xlsx"
    fetched = {"iMAR/2026-07/iMAR0710.txt": "2026-07-11", senda: "2026-07-11"}
    files = {
        ".files.json": json.dumps({"format": 1, "fetched": fetched}).encode(),
        "AporEner/AporEner_2026.csv": b"Id,Value,Date,Fetched,CndFormat\n"
        b"Sistema,111000000.00000,2026-07-10,2026-10-01,1\n",
        "iMAR/2026-07/iMAR0710.txt": server.imar(700_000),
        senda: senda_workbook(date(2026, 5, 1), [0.5] * 214),
    }
    for name, content in files.items():
        (tmp_path / "xm-fetched" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "xm-fetched" / name).write_bytes(content)
    run = fetch("AporEner,iMAR,senda")
    assert [(s["new"], s["revised"]) for s in run.json["series"]] == [(2, 0), (2, 0), (0, 1)]
    data = open_folder(tmp_path)
    assert inflows(tmp_path) == {july(10): 111, july(11): 190, july(12): 190}
    assert [data.one(weekly.PREDISPATCH, july(n)).price_cop_kwh for n in (10, 11)] == [700, 850]
    assert data.one(weekly.SENDA, july(10)).path_pct == 75


def test_a_second_run_over_settled_days_asks_nothing(fetch, xm, tmp_path):
    fetch(None)
    before = contents(tmp_path)
    xm.asked.clear()
    assert fetch(None).code == 0
    assert (xm.asked, contents(tmp_path)) == ([], before)


def test_a_revision_is_used_and_the_old_value_kept(fetch, xm, tmp_path, set_today):
    set_today(july(13))
    fetch("AporEner")
    xm.values["AporEner", july(11)] = 205_000_000
    xm.values["AporEner", july(12)] = None
    # Months later, but these days were last seen while XM could still revise them.
    set_today(date(2026, 11, 2))
    series = fetch("AporEner").json["series"][0]
    assert (series["new"], series["revised"]) == (0, 1)
    assert inflows(tmp_path) == {july(10): 190, july(11): 205, july(12): 190}
    kept = tmp_path / "xm-fetched/.replaced/AporEner/AporEner_2026.csv"
    assert kept.read_text(encoding="utf-8").splitlines() == [
        "Id,Value,Date,Fetched,CndFormat,Replaced",
        "Sistema,190000000.00000,2026-07-11,2026-07-13,1,2026-11-02",
    ]


def test_a_plants_revision_is_used(fetch, xm, tmp_path, set_today):
    set_today(july(13))
    fetch("Gene")
    xm.values["Gene", july(11)] = {"TER2": 1_000_000}
    assert fetch("Gene").json["series"][0]["revised"] == 1
    assert open_folder(tmp_path).on(weekly.GENERATION, july(11))[-1].energy_gwh == 60


def test_refresh_asks_again_for_settled_days(fetch, xm, tmp_path):
    fetch("AporEner")
    xm.values["AporEner", july(10)] = 100_000_000
    fetch("AporEner", "2026-07-10", "2026-07-12", "--refresh")
    assert inflows(tmp_path)[july(10)] == 100


def test_a_rewritten_imar_replaces_the_old_one_which_is_kept(fetch, xm, tmp_path, set_today):
    set_today(july(11))
    fetch("iMAR")
    xm.script["iMAR"] = (200, server.imar(900_000))
    fetch("iMAR")
    data = open_folder(tmp_path)
    assert [data.one(weekly.PREDISPATCH, july(n)).price_cop_kwh for n in (11, 12)] == [850, 900]
    (old,) = (tmp_path / "xm-fetched/.replaced").rglob("iMAR0712.*")
    assert old.read_bytes() == server.imar(850_000)


def test_an_ofei_without_prices_is_asked_for_again(fetch, xm, tmp_path, set_today):
    set_today(july(20))
    xm.script["OFEI"] = lambda asked: (200, server.ofei(asked.first, asked.first != july(11)))
    run = fetch("OFEI")
    assert (run.code, run.json["series"][0]["without_prices"]) == (0, ["2026-07-11"])
    assert "has no prices yet for 2026-07-11" in run.err
    xm.script.clear()
    assert fetch("OFEI").err == ""
    assert xm.spans("OFEI")[3:] == [("2026-07-11", "2026-07-11")]
    assert open_folder(tmp_path).one(OFFER_PRICES, july(11)).offer_cop_mwh == 310_000


def test_own_files_are_not_asked_for_again(fetch, xm, tmp_path):
    rows = [["Sistema", 111_000_000, july(day)] for day in (10, 11)]
    write_table(tmp_path / "AporEner.csv", ["Id", "Value", "Date"], rows)
    fetch("AporEner")
    assert xm.spans("AporEner") == [("2026-07-12", "2026-07-12")]
    assert inflows(tmp_path) == {july(10): 111, july(11): 111, july(12): 190}


def test_own_values_win_over_revised_ones_with_a_warning(fetch, tmp_path, set_today):
    set_today(july(13))
    write_table(tmp_path / "AporEner.csv", ["Id", "Value", "Date"], [["Sistema", 111e6, july(11)]])
    fetch("AporEner")
    data = open_folder(tmp_path)
    assert values(data, weekly.INFLOWS_GWH) == {july(10): 190, july(11): 111, july(12): 190}
    assert "190.000 on 2026-07-11, against 111.000 in AporEner.csv, line 2" in warnings(data)


def test_no_imar_lands_on_an_own_predispatch_that_cannot_be_read(fetch, xm, tmp_path):
    rows = [[july(10), 19, "ocho"]]
    write_table(tmp_path / "predespacho.csv", ["Fecha", "Periodo", "Precio_COP_kWh"], rows)
    run = fetch("iMAR")
    assert (run.code, xm.asked) == (4, [])
    assert "predespacho.csv, line 2" in run.err


def test_an_own_scarcity_price_keeps_its_whole_month(fetch, tmp_path):
    fetch("PrecEscaAct")
    write_table(tmp_path / "PrecEscaAct.csv", ["Id", "Value", "Date"], [["Sistema", 931, july(1)]])
    assert values(open_folder(tmp_path), weekly.ACTIVATION_PRICE_COP_KWH) == {july(1): 931}


def test_a_full_folder_gives_the_same_results_after_a_fetch(cnd, season, tmp_path, set_today):
    shutil.copytree(season, tmp_path, dirs_exist_ok=True)
    set_today(date(2026, 2, 20))

    def results():
        runs = [
            cnd(command, tmp_path, "--date", "2026-02-20", "--format", "json")
            for command in ("evaluate", "thermal")
        ]
        return [(run.code, run.json | {"warnings": None}) for run in runs]

    before = results()
    assert cnd("fetch", tmp_path, "--from", "2026-02-01", "--to", "2026-02-20").code == 0
    assert results() == before


def test_an_interrupted_run_resumes(fetch, xm, tmp_path, monkeypatch):
    def stop(seconds):
        raise KeyboardInterrupt

    monkeypatch.setattr("cnd_cli.fetch.client.sleep", stop)
    xm.script["AporEner"] = lambda asked: (503, b"") if asked.first.month == 6 else None
    assert fetch("AporEner", "2026-05-01", "2026-07-31").code != 0
    assert len(inflows(tmp_path)) == 31
    xm.script.clear()
    xm.asked.clear()
    fetch("AporEner", "2026-05-01", "2026-07-31")
    assert [asked.first.month for asked in xm.asked] == [6, 7]
    assert len(inflows(tmp_path)) == 92


def test_a_failed_write_leaves_the_old_file(fetch, tmp_path, monkeypatch):
    fetch("AporEner")
    before = contents(tmp_path)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    run = fetch("AporEner", "2026-07-10", "2026-07-20")
    assert (run.code, contents(tmp_path)) == (4, before)
    assert "No space left" in run.err


def test_two_fetches_do_not_write_at_once(fetch, xm, tmp_path):
    (tmp_path / "xm-fetched").mkdir()
    with FileLock(tmp_path / "xm-fetched/.lock"):
        run = fetch("AporEner")
    assert (run.code, xm.asked) == (4, [])
    assert "Another cnd fetch" in run.err


def test_a_later_format_is_neither_read_nor_overwritten(fetch, tmp_path):
    fetch("AporEner")
    path = tmp_path / "xm-fetched/AporEner/AporEner_2026.csv"
    later = path.read_bytes().replace(b",1\n", b",2\n")
    path.write_bytes(later)
    run = fetch("AporEner", "2026-07-10", "2026-07-20")
    assert (run.code, path.read_bytes()) == (4, later)
    with pytest.raises(InputError, match="stored in format '2'"):
        inflows(tmp_path)


def test_a_dry_run_asks_and_writes_nothing(cnd, xm, tmp_path, set_today):
    set_today(july(20))
    run = cnd("fetch", tmp_path / "new", "--from", "2026-07-10", "--dry-run")
    assert "2026-07-10 to 2026-07-19" in run.out
    assert "mantenimientos" in run.out and "decisiones.yaml" in run.out
    assert (xm.asked, list(tmp_path.iterdir())) == ([], [])


@pytest.mark.parametrize(
    "options",
    [
        ("--from", "2026-07-12", "--to", "2026-07-10"),
        ("--from", "1926-07-10"),
        ("--only", "Precio"),
        ("--retries", "-1"),
        ("--timeout", "nan"),
        ("--simem-url", "ftp://127.0.0.1"),
    ],
)
def test_a_wrong_call_asks_nothing(cnd, xm, tmp_path, options):
    assert (cnd("fetch", tmp_path, *options).code, xm.asked) == (2, [])


def test_the_fetch_of_a_run_is_enough_for_its_check(cnd, xm, tmp_path, set_today, monkeypatch):
    set_today(july(21))
    monkeypatch.setenv("CND_FETCH_SKIP", "OFEI")
    (tmp_path / "mantenimientos.csv").write_text("Recurso,Inicio,Fin,MW\n", encoding="utf-8")
    xm.script["ebc2d1"] = (400, {"message": "Sin servicio"})
    failures = fetch_for_run(tmp_path, july(21), ReadOptions()).failures
    assert failures and all(failure.en.startswith("ebc2d1: ") for failure in failures)
    assert xm.spans("OFEI") == []
    result = cnd("evaluate", tmp_path, "--date", "2026-07-21", "--format", "json").json
    assert (result["condition"], result["hsin"]["pct"]) == ("normal", 76)
    # (2 plants × 2,000 MW × 168 h − 7 × 40.5 GWh) / 17,000 GWh
    assert result["ne"]["x_pp"] == pytest.approx((672 - 283.5) / 170)
    assert cnd("thermal", tmp_path, "--date", "2026-07-17").code == 0


def test_recorded_replies(fetch, xm, tmp_path, real_data):
    samples = real_data / "samples"
    for metric in ("AporEner", "PrecEscaAct"):
        (path,) = (samples / "sinergox-api-daily").glob(f"{metric}_*")
        xm.script[metric] = (200, path.read_bytes())
    xm.script["senda"] = (200, next((samples / "senda").iterdir()).read_bytes())
    empty = json.loads((samples / "simem-json/8d3ccd_2019-07_empty.json").read_bytes())
    empty["result"]["idDataset"] = "EBC2D1"
    xm.script["ebc2d1"] = (200, empty)
    run = fetch("AporEner,PrecEscaAct,senda,ebc2d1", "2026-08-23", "2026-09-21")
    assert [failure.split(":")[0] for failure in run.json["failures"]] == ["ebc2d1"]
    assert [(s["name"], s["last_date"], len(s["absent"])) for s in run.json["series"]] == [
        ("AporEner", "2026-09-21", 0),
        ("PrecEscaAct", "2026-09-19", 2),
        ("ebc2d1", None, 30),
        ("senda", "2026-09-21", 0),
    ]
    assert inflows(tmp_path)[date(2026, 8, 23)] == Decimal("223.01944056")


def test_recorded_daily_files_are_kept_byte_for_byte(fetch, xm, tmp_path, real_data):
    originals = {
        n: (real_data / f"dispatch/2021-06/{n}0614.txt").read_bytes() for n in ("iMAR", "OFEI")
    }
    xm.script |= {name: (200, content) for name, content in originals.items()}
    assert fetch("iMAR,OFEI", "2021-06-14", "2021-06-14").code == 0
    for name, content in originals.items():
        assert (tmp_path / f"xm-fetched/{name}/2021-06/{name}0614.txt").read_bytes() == content
