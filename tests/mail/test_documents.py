"""Who gets which document, when, and in what words."""

import json
from datetime import date
from email import message_from_bytes
from email.header import decode_header, make_header
from pathlib import Path

import pytest

from cnd_cli import api
from cnd_cli.mail.outbox import unsent
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.kinds import DEMO_ISSUER
from cnd_cli.settings.cnd_yaml import Settings, load_settings
from tests.mail.helpers import (
    ASSUMPTIONS,
    CREG,
    MME,
    NOTICE,
    OUT,
    TABLE,
    attached,
    body,
    having,
    names,
    statuses,
)
from tests.mail.server import parsed
from tests.publish.archive.helpers import folder_of, published, set_level, snapshot

NEW = "nuevo@example.org"
DAILIES = [f"2026-02-{day}-informe-diario" for day in range(15, 19)]


def test_each_goes_once_to_those_whom_the_resolution_names(desk, box):
    desk.configure({"publico": [NEW]})
    for day in (10, 13, 18):
        desk.advance(day)
        assert desk.send(day).code == 0
    assert names(box.to(MME)) == [TABLE, *DAILIES]
    assert sorted(names(box.to(CREG))) == sorted(
        [NOTICE, ASSUMPTIONS, TABLE, "2026-02-17-supuestos-propuestos", *DAILIES]
    )
    assert [name[11:] for name in names(box.to(NEW))] == [
        f"informe-{day}" for day in ("martes", "viernes", "martes")
    ]
    before = snapshot(OUT)[0], len(box.got)
    assert desk.send(18).json["messages"] == []
    assert (snapshot(OUT)[0], len(box.got)) == before
    assert desk.cnd("verify").code == 0


def test_the_result_is_in_the_subject_and_the_body(desk, box):
    desk.advance(13)
    desk.send(13)
    notice, _, table = box.to(CREG)
    assert notice["Subject"] == "Aviso a la CREG, 10/02/2026: Riesgo"
    assert "La condición es de riesgo" in body(notice)
    figures = published(OUT, TABLE)
    assert f"{figures['total_gwh']:.3f} GWh".replace(".", ",") in table["Subject"]
    assert f"- 16/02/2026: {figures['days'][0]['thermal_gwh']:.3f}".replace(".", ",") in body(table)


def test_the_daily_subject_names_the_day_of_the_order(desk, box):
    desk.advance(18)
    desk.send(18)
    stored = f"{published(OUT, DAILIES[-1])['storage']['equivalent_gwh']:.3f}".replace(".", ",")
    assert box.subjects(MME)[-1].endswith(f"{stored} GWh a embalsar el 19/02/2026")


def test_the_pdf_and_the_workbook_are_attached_and_the_language_is_the_documents(desk, box):
    desk.reprocess("--files", "pdf,xlsx,json", "--lang", "en")
    assert desk.send(10, "--lang", "es").code == 0
    notice, folder = box.to(CREG)[0], folder_of(OUT, f"{NOTICE}-r2")
    assert notice["Subject"] == "Notice to CREG, 2026-02-10 (revision 2): Riesgo (risk)"
    files = [f"{NOTICE}-r2.{form}" for form in ("pdf", "xlsx")]
    assert attached(notice) == {file: (folder / file).read_bytes() for file in files}
    # The first revisions never went, so nothing is answered.
    assert (len(box.got), notice["In-Reply-To"]) == (2, None)


def test_a_changed_attachment_stops_its_document_alone(desk, box):
    file = folder_of(OUT, NOTICE) / f"{NOTICE}.json"
    whole = file.read_bytes()
    file.write_bytes(whole.replace(b"riesgo", b"normal"))
    result = desk.send()
    assert result.code == 4 and f"{NOTICE}.json is changed" in result.err
    assert result.err.count("no PDF") == 1
    file.write_bytes(whole)
    assert desk.send().code == 0
    assert names(box.to(CREG)) == [ASSUMPTIONS, NOTICE]


def test_a_correction_and_a_withdrawal_follow_the_original(desk, box, season):
    desk.send()
    original = box.to(CREG)[0]
    desk.configure({"creg": [CREG, NEW]})
    set_level(desk.data, "2026-02-08", 59.3)
    desk.reprocess()
    desk.send("2026-03-10")
    correction = box.to(CREG)[2]
    assert correction["Subject"].startswith("Corrección: Aviso a la CREG, 10/02/2026 (revisión 2)")
    assert f"Reemplaza la revisión 1, {NOTICE}" in body(correction)
    assert "59,30" in body(correction)
    assert correction["In-Reply-To"] == original["Message-ID"] != correction["Message-ID"]

    set_level(desk.data, "2026-02-01", 62.5)
    desk.reprocess()
    box.got.clear()
    assert having(desk.send("2026-03-11"), "sent")[0] == f"{NOTICE}-r2-retiro"
    withdrawal = box.to(CREG)[0]
    assert withdrawal["Subject"].startswith("Retiro: Aviso a la CREG")
    assert "vigilancia" in body(withdrawal) and not attached(withdrawal)
    assert withdrawal["References"].split() == [original["Message-ID"], correction["Message-ID"]]
    assert desk.send("2026-03-11").json["messages"] == []

    volumes = "VoluUtilDiarEner.csv"
    (desk.data / volumes).write_bytes((season / volumes).read_bytes())
    set_level(desk.data, "2026-02-08", 59.3)
    desk.reprocess()
    desk.send("2026-03-12")
    assert box.subjects(CREG)[2].startswith("Restitución: Aviso a la CREG")
    assert not box.to(NEW)


