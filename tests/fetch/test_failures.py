"""What has gone wrong for other users of XM's services."""

import socket
from datetime import UTC, datetime

import pytest

from cnd_cli.core.catalogue.weekly import DEMAND_GWH, INFLOWS_GWH
from cnd_cli.extracts.folder import open_folder
from tests.extracts.xm.helpers import july, simem_reply, sinergox_reply, values
from tests.fetch import server

NOT_FOUND = "Id de Métrica no encontrada."


def stored(folder):
    return [path.name for path in folder.rglob("[!.]*") if path.is_file()]


def inflow_reply(*entities):
    return sinergox_reply("AporEner", [(d, {"Id": "Sistema", "Value": v}) for d, v in entities])


@pytest.mark.parametrize("name", ["AporEner", "ebc2d1", "iMAR", "OFEI", "senda"])
@pytest.mark.parametrize(
    ("status", "body", "shown"),
    [
        (200, b"", "the body is empty"),
        (200, b"<html>\n<h1>En mantenimiento", "<html> <h1>En mantenimiento"),
        (403, b"Forbidden \x1b[31m", "Forbidden \\x1b[31m"),
    ],
)
def test_a_body_that_is_not_data_is_shown_and_not_kept(
    fetch, xm, tmp_path, name, status, body, shown
):
    xm.script[name] = (status, body)
    run = fetch(name, "2026-07-10", "2026-07-10")
    assert (run.code, stored(tmp_path)) == (4, [])
    assert xm.url in run.err and f"HTTP {status}" in run.err and shown in run.err


def test_a_failure_is_said_in_spanish_and_written_in_english(fetch, xm):
    xm.script["AporEner"] = (500, b"")
    run = fetch("AporEner", "2026-07-10", "2026-07-10", "--lang", "es")
    assert "No se pudo descargar AporEner.\n  AporEner: 10/07/2026: " in run.err
    assert "respondió HTTP 500, un error: el contenido está vacío." in run.err
    assert run.json["failures"][0].endswith("answered HTTP 500, an error: the body is empty.")


def test_the_inventory_is_never_needed(fetch, xm):
    xm.script["ListadoMetricas"] = (500, b"")
    assert fetch(None).code == 0
    assert xm.spans("ListadoMetricas") == []


@pytest.mark.parametrize(
    "reply",
    [
        (400, {"Message": NOT_FOUND}),
        (200, {"Message": NOT_FOUND}),
        (200, NOT_FOUND.encode("cp1252")),
    ],
)
def test_a_moved_metric_is_a_failure_not_a_lack_of_data(fetch, xm, reply):
    xm.script["AporEner"] = reply
    run = fetch("AporEner", "2026-05-01", "2026-07-31")
    assert (run.code, run.json["series"][0]["absent"], len(xm.asked)) == (4, [], 1)
    assert "metric AporEner for entity Sistema at /daily" in run.err


def test_each_failed_series_is_listed_and_the_others_are_kept(fetch, xm, tmp_path):
    xm.script["DemaSIN"] = (400, {"Message": "El rango de fechas no es válido"})
    xm.script["ebc2d1"] = (200, {"success": False, "message": "Conjunto retirado"})
    run = fetch("AporEner,DemaSIN,ebc2d1")
    assert run.code == 4
    assert "Could not fetch DemaSIN, ebc2d1." in run.err
    assert "El rango de fechas no es válido" in run.err and "Conjunto retirado" in run.err
    assert stored(tmp_path) == ["AporEner_2026.csv"]


def test_a_passing_failure_is_tried_again_after_growing_waits(fetch, xm, waits):
    failures = [(503, b""), (200, b"{", {"Content-Length": 999})]
    xm.script["AporEner"] = lambda asked: failures.pop() if failures else None
    assert (fetch("AporEner").code, waits) == (0, [1, 2])


def test_retries_are_few_and_respect_retry_after(fetch, xm, waits):
    xm.script["AporEner"] = (429, b"", {"Retry-After": 7})
    run = fetch("AporEner", "2026-01-01", "2026-07-31")
    assert (run.code, len(xm.asked), set(waits)) == (4, 12, {7})
    assert "3 of its requests were not made" in run.err


