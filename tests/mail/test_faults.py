"""Refusals, dropped connections and crashes, against a real server."""

import json
import shutil
import smtplib
from pathlib import Path

import pytest

from cnd_cli.publish.archive.lock import locked
from tests.mail.helpers import ASSUMPTIONS, CREG, MME, NOTICE, OUT, TABLE, having, names, statuses
from tests.mail.server import free_port

RECORD = OUT / "cnd-mail.json"


@pytest.mark.parametrize("reply", ["450 Busy", "452 4.2.2 Full", "552 Full", "421 Closing"])
def test_after_a_refusal_only_what_is_left_goes(desk, box, reply):
    desk.advance(13)
    box.refusals = {MME: reply}
    result = desk.send(13)
    assert result.code == 4 and f"{TABLE} did not go to {MME}" in result.err and reply in result.err
    box.refusals = {}
    assert statuses(desk.send(13)) == {(TABLE, MME): "sent"}
    assert [to for to, _ in box.got] == [[CREG]] * 3 + [[MME]]
    assert box.to(MME)[0]["Message-ID"] == box.to(CREG)[2]["Message-ID"]


def test_a_mended_address_gets_what_the_wrong_one_was_owed(desk, box):
    box.refusals = {"crge@example.org": "550 Unknown"}
    desk.configure({"creg": [MME, *box.refusals]})
    assert desk.send().code == 4
    desk.configure({"creg": [MME, CREG]})
    assert desk.send(20).code == 0
    assert names(box.to(CREG)) == names(box.to(MME)) == [NOTICE, ASSUMPTIONS]


@pytest.mark.parametrize("reply", ["451 Later", "554 No", "421 Closing"])
def test_a_refused_message_is_known_not_to_have_gone(desk, box, reply):
    box.data_reply = reply
    assert having(desk.send(), "failed") == [NOTICE, ASSUMPTIONS]
    box.data_reply = ""
    result = desk.send(10, *(["--retry"] if reply[0] == "5" else []))
    assert result.code == 0 and "not known" not in result.err
    assert len(box.got) == 2


def test_an_outage_loses_nothing(desk, box):
    desk.configure(port=free_port())
    result = desk.send()
    assert result.code == 4 and result.err.count("Connection refused") == 1
    desk.configure()
    assert having(desk.send("2026-03-20"), "sent") == [NOTICE, ASSUMPTIONS]


@pytest.mark.parametrize(
    ("at", "status", "copies"),
    [("rcpt", "failed", 1), ("start", "failed", 1), ("data", "unknown", 2)],
)
def test_a_dropped_connection(desk, box, at, status, copies):
    box.drop = at
    result = desk.send()
    assert result.code == 4
    assert statuses(result) == {(NOTICE, CREG): status, (ASSUMPTIONS, CREG): "sent"}
    assert ("same Message-ID" in result.err) == (status == "unknown")
    assert statuses(desk.send()) == {(NOTICE, CREG): "sent"}
    ids = [message["Message-ID"] for message in box.to(CREG) if names([message]) == [NOTICE]]
    assert (len(ids), len(set(ids))) == (copies, 1)


def test_a_crash_as_the_server_takes_it_is_told_by_the_next_call(desk, box, monkeypatch):
    class Crash(BaseException):
        pass

    def crash_once_taken(smtp, getreply=smtplib.SMTP.getreply):
        reply = getreply(smtp)
        if box.got:
            raise Crash
        return reply

    with monkeypatch.context() as patch, pytest.raises(Crash):
        patch.setattr(smtplib.SMTP, "getreply", crash_once_taken)
        desk.send()
    (OUT / ".writing-0123456789abcdef").write_text("half", "utf-8")
    assert desk.cnd("verify").code == 0
    result = desk.send()
    assert result.code == 0 and f"not known whether {NOTICE} reached" in result.err
    first, again, _ = box.to(CREG)
    assert first["Message-ID"] == again["Message-ID"]


def test_an_archive_restored_from_before_a_correction_mails_no_old_revision(desk, box):
    desk.reprocess("--issuer", "Otro")
    desk.send()
    record = RECORD.read_bytes()
    shutil.rmtree(OUT)
    desk.advance(10)
    RECORD.write_bytes(record)
    assert desk.send().code == 0
    assert names(box.to(CREG)) == [f"{NOTICE}-r2", f"{ASSUMPTIONS}-r2"]


def test_a_second_call_at_once_sends_nothing(desk, box):
    with locked(OUT, 0):
        assert desk.send(10, "--wait", 0).code == 4
    assert not box.got


@pytest.mark.parametrize(
    ("change", "said"), [({"told": ["x"]}, "changed"), ({"format_version": 99}, "Upgrade cnd")]
)
def test_a_damaged_or_newer_record_stops_the_mail(desk, box, change, said):
    desk.send()
    RECORD.write_text(json.dumps(json.loads(RECORD.read_bytes()) | change), "utf-8")
    for result in (desk.send(), desk.cnd("verify")):
        assert result.code == 3 and said in result.err
    assert len(box.got) == 2


@pytest.mark.parametrize(
    ("mail", "said"),
    [
        ({"hots": "x"}, "Did you mean host?"),
        ({"to": {"ministerio": []}}, "Did you mean mme?"),
        ({"to": {"creg": ["a@example.org\r\nRCPT TO:<b@example.org>"]}}, "must be an address"),
        ({"to": {"creg": {"a": "b"}}}, "must be an address"),
        ({"from": "A\nBcc: b@example.org <a@example.org>"}, "must be an address"),
        ({"from": None}, "from must be an address"),
        ({"port": 70000}, "port must be a whole number"),
        ({"security": "ssl"}, "starttls, tls or none"),
        ({"host": "localhost:25"}, "a server's name alone"),
    ],
)
def test_a_wrong_setting_names_its_line(desk, mail, said):
    desk.configure(**mail)
    result = desk.send()
    assert result.code == 3 and "cnd.yaml, line" in result.err and said in result.err


def test_without_settings_or_an_archive_nothing_is_made(desk):
    assert desk.send(10, "--out", "elsewhere").code == 3
    assert not Path("elsewhere").exists()
    assert "no `mail:` section" in desk.send(10, "--config", "none", "--out", OUT).err
