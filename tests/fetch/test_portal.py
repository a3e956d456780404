"""Files are found in the portal's lists, whatever XM has called them."""

from datetime import date

import pytest

from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.market import HOURLY_DEMAND
from cnd_cli.extracts.folder import open_folder
from tests.dispatch.helpers import demand_csv
from tests.extracts.xm.helpers import july, senda_workbook, workbook_bytes
from tests.fetch.server import SENDAS, imar, pron_sin

JULY = "PredespachoIdeal/2026-07"
SUMMER = date(2025, 12, 1)


def prices(folder):
    rows = open_folder(folder).rows(weekly.PREDISPATCH)
    return {row.day.day: row.price_cop_kwh for row in rows}


def path_pct(folder, *days):
    data = open_folder(folder)
    return [data.one(weekly.SENDA, day).path_pct for day in days]


def test_a_list_is_asked_for_in_xms_form_and_once(fetch, xm):
    xm.page_size = 500
    fetch("iMAR,PrId")
    assert [asked.body["pagina"] for asked in xm.listed] == ["1", "2"]
    assert xm.listed[0].target.startswith("/administracion-archivos/ficheros?")
    assert xm.listed[0].body == {
        "ruta": f"/M:/InformacionAgentes/Usuarios/Publico/{JULY}",
        "contenedor": "storageportalxm",
        "ordenarPor": "nombre",
        "orden": "DESC",
        "pagina": "1",
        "resultadosPorPagina": "500",
    }


def test_only_listed_national_files_are_asked_for_over_every_page(fetch, xm, tmp_path):
    xm.page_size = 2
    xm.folders[JULY] = {
        "IMAR0710_nal.TXT": imar(100_000),
        "iMAR0711.txt": imar(1_000),
        "iMAR0711_NAL.txt": imar(200_000),
        "iMAR0712_INT.txt": imar(1_000),
        "iMAR0713.txt": imar(1_000),
        "iMAR0713_V2.txt": imar(300_000).replace(b'"MPO",', b'"MPO"'),
        "viejos": b"",
    }
    run = fetch("iMAR", july(10), july(13))
    assert (run.code, len(xm.asked)) == (0, 3)
    assert prices(tmp_path) == {10: 100, 11: 200, 13: 300}
    assert "iMAR: XM has nothing for 2026-07-12." in run.err


def test_a_portal_that_ignores_the_page_is_listed_once(fetch, xm):
    xm.script["list"] = (200, {"ficheros": [{"nombre": "iMAR0710.txt"}]})
    assert (fetch("iMAR").json["series"][0]["new"], len(xm.listed)) == (1, 2)


@pytest.mark.parametrize(
    ("reply", "shown"),
    [
        ((200, b"<html>Cerrado"), "<html>Cerrado"),
        ((200, {"Message": "Ruta no válida"}), "Ruta no válida"),
        ((200, {"ficheros": [7]}), "not with a folder's list"),
        ((403, b""), "HTTP 403"),
    ],
)
def test_with_no_list_no_name_is_guessed(fetch, xm, reply, shown):
    xm.script["list"] = reply
    run = fetch("iMAR,senda")
    assert (run.code, xm.asked) == (4, [])
    assert shown in run.err


def test_a_forecast_is_fetched_by_its_monday_unless_the_user_has_its_days(fetch, xm, tmp_path):
    (tmp_path / "demanda_horaria.csv").write_text(demand_csv(5, [july(5), july(6)]))
    xm.folders["DEMANDAS/Pronostico Oficial/2026-06"] = {
        "pron_sin0629.TXT": pron_sin(700),
        "PRON_AREAS0629.txt": b"",
    }
    assert fetch("PRON_SIN", july(1), july(6)).code == 0
    assert len(xm.asked) == 1
    data = open_folder(tmp_path)
    assert [data.one(HOURLY_DEMAND, july(n)).demand_mw for n in (1, 5)] == [700, 5]


def test_a_summer_senda_is_chosen_by_its_days_and_its_cover(fetch, xm, tmp_path):
    xm.folders |= {
        SENDAS: ["2024", "2025", "2026", "Leame.pdf"],
        f"{SENDAS}/2025": {
            "Senda Verano 2025.xlsx": senda_workbook(date(2024, 12, 1), [0.1] * 151),
            "Anexo.xlsx": workbook_bytes({"Hoja": [["nada"]]}),
            "Informe.pdf": b"",
            "Estación seca": b"",
        },
        f"{SENDAS}/2025/Estación seca": {
            "a.XLSX": senda_workbook(SUMMER, [0.6] * 151, date(2025, 11, 28)),
            "z.xlsx": senda_workbook(SUMMER, [0.2] * 151, date(2025, 11, 20)),
        },
    }
    run = fetch("senda", "2026-02-01", "2026-02-02")
    assert (run.code, run.err, run.json["series"][0]["new"]) == (0, "", 1)
    assert path_pct(tmp_path, SUMMER) == [60]


def test_a_senda_revised_in_its_season_leaves_the_earlier_days(fetch, xm, tmp_path):
    february = date(2026, 2, 1)
    xm.folders[f"{SENDAS}/2026"] = {
        "uno.xlsx": senda_workbook(SUMMER, [0.6] * 151, date(2025, 11, 28)),
        "dos.xlsx": senda_workbook(february, [0.5] * 89, date(2026, 1, 30)),
    }
    assert fetch("senda", "2026-01-01", "2026-02-02").code == 0
    assert path_pct(tmp_path, date(2026, 1, 31), february) == [60, 50]


def test_a_season_whose_workbook_cannot_be_read_fails_with_its_name(fetch, xm):
    xm.folders[f"{SENDAS}/2026"] = {"Verano.xlsx": workbook_bytes({"Otra": [["forma"]]})}
    run = fetch("senda,iMAR", "2026-02-01", "2026-02-01")
    assert run.code == 4
    assert "no workbook of the portal holds" in run.err and "Verano.xlsx" in run.err


@pytest.mark.parametrize("name", ["PRONSIN0629.txt", "PronSin0629.TXT", "PRON SIN0629.txt"])
def test_a_forecast_is_found_however_its_name_is_joined(fetch, xm, tmp_path, name):
    xm.folders["DEMANDAS/Pronostico Oficial/2026-06"] = {name: pron_sin(700)}
    assert fetch("PRON_SIN", july(1), july(1)).code == 0
    assert open_folder(tmp_path).one(HOURLY_DEMAND, july(1)).demand_mw == 700


def test_a_file_of_the_day_under_an_unknown_name_is_not_passed_over_in_silence(fetch, xm):
    names = ["PRON_SIN0629 (1).txt", "PRON_SIN0629_TIE.txt"]
    xm.folders["DEMANDAS/Pronostico Oficial/2026-06"] = names
    run = fetch("PRON_SIN", july(1), july(1))
    assert names[0] in run.err and "DATA/2026-06" in run.err and names[1] not in run.err
    assert xm.asked == []