def test_what_never_went_is_neither_sent_late_nor_withdrawn(desk, box):
    box.data_reply = "451 Later"
    desk.send()
    box.data_reply = ""
    set_level(desk.data, "2026-02-01", 62.5)
    desk.reprocess()
    assert having(desk.send(), "superseded") == [NOTICE, ASSUMPTIONS]
    assert not box.got


def test_the_withdrawal_of_what_may_have_gone_by_hand_is_said(desk, box):
    desk.send(20)
    set_level(desk.data, "2026-02-01", 62.5)
    desk.reprocess()
    assert "withdraw it by hand" in desk.send(20).err
    assert not box.got


def test_what_data_contradicts_waits(desk, box):
    set_level(desk.data, "2026-02-01", 62.5)
    result = desk.call("run", 10, "--send", "--format", "json")
    assert result.code == 3 and "Not mailed while DATA contradicts it" in result.err
    assert not box.got


def test_the_first_call_on_an_old_archive_mails_no_history(desk, box):
    desk.advance(18)
    result = desk.send("2026-06-01")
    assert (result.code, box.got) == (0, [])
    assert NOTICE in having(result, "history") and "--since" in result.err
    assert desk.send("2026-06-01").err == ""
    desk.send("2026-06-01", "--since", "2026-02-18")
    assert names(box.to(CREG)) == DAILIES[-1:]


def test_the_first_call_sends_the_current_documents_and_the_second_no_more(desk, box):
    desk.advance(18)
    desk.send(19)
    desk.send(19)
    assert names(box.to(CREG)) == [TABLE, "2026-02-17-supuestos-propuestos", DAILIES[-1]]


def test_reprocessing_mails_no_history(desk, box):
    desk.send()
    desk.reprocess("--issuer", "Otro", last="2026-02-17")
    box.got.clear()
    assert f"{NOTICE}-r2" in having(desk.send(23), "history")
    set_level(desk.data, "2026-02-08", 59.3)
    desk.reprocess()
    assert f"{NOTICE}-r3" in having(desk.send("2026-06-01"), "history")
    assert not box.got


def test_a_recipient_added_later_gets_only_what_is_new(desk, box):
    desk.send()
    desk.configure({"creg": [CREG, NEW]})
    desk.advance(13)
    desk.send(13)
    assert names(box.to(NEW)) == [TABLE]


def test_a_role_with_no_address_is_said_and_served_while_it_is_current(desk, box):
    desk.advance(13)
    desk.configure({"mme": []})
    result = desk.send(13, "--quiet")
    assert result.code == 0 and f"for mme, who should get {TABLE}" in result.err
    desk.configure()
    assert statuses(desk.send(14)) == {(TABLE, MME): "sent"}


def test_the_demos_documents_are_neither_sent_nor_drafted(desk, box):
    desk.call("run", 10, "--out", "demo", "--issuer", DEMO_ISSUER)
    desk.configure({"operador": [NEW]})
    for more in ((), ("--drafts", "drafts"), ("--since", "2026-01-01")):
        assert "never mailed" in desk.send(10, "--out", "demo", *more).err
    assert not box.got and not Path("drafts").exists()


def test_nothing_is_mailed_or_written_unless_asked(desk, box):
    desk.call("run", 10)
    before = snapshot(OUT)
    assert having(desk.send(10, "--dry-run", "--drafts", "d"), "waiting") == [NOTICE, ASSUMPTIONS]
    assert desk.call("run", 13, "--send", "--dry-run").code == 0
    left = unsent(Archive(OUT), load_settings(Path("cnd.yaml")), date(2026, 2, 10))
    assert [(item.name, item.to) for item in left] == [(NOTICE, (CREG,)), (ASSUMPTIONS, (CREG,))]
    assert unsent(Archive(OUT), Settings(), date(2026, 2, 10)) is None
    assert (snapshot(OUT), box.got, Path("d").exists()) == (before, [], False)


