"""A real SMTP server on loopback, which can be told to misbehave."""

import socket
from dataclasses import dataclass, field
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

USER, PASSWORD = "turno", "s3cr3t-contraseña"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def parsed(content):
    return message_from_bytes(content, policy=policy.default)


@dataclass
class Mailbox:
    # The reply to RCPT, by address, and to the end of DATA.
    refusals: dict = field(default_factory=dict)
    data_reply: str = ""
    # Where to hang up, once: at "rcpt", or at "data" after taking the message.
    drop: str = ""
    password: str = PASSWORD
    got: list = field(default_factory=list)
    logins: list = field(default_factory=list)
    port: int = 0

    def _drops(self, server, at):
        if self.drop == at:
            self.drop = ""
            server.transport.abort()

    async def handle_RCPT(self, server, session, envelope, address, options):
        self._drops(server, "rcpt")
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if not self.data_reply:
            self.got.append((sorted(envelope.rcpt_tos), parsed(envelope.content)))
        self._drops(server, "data")
        return self.data_reply or "250 OK"

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append(login)
        if (login.login.decode(), login.password.decode()) == (USER, self.password):
            return AuthResult(success=True)
        echo = f"535 Not {login.password.decode('ascii', 'ignore')}"
        return AuthResult(success=False, handled=False, message=echo)

    def start(self, **options):
        self.port = free_port()
        controller = Controller(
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
