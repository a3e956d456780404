"""What RFC 5321 asks of a client: its waits, and what follows each kind of reply."""

from contextlib import closing
from datetime import datetime

import pytest

from cnd_cli.core.calendar import COLOMBIA
from cnd_cli.mail.settings import MailSettings
from cnd_cli.mail.smtp import Server
from tests.mail.helpers import (
    ASSUMPTIONS,
    CREG,
    MME,
    NOTICE,
    OPERATOR,
    TABLE,
    body,
    having,
    names,
    statuses,
)

DEAD = "nadie@example.org"


def tries(box, address):
    return sum(tried == address for tried, _ in box.tried)


def refusals_told(box):
    return [body(message) for message in box.to(OPERATOR) if "rechazado" in message["Subject"]]


def put_off_told(box):
    return [body(message) for message in box.to(OPERATOR) if "No se pudo" in message["Subject"]]


def test_a_dead_address_is_tried_once_and_waits_for_retry(desk, box):
    box.refusals = {DEAD: "550 5.1.1 Unknown"}
    desk.configure({"creg": [DEAD, CREG]})
    first = desk.send()
    assert first.code == 4 and "550 5.1.1 Unknown" in first.err and "--retry" in first.err
    assert [m["permanent"] for m in first.json["messages"] if m["status"] == "failed"] == [True] * 2
    assert names(box.to(CREG)) == [NOTICE, ASSUMPTIONS]
    again = desk.call("send", 11, "--quiet")
    assert (again.code, again.err, tries(box, DEAD)) == (0, "", 1)
    assert "without --retry" in desk.send(11).err
    status = desk.call("status", 11, "--format", "json").json
    assert len(status["unsent"]) == 2 and "--retry" in str(status["next"])
    box.refusals = {}
    assert desk.send(11, "--retry").code == 0
    assert names(box.to(DEAD)) == names(box.to(CREG)) == [NOTICE, ASSUMPTIONS]


def test_the_operator_hears_of_a_dead_address_once_and_again_if_it_dies_again(desk, box):
    desk.configure({"operador": [OPERATOR]})
    box.refusals = {CREG: "550 Unknown"}
    desk.send()
    desk.advance(13)
    found = statuses(desk.send(13))
    assert (found[TABLE, MME], found[TABLE, CREG]) == ("sent", "failed")
    [told] = refusals_told(box)
    assert NOTICE in told and "550 Unknown" in told and "--retry" in told
    desk.advance(18)
    box.refusals = {}
    desk.send(15)
    box.refusals = {CREG: "550 Unknown"}
    desk.send(16)
    assert len(refusals_told(box)) == 2


def test_an_operator_whose_own_address_is_dead_is_not_tried_for_ever(desk, box):
    desk.configure({"operador": [OPERATOR]})
    box.refusals = dict.fromkeys((CREG, OPERATOR), "550 Unknown")
    assert (desk.send().code, desk.send().code, len(box.tried)) == (4, 0, 2)


def test_what_was_put_off_goes_after_new_mail_on_the_same_connection(desk, box):
    box.refusals = {CREG: "450 Busy"}
    desk.send()
    box.tried.clear()
    desk.advance(13)
    desk.send(13)
    assert [address for address, _ in box.tried] == [MME, CREG, CREG, CREG]
    assert len({connection for _, connection in box.tried}) == 1


def test_what_is_put_off_for_five_days_is_given_up(desk, box):
    desk.configure({"operador": [OPERATOR]})
    box.refusals = {CREG: "452 4.2.2 Mailbox full"}
    assert desk.send(10).code == desk.send(14).code == 4 and not refusals_told(box)
    assert "has failed since 2026-02-10" in desk.send(15).err
    assert (desk.send(16).code, tries(box, CREG), len(refusals_told(box))) == (0, 6, 1)


@pytest.mark.parametrize("reply", ["550 5.7.60 Not your address", "451 Later"])
def test_a_refused_sender_is_tried_once_a_call_and_loses_nothing(desk, box, reply):
    box.sender_reply = reply
    result = desk.send()
    assert result.code == 4 and result.err.count(reply) == 1
    box.sender_reply = ""
    assert having(desk.send(20), "sent") == [NOTICE, ASSUMPTIONS]


@pytest.mark.parametrize("reply", ["452 4.5.3 Too many", "552 Too many"])
def test_too_many_recipients_are_split(desk, box, reply):
    many = [f"c{n}@example.org" for n in range(5)]
    box.most_recipients, box.too_many = 2, reply
    desk.configure({"creg": many})
    assert desk.send().code == 0
    assert [to for to, _ in box.got] == [many[:2], many[2:4], many[4:]] * 2
    assert len(set(box.raw)) == 2