def test_a_draft_is_written_once_and_is_not_a_sent_mail(desk, box):
    assert having(desk.send(10, "--drafts", "drafts"), "drafted") == [NOTICE, ASSUMPTIONS]
    file = Path("drafts", f"{NOTICE}.eml")
    draft = parsed(file.read_bytes())
    assert (draft["To"], draft["X-Unsent"], names([draft])) == (CREG, "1", [NOTICE])
    file.unlink()
    assert desk.send(10, "--drafts", "drafts").json["messages"] == []
    assert not box.got
    assert desk.send(10, "--drafts", OUT / "drafts").code == 2
    desk.send()
    assert box.to(CREG)[0]["Message-ID"] == draft["Message-ID"]


def test_an_old_draft_went_by_hand_so_its_withdrawal_is_due(desk, box):
    desk.send(10, "--drafts", "drafts")
    assert desk.send(20).json["messages"] == []
    set_level(desk.data, "2026-02-01", 62.5)
    desk.reprocess()
    assert f"{NOTICE}.eml is out of date" in desk.send(20, "--drafts", "drafts").err
    assert Path("drafts", f"{NOTICE}-retiro.eml").exists()


@pytest.mark.parametrize(
    "name", ["X\r\nBcc: y@example.org", "=?utf-8?q?X=0D=0ABcc:_y@example.org?="]
)
def test_a_name_adds_no_header(desk, box, name):
    desk.configure(**{"from": f"Ñ, {name if name.isprintable() else ''} <cnd@example.org>"})
    desk.reprocess("--issuer", name)
    assert desk.send().code == 0
    (to, message), _ = box.got
    assert (to, message["Bcc"], message.defects) == ([CREG], None, [])
    assert [sender.addr_spec for sender in message["From"].addresses] == ["cnd@example.org"]
    assert "y@example.org" in body(message)


def test_it_speaks_spanish(desk, box):
    box.refusals = {CREG: "450 4.2.1"}
    result = desk.call("send", 10, "--lang", "es")
    assert "Destinatarios" in result.out and "falló" in result.out
    assert "El servidor lo rechazó por ahora" in result.err
    assert "Envía por correo" in desk.cnd("send", "--help", "--lang", "es").out


@pytest.mark.parametrize("mail", [None, {"host": "fill in", "port": "?", "security": "?"}])
def test_drafts_need_no_server_and_no_address(desk, box, mail):
    Path("cnd.yaml").write_text(json.dumps({"out": "out", "mail": mail}), "utf-8")
    result = desk.send(10, "--drafts", "drafts")
    assert (result.code, having(result, "drafted")) == (0, [NOTICE, ASSUMPTIONS])
    assert f"{NOTICE}.eml is for creg" in result.err
    draft = parsed(Path("drafts", f"{NOTICE}.eml").read_bytes())
    assert (draft["From"], draft["To"], names([draft])) == (None, None, [NOTICE])
    assert desk.send(10, "--drafts", "drafts").json["messages"] == []
    desk.configure()
    assert desk.send().code == 0
    assert names(box.to(CREG)) == [NOTICE, ASSUMPTIONS] and box.to(CREG)[0]["To"] == CREG


def test_drafts_say_why_a_message_is_not_among_them(desk):
    tuesday, drafts = "2026-02-10-informe-martes", ("--drafts", "drafts")
    first, second = (" ".join(desk.call("send", 10, *drafts).out.split()) for _ in range(2))
    assert f"have no addressee: {tuesday}" in first and "`publico:`" in first
    assert "once for each folder" in second and "once for each folder" not in first
    desk.configure({"publico": ["lista@example.org"]})
    assert "no addressee" not in desk.call("send", 10, *drafts).out
    assert Path("drafts", f"{tuesday}.eml").exists()


def test_drafts_with_no_settings_forget_no_address(desk, box):
    box.refusals = {CREG: "550 Unknown"}
    desk.send()
    found = api.send(OUT, "2026-02-10", drafts="drafts")
    assert [(m["status"], m["to"]) for m in found["messages"]] == [("drafted", [CREG])] * 2
    result = desk.send()
    assert (result.code, result.json["messages"], result.err) == (0, [], "")


@pytest.mark.parametrize("name", ["Dirección de Operación y Planeación Energética " * 3, "電" * 60])
def test_an_encoded_word_has_75_characters_at_most(desk, box, name):
    desk.configure({"operador": [NEW]}, **{"from": f"{name.strip()} <cnd@example.org>"})
    desk.advance(18)
    desk.send(18, "--since", "2026-02-01")
    lines = [line for raw in box.raw for line in raw.splitlines() if b"=?utf-8?" in line]
    assert len(lines) > len(box.raw) > 5 and max(map(len, lines)) <= 76
    sender = message_from_bytes(box.raw[0])["From"]
    assert str(make_header(decode_header(sender))) == f"{name.strip()} <cnd@example.org>"