def test_files_that_are_always_bad_do_not_keep_out_the_later_ones(fetch, xm):
    bad = {july(2), july(4), july(6)}
    xm.script["iMAR"] = lambda asked: (200, b"<html>") if asked.first in bad else None
    fetch("iMAR", july(1), july(7))
    [found] = fetch("iMAR", july(1), july(10)).json["series"]
    assert (found["new"], found["last_date"], len(found["failures"])) == (3, "2026-07-10", 3)


def test_a_silent_host_times_out_and_other_ways_are_suggested(fetch, xm):
    xm.script["AporEner"] = lambda asked: xm.released.wait(20) and None
    run = fetch("AporEner", "2026-07-10", "2026-07-12", "--timeout", "0.1", "--retries", "1")
    assert run.code == 4
    assert "in 2 tries: it timed out" in run.err and "SIMEM" in run.err


def test_an_unreachable_service_is_tried_for_one_request_only(fetch, waits, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        options = ("--sinergox-url", f"http://user:secret@{address}")
        run = fetch("AporEner,DemaSIN,ebc2d1", "2026-06-01", "2026-07-31", *options)
    assert (run.code, waits, stored(tmp_path)) == (4, [1, 2], ["ebc2d1_2026.csv"])
    assert "Could not fetch AporEner, DemaSIN." in run.err
    assert address in run.err and "secret" not in run.err + run.out


@pytest.mark.parametrize(("first", "last"), [(10, 10), (1, 1), (10, 12)])
def test_dates_that_were_not_asked_for_are_clipped(fetch, xm, tmp_path, first, last):
    xm.script["AporEner"] = (200, inflow_reply(*((july(n), f"{n}e7") for n in range(20, 0, -1))))
    fetch("AporEner", july(first), july(last))
    expected = {july(n): 10 * n for n in range(first, last + 1)}
    assert values(open_folder(tmp_path), INFLOWS_GWH) == expected


def test_a_stale_feed_shows_in_its_last_date(fetch, xm):
    xm.values |= {("AporEner", july(n)): None for n in (11, 12)}
    run = fetch("AporEner,DemaSIN")
    assert [series["last_date"] for series in run.json["series"]] == ["2026-07-10", "2026-07-12"]
    assert "AporEner: XM has nothing for 2026-07-11 to 2026-07-12." in run.err


@pytest.mark.parametrize(
    ("names", "asked", "reply"),
    [
        ("AporEner", "AporEner", (200, {"Items": [], "Message": "En migración"})),
        ("ebc2d1", "ebc2d1", (200, simem_reply("ebc2d1", []) | {"message": "En migración"})),
        ("iMAR,senda", "list", (404, {"Message": "En migración"})),
        ("PRON_SIN", "list", (200, {"ficheros": None, "Message": "En migración"})),
        ("OFEI", "OFEI", (404, {"Message": "En migración"})),
    ],
)
def test_a_service_that_gives_nothing_at_all_has_failed(fetch, xm, names, asked, reply):
    xm.script[asked] = reply
    run = fetch(names)
    assert run.code == 4
    for series in run.json["series"]:
        (failure,) = series["failures"]
        assert "gave nothing at all" in failure and "'En migración'" in failure


def test_nothing_is_no_failure_for_days_that_need_not_exist(fetch, xm, set_today):
    xm.script |= {"AporEner": (200, {"Items": []}), "list": (404, b"")}
    assert fetch("AporEner,iMAR,senda", "1999-07-10", "1999-07-12").code == 0
    set_today(july(12))
    assert fetch("AporEner,iMAR", "2026-07-12", "2026-07-13").code == 0
    assert fetch("AporEner", "2026-07-08", "2026-07-11").code == 0
    assert fetch("AporEner", "2026-07-07", "2026-07-11").code == 4


def test_asking_again_for_a_lasting_gap_fails_only_if_the_service_is_dead(fetch, xm):
    xm.values["AporEner", july(11)] = None
    xm.folders["PredespachoIdeal/2026-07"] = ["iMAR0710.txt", "iMAR0712.txt"]
    assert [fetch("AporEner,iMAR").code for _ in range(2)] == [0, 0]
    xm.script |= {"AporEner": (200, {"Items": []}), "list": (404, b"")}
    assert len(fetch("AporEner,iMAR").json["failures"]) == 2


def test_today_is_colombias(cnd, xm, tmp_path, monkeypatch):
    class Clock(datetime):
        @classmethod
        def now(cls, zone=None):
            return datetime(2026, 7, 13, 3, 30, tzinfo=UTC).astimezone(zone)

    monkeypatch.setattr("cnd_cli.core.calendar.datetime", Clock)
    cnd("fetch", tmp_path, "--from", "2026-07-10", "--to", "2026-07-31", "--only", "AporEner")
    assert xm.spans("AporEner") == [("2026-07-10", "2026-07-11")]


def test_timestamps_may_have_any_number_of_decimals(fetch, xm):
    stamps = ["2026-07-10T00:00:00", "2026-07-11 00:00:00.5", "2026-07-12T00:00:00.1234567-05:00"]
    records = [{"Fecha": stamp, "ResultadoEvaluacionEstatuto": "Normal"} for stamp in stamps]
    xm.script["ebc2d1"] = (200, simem_reply("ebc2d1", records))
    assert fetch("ebc2d1").json["series"][0]["new"] == 3


@pytest.mark.parametrize(
    ("reply", "problem"),
    [
        (inflow_reply((july(10), "1,5")), "has '1,5' for a number"),
        (inflow_reply(("2026-07-32", "2e8")), "for a date"),
        (inflow_reply((july(10), "2e8"), (july(10), "3e8")), "two values for 2026-07-10"),
        (sinergox_reply("DemaSIN", []), "is for 'DemaSIN'"),
        (sinergox_reply("AporEner", [(july(10), {"Id": "Rio", "Value": "2e8"})]), "is by 'Rio'"),
        ({"Items": [7]}, "list of objects"),
    ],
)
def test_a_reply_that_is_not_the_series_is_not_kept(fetch, xm, tmp_path, reply, problem):
    xm.script["AporEner"] = (200, reply)
    run = fetch("AporEner")
    assert (run.code, stored(tmp_path)) == (4, [])
    assert problem in run.err


def test_a_day_not_yet_metered_is_not_kept(fetch, xm, tmp_path):
    xm.values["DemaSIN", july(12)] = 52_000
    assert "52000.00000 for 2026-07-12" in fetch("DemaSIN").err
    assert list(values(open_folder(tmp_path), DEMAND_GWH)) == [july(10), july(11)]


def test_an_ofei_of_another_day_is_not_kept(fetch, xm, tmp_path):
    xm.script["OFEI"] = (200, server.ofei(july(1)))
    assert (fetch("OFEI").code, stored(tmp_path)) == (4, [])


def test_an_endless_reply_is_cut_off(fetch, monkeypatch):
    monkeypatch.setattr("cnd_cli.fetch.client.MAX_REPLY_BYTES", 100)
    assert "sent more than 100 bytes" in fetch("AporEner").err


@pytest.mark.parametrize(
    "retired", [(404, b""), (405, b""), (200, b"<html>"), (200, {"success": False})]
)
def test_simem_is_asked_by_its_newer_route_when_the_older_fails(fetch, xm, retired):
    records = [{"Fecha": "2026-07-10", "ResultadoEvaluacionEstatuto": "Normal"}]
    xm.script["ebc2d1"] = lambda asked: retired if "PublicData" in asked.target else (200, records)
    run = fetch("ebc2d1", "2026-07-10", "2026-07-10")
    assert (run.code, run.json["series"][0]["new"], xm.methods) == (0, 1, ["GET", "POST"])
    assert xm.asked[1].target == (
        "/backend-files/api/datos-publicos?startDate=2026-07-10&endDate=2026-07-10&datasetId=ebc2d1"
    )