def test_a_server_that_takes_one_message_a_connection_gets_them_all(desk, box):
    box.most_messages = 1
    assert having(desk.send(), "sent") == [NOTICE, ASSUMPTIONS]


def test_an_address_that_gets_no_answer_stops_no_other(desk, box):
    box.delays_s = {DEAD: 5}
    desk.configure({"creg": [MME, DEAD, CREG]}, timeout=1)
    assert desk.send().code == 4
    assert ([to for to, _ in box.got], tries(box, DEAD)) == ([[CREG, MME]] * 2, 1)


def test_an_address_that_closes_the_connection_costs_two_logins_at_most(desk, box):
    box.refusals = {DEAD: "421 4.3.2 Closing"}
    desk.configure({"creg": [DEAD, CREG], "publico": [DEAD]})
    assert len(having(desk.send(), "failed")) == 3
    assert (tries(box, DEAD), names(box.to(CREG))) == (2, [NOTICE, ASSUMPTIONS])


def test_silent_addresses_do_not_starve_the_one_listed_after_them(desk, box, monkeypatch):
    monkeypatch.setattr("cnd_cli.mail.smtp._MOST_SILENCES", 1)
    box.delays_s = {DEAD: 5}
    desk.configure({"creg": [], "publico": [DEAD, MME]}, timeout=1)
    desk.send()
    assert not box.got
    box.delays_s, box.tried = {}, []
    desk.send()
    assert [address for address, _ in box.tried] == [MME, DEAD]


def test_an_address_that_gets_through_makes_no_news_of_the_other(desk, box):
    desk.configure({"creg": [CREG, MME], "operador": [OPERATOR]})
    box.refusals = dict.fromkeys((CREG, MME), "450 Busy")
    desk.send()
    del box.refusals[MME]
    desk.send()
    [told] = put_off_told(box)
    assert told.count(NOTICE) == 1


def test_the_operator_hears_of_a_message_that_got_no_answer(desk, box):
    desk.configure({"operador": [OPERATOR]})
    box.drop = "data"
    desk.send()
    [told] = put_off_told(box)
    assert NOTICE in told


def test_a_line_that_starts_with_a_dot_arrives_whole(box):
    message = b"Subject: dots\r\n\r\n.\r\n..two\r\nend.\r\n.\r\n"
    mail = MailSettings("localhost", box.port, "none", 5, "", "cnd@example.org", {})
    with closing(Server(mail)) as server:
        list(server.deliver(message, [CREG], lambda accepted: None))
    assert box.raw == [message]


def test_the_end_of_a_message_is_waited_for_beyond_the_timeout(desk, box):
    box.delays_s = {"data": 1.3}
    desk.configure({"creg": []}, timeout=1)
    desk.advance(13)
    assert (desk.send(13).code, names(box.to(MME))) == (0, [TABLE])


def test_a_retry_is_the_same_bytes(desk, box, monkeypatch):
    class Later(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime(2040, 1, 1, tzinfo=COLOMBIA)

    desk.configure({"operador": [OPERATOR]})
    box.data_reply = "451 Later"
    desk.send()
    first, box.raw, box.data_reply = box.raw[:3], [], ""
    for module in ("sender", "message"):
        monkeypatch.setattr(f"cnd_cli.mail.{module}.datetime", Later)
    assert desk.send(11).code == 0
    assert box.raw == first


def test_a_local_part_goes_as_typed_and_mending_its_capitals_is_a_retry(desk, box):
    box.refusals = {"ana.ruiz@example.org": "550 Unknown"}
    desk.configure({"creg": ["ana.ruiz@example.org"]})
    assert desk.send().code == 4
    desk.configure({"creg": ["Ana.Ruiz@Example.ORG"]})
    assert desk.send().code == 0
    assert [message["To"] for message in box.to("Ana.Ruiz@example.org")] == [
        "Ana.Ruiz@example.org"
    ] * 2


def test_the_servers_words_cannot_drive_a_terminal(desk, box):
    box.refusals = {CREG: "550-No \x1b[2J[bold]{such}\r\n550 user " + "x" * 900}
    result = desk.send()
    assert "550 No \\x1b[2J[bold]{such} user" in result.err
    assert "\x1b" not in result.err + result.json["error"] and "x" * 500 not in result.err
