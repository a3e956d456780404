"""One connection to the mail server, opened when first needed."""

import base64
import os
import smtplib
import socket
import ssl
from collections.abc import Callable, Sequence
from contextlib import suppress

from cnd_cli.core.errors import ServiceError, UsageError
from cnd_cli.core.os_errors import cause
from cnd_cli.mail.record import MailStatus
from cnd_cli.mail.settings import MailSettings
from cnd_cli.tls import certificate_failure, tls_context
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text

USER_VARIABLE, PASSWORD_VARIABLE = "CND_SMTP_USER", "CND_SMTP_PASSWORD"
_LOGGED_IN, _GO_ON, _LOGIN_NEEDED = 235, 334, 530
_LONGEST_REPLY = 200

Answer = tuple[MailStatus, Text | None]


class Server:
    def __init__(self, mail: MailSettings) -> None:
        self._mail = mail
        self._user = os.environ.get(USER_VARIABLE, "")
        self._password = os.environ.get(PASSWORD_VARIABLE, "")
        self._smtp: smtplib.SMTP | None = None
        # Why it cannot be used at all, so that no later letter tries it again.
        self.failure: Text | None = None
        if not mail.host:
            raise UsageError("`mail:` has no `host:`. Give the server's name, or use --drafts.")
        if bool(self._user) != bool(self._password):
            raise UsageError("A login needs both CND_SMTP_USER and CND_SMTP_PASSWORD.")
        if self._user and mail.security == "none":
            raise UsageError(
                "With `security: none` the login would travel in clear. Choose starttls or tls, "
                "or unset CND_SMTP_USER and CND_SMTP_PASSWORD."
            )

    def deliver(
        self, message: bytes, to: Sequence[str], intend: Callable[[Sequence[str]], None]
    ) -> dict[str, Answer]:
        """`intend` is told who was accepted, before the server can have the message."""
        answers: dict[str, Answer] = {}
        status, reason = MailStatus.FAILED, None
        try:
            if smtp := self._connection():
                _expect(*smtp.mail(self._mail.sender))
                for address in to:
                    code, reply = smtp.rcpt(address)
                    if code // 100 != 2:
                        answers[address] = MailStatus.FAILED, self._refusal(code, reply)
                if accepted := [address for address in to if address not in answers]:
                    intend(accepted)
                    status = MailStatus.UNKNOWN
                    _expect(*smtp.data(message))
                    status = MailStatus.SENT
        except smtplib.SMTPResponseException as error:
            # For a line that it cannot read, the library makes up a code, and text for bytes.
            if 400 <= error.smtp_code < 600 and isinstance(error.smtp_error, bytes):
                status = MailStatus.FAILED
            reason = self._refusal(error.smtp_code, error.smtp_error)
        except OSError as error:
            reason = self._trouble(error)
            if _timed_out(error):
                self.failure = reason
        if status is not MailStatus.SENT:
            self.close()
        return {address: answers.get(address, (status, reason or self.failure)) for address in to}

    def close(self) -> None:
        smtp, self._smtp = self._smtp, None
        if smtp:
            # Not waited for: after a broken DATA, the server may never answer.
            with suppress(OSError):
                smtp.putcmd("quit")
            smtp.close()

    def _connection(self) -> smtplib.SMTP | None:
        if not self._smtp and not self.failure:
            try:
                self._connect()
            except ServiceError as error:
                self.failure = error.text
            except smtplib.SMTPResponseException as error:
                self.failure = self._refusal(error.smtp_code, error.smtp_error)
            except OSError as error:
                self.failure = self._trouble(error)
            if self.failure:
                self.close()
        return self._smtp

    def _connect(self) -> None:
        mail = self._mail
        # The sender's domain greets the server, which saves looking up this machine's own name.
        where = (mail.host or "", mail.port, mail.domain)
        if mail.security == "tls":
            self._smtp = smtplib.SMTP_SSL(*where, timeout=mail.timeout_s, context=tls_context())
        else:
            self._smtp = smtplib.SMTP(*where, timeout=mail.timeout_s)
        smtp = self._smtp
        smtp.ehlo_or_helo_if_needed()
        if mail.security == "starttls":
            if not smtp.has_extn("starttls"):
                raise ServiceError(
                    "{server} does not offer STARTTLS, and nothing is sent in clear unless "
                    "`security: none` asks. Check the port.",
                    server=self._name,
                )
            smtp.starttls(context=tls_context())
            smtp.ehlo_or_helo_if_needed()
        if self._user:
            self._log_in(smtp)

    def _log_in(self, smtp: smtplib.SMTP) -> None:
        """The server's own words are left out, since some repeat what they were given."""
        try:
            if (self._user + self._password).isascii():
                code, _ = smtp.login(self._user, self._password)
            else:
                code = _log_in_utf8(smtp, self._user, self._password)
        except smtplib.SMTPResponseException as error:
            code = error.smtp_code
        except smtplib.SMTPServerDisconnected:
            raise
        except smtplib.SMTPException:
            raise ServiceError(
                "{server} offers no login that cnd knows (PLAIN, LOGIN or CRAM-MD5). If it needs "
                "none, unset CND_SMTP_USER and CND_SMTP_PASSWORD.",
                server=self._name,
            ) from None
        if code != _LOGGED_IN:
            raise ServiceError(
                "{server} refused the login ({code}). Check CND_SMTP_USER and CND_SMTP_PASSWORD.",
                server=self._name,
                code=code,
            )

    @property
    def _name(self) -> str:
        return f"{self._mail.host}:{self._mail.port}"

    def _refusal(self, code: int, reply: bytes | str) -> Text:
        words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        words = words.replace(self._password, "***") if self._password else words
        said = f"{code} {' '.join(words.split())[:_LONGEST_REPLY]}"
        if code == _LOGIN_NEEDED:
            return tr(
                "The server answered: {reply}. Check `security:`, and give the login in "
                "CND_SMTP_USER and CND_SMTP_PASSWORD.",
                reply=said,
            )
        if code // 100 == 4:
            return tr("The server refused it for now: {reply}.", reply=said)
        return tr("The server refused it: {reply}. Check `mail:` in cnd.yaml.", reply=said)

    def _trouble(self, error: OSError) -> Text:
        if certificate := certificate_failure(error):
            return tr(
                "The certificate of {server} was refused: {why}", server=self._name, why=certificate
            )
        if _timed_out(error):
            why = tr("no answer in {seconds} s", seconds=self._mail.timeout_s)
        elif isinstance(error, smtplib.SMTPException | ssl.SSLEOFError):
            why = tr("the connection was closed")
        elif isinstance(error, ssl.SSLError):
            why = tr("TLS could not be agreed; check `security:` and the port")
        elif isinstance(error, socket.gaierror):
            why = tr("its name is not known")
        else:
            why = cause(error)
        return formula("{server}: {why}.", server=self._name, why=why)


def _log_in_utf8(smtp: smtplib.SMTP, user: str, password: str) -> int:
    """The library sends ASCII alone. Microsoft's servers offer LOGIN, and not PLAIN."""
    offered = smtp.esmtp_features.get("auth", "").upper().split()
    ways = {"PLAIN": [f"\0{user}\0{password}"], "LOGIN": [user, password]}
    way = next((way for way in ways if way in offered), None)
    if way is None:
        raise smtplib.SMTPNotSupportedError
    code, _ = smtp.docmd("AUTH", way)
    for answer in ways[way]:
        if code == _GO_ON:
            code, _ = smtp.docmd(base64.b64encode(answer.encode(errors="surrogateescape")).decode())
    return code


def _expect(code: int, reply: bytes) -> None:
    if code // 100 != 2:
        raise smtplib.SMTPResponseException(code, reply)


def _timed_out(error: BaseException) -> bool:
    """The library reports a silent server as one that has hung up."""
    return isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError)
