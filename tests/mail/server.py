"""A real SMTP server on loopback, which can be told to misbehave."""

import asyncio
import base64
import hmac
import socket
from dataclasses import dataclass, field
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, AuthResult

USER, PASSWORD = "turno", "s3cr3t-contraseña"
# Too long to ride on the AUTH command, as Microsoft's are.
TOKEN = "eyJ0." + "Ab3-x_Z9" * 60


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def parsed(content):
    return message_from_bytes(content, policy=policy.default)


class _Session(SMTP):
    async def smtp_DATA(self, arg):
        if not self.event_handler.drops(self, "start"):
            await super().smtp_DATA(arg)


class _Controller(Controller):
    def factory(self):
        return _Session(self.handler, **self.SMTP_kwargs)


@dataclass
class Mailbox:
    # The reply to RCPT, by address, and to the end of DATA.
    refusals: dict = field(default_factory=dict)
    data_reply: str = ""
    # Where to hang up, once: at "rcpt", at DATA's "start", or after taking the "data".
    drop: str = ""
    password: str = PASSWORD
    token: str = TOKEN
    # In place of the usual replies to a login and to MAIL.
    login_reply: str = ""
    sender_reply: str = ""
    # The most recipients of a transaction, the reply to one more, and a connection's most messages.
    most_recipients: int = 100
    too_many: str = "452 4.5.3 Too many recipients"
    most_messages: int = 100
    # Seconds before the reply to RCPT, by address, and to the end of DATA, under "data".
    delays_s: dict = field(default_factory=dict)
    # Every RCPT with its connection, and the bytes of every message, even a refused one.
    tried: list = field(default_factory=list)
    raw: list = field(default_factory=list)
    got: list = field(default_factory=list)
    logins: list = field(default_factory=list)
    port: int = 0

    def drops(self, server, at):
        if is_here := self.drop == at:
            self.drop = ""
            server.transport.abort()
        return is_here

    async def handle_MAIL(self, server, session, envelope, address, options):
        session.messages = getattr(session, "messages", 0) + 1
        if session.messages > self.most_messages:
            return "421 Too many messages on one connection"
        envelope.mail_from = None if self.sender_reply else address
        return self.sender_reply or "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.tried.append((address, session.peer))
        await asyncio.sleep(self.delays_s.get(address, 0))
        if len(envelope.rcpt_tos) >= self.most_recipients:
            return self.too_many
        self.drops(server, "rcpt")
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.raw.append(envelope.content)
        await asyncio.sleep(self.delays_s.get("data", 0))
        if not self.data_reply:
            self.got.append((sorted(envelope.rcpt_tos), parsed(envelope.content)))
        self.drops(server, "data")
        return self.data_reply or "250 OK"

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append(login)
        if self.login_reply:
            return AuthResult(success=False, handled=False, message=self.login_reply)
        if (login.login.decode(), login.password.decode()) == (USER, self.password):
            return AuthResult(success=True)
        echo = f"535 Not {login.password.decode('ascii', 'ignore')}"
        return AuthResult(success=False, handled=False, message=echo)

    async def auth_XOAUTH2(self, server, words):
        given = base64.b64decode(words[1]) if words[1:] else await server.challenge_auth("")
        self.logins.append(given)
        if given == f"user={USER}\1auth=Bearer {self.token}\1\1".encode():
            return AuthResult(success=True)
        await server.challenge_auth('{"status":"401"}')
        echo = (
            f"535 5.7.3 Expired {given.decode().split()[1][:40]} {base64.b64encode(given).decode()}"
        )
        return AuthResult(success=False, handled=False, message=echo)

    async def auth_CRAM__MD5(self, server, words):
        digest = hmac.new(self.password.encode(), b"<1@localhost>", "md5").hexdigest()
        given = await server.challenge_auth("<1@localhost>")
        return AuthResult(success=given == f"{USER} {digest}".encode(), handled=False)

    def start(self, **options):
        self.port = free_port()
        controller = _Controller(
            self,
            "127.0.0.1",
            self.port,
            server_hostname="localhost",
            authenticator=self.authenticate,
            **options,
        )
        controller.start()
        return controller

    def to(self, address):
        return [message for recipients, message in self.got if address in recipients]

    def subjects(self, address):
        return [str(message["Subject"]) for message in self.to(address)]
