"""What `cnd run --send` tells the operator."""

import pytest

from tests.mail.helpers import CREG, NOTICE, OPERATOR, body, names
from tests.mail.server import free_port
from tests.publish.archive.helpers import set_level, shift_volume


@pytest.fixture
def run(desk):
    desk.configure({"operador": [OPERATOR]})
    return lambda day, *more: desk.call("run", day, "--send", *more)


def test_each_change_of_condition_is_told_once(desk, run, box):
    for day in (10, 13, 18):
        desk.advance(day)
        assert desk.send(day).code == desk.send(day).code == 0
    assert [subject for subject in box.subjects(OPERATOR) if "Condición" in subject] == [
        "[cnd] Condición del sistema el 10/02/2026: Riesgo",
        "[cnd] Condición del sistema el 17/02/2026: Riesgo, en período de riesgo",
    ]
    assert "Antes: Vigilancia" in body(box.to(OPERATOR)[0])


def test_so_is_a_condition_that_a_correction_changes(desk, run, box):
    desk.send()
    set_level(desk.data, "2026-02-01", 62.5)
    desk.reprocess()
    desk.send()
    assert box.subjects(OPERATOR)[1:] == ["[cnd] Condición del sistema el 10/02/2026: Vigilancia"]


def test_a_hold_is_told_once_and_its_documents_wait(desk, run, box):
    shift_volume(desk.data, "2026-02-08", 1500)
    held = run(10, "--out", "new")
    assert held.code == run(11, "--out", "new").code == 3
    [(to, message)] = box.got
    assert to == [OPERATOR] and "retenida" in message["Subject"]
    assert "VoluUtilDiarEner 2026-02-08" in body(message)
    shift_volume(desk.data, "2026-02-08", -1500)
    assert run(12, "--out", "new").code == 0
    assert NOTICE in names(box.to(CREG))


def test_a_gap_is_told_once(desk, run, box):
    set_level(desk.data, "2026-02-08", None)
    assert run(10, "--out", "new").code == run(11, "--out", "new").code == 3
    [message] = box.to(OPERATOR)
    assert "Informe del martes, 10/02/2026" in body(message)


def test_a_run_that_fails_is_told_once_and_again_if_it_comes_back(desk, run, box):
    run(10)
    box.got.clear()
    for _ in range(2):
        desk.data.rename("away")
        assert run(11).code == run(11).code == 3
        desk.data.with_name("away").rename(desk.data)
        assert run(11).code == 0
    assert box.subjects(OPERATOR) == ["[cnd] `cnd run` falló"] * 2


def test_a_run_that_fails_with_no_archive_is_told(run, box, tmp_path):
    assert run(10, "absent", "--out", "new").code == 3
    assert "absent" in body(box.to(OPERATOR)[0])
    assert not (tmp_path / "new").exists()


def test_a_refusal_is_told_once(run, box):
    box.refusals = {CREG: "450 Busy"}
    assert run(10).code == run(10).code == 4
    _, refusal = box.to(OPERATOR)
    assert NOTICE in body(refusal) and "450 Busy" in body(refusal)


def test_a_refusal_that_could_not_be_told_is_not_told_once_mended(desk, run, box):
    box.data_reply = "451 Later"
    desk.send()
    box.data_reply = ""
    assert desk.send().code == 0
    assert box.subjects(OPERATOR) == ["[cnd] Condición del sistema el 10/02/2026: Riesgo"]


def test_mail_that_fails_stops_no_publication(desk, run, tmp_path):
    desk.configure(port=free_port())
    result = run(13, "--format", "json", "--fail-on", "riesgo")
    assert result.code == 4
    assert result.json["publications"][-1]["status"] == "written"
    assert result.json["mail"]["messages"][-1]["status"] == "failed"


def test_under_quiet_a_good_day_says_nothing(run, box):
    result = run(10, "--quiet")
    assert (result.code, result.out + result.err, len(box.got)) == (0, "", 3)


def test_a_call_with_a_far_later_date_does_not_swallow_a_change(desk, run, box):
    assert desk.send("2026-12-24").code == 0 and box.got == []
    desk.send(10)
    assert box.subjects(OPERATOR) == ["[cnd] Condición del sistema el 10/02/2026: Riesgo"]


def test_last_weeks_gap_is_told_by_the_first_call_and_not_the_second(desk, run, box):
    set_level(desk.data, "2026-02-08", None)
    desk.call("run", 10, "--out", "new")
    for _ in range(2):
        desk.send(16, "--out", "new")
        assert len(box.to(OPERATOR)) == 1


def test_a_hold_of_long_ago_is_history(desk, run, box):
    shift_volume(desk.data, "2026-02-08", 1500)
    assert desk.call("run", 10, "--out", "new").code == 3
    assert desk.send("2026-12-24", "--out", "new").code == 0 and box.got == []


def test_a_large_change_and_an_orders_warning_are_told_once(desk, run, box):
    desk.advance(18)
    offers = desk.data / "mercado" / "ofertas.csv"
    typed = offers.read_text("utf-8").replace("02-20,HIDRO CEIBA,4", "02-20,HIDRO CEIBA,9")
    offers.write_text(typed, "utf-8")
    assert run(19).code == run(19).code == run(20).code == 0
    bodies = [body(message) for message in box.to(OPERATOR)]
    assert sum("ofertas, HIDRO CEIBA, 20/02/2026: Oferta_COP_MWh" in text for text in bodies) == 1
    assert sum("17,358" in text for text in bodies) == 1
