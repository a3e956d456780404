"""One connection to the mail server, opened when first needed, as RFC 5321 asks of a client."""

import re
import smtplib
import socket
import ssl
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from cnd_cli.core.errors import ServiceError, UsageError
from cnd_cli.core.os_errors import cause
from cnd_cli.mail.login import Login, login_from_variables
from cnd_cli.mail.record import Fault, MailStatus
from cnd_cli.mail.settings import MailSettings
from cnd_cli.tls import certificate_failure, tls_context
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text, printable

# 4.5.3.2.6: a client that gives up sooner sends again what the server was about to accept.
MESSAGE_WAIT_S = 600
_LOGGED_IN, _START_MESSAGE, _CLOSING, _LOGIN_NEEDED = 235, 354, 421, 530
# 4.5.3.1.10: older servers say 552 for too many recipients, and it is to be read as 452.
_TOO_MANY = (452, 552)
_LONGEST_REPLY = 400
# After so many addresses in a row with no answer, the fault is the server's and not theirs.
_MOST_SILENCES = 3


class SmtpAnswer(NamedTuple):
    """What became of a message for one address."""

    status: MailStatus
    reason: Text | None = None
    # What is at fault. Nothing, where the server would take no mail at all.
    about: Fault | None = None
    is_permanent: bool = False


Intend = Callable[[Sequence[str]], None]


class Server:
    def __init__(self, mail: MailSettings) -> None:
        if not mail.host:
            raise UsageError("`mail:` has no `host:`. Give the server's name, or use --drafts.")
        self._mail = mail
        self._login = login_from_variables(mail.security)
        self._smtp: smtplib.SMTP | None = None
        # Why it cannot be used at all, so that no later letter tries it again.
        self.failure: Text | None = None
        # The addresses that no later letter of this call tries again.
        self._dead: dict[str, SmtpAnswer] = {}
        self._silences = 0
        # The addresses at which the connection has ended, each of which cost a new login.
        self._cut_off: set[str] = set()

    def deliver(
        self, message: bytes, to: Sequence[str], intend: Intend
    ) -> Iterator[dict[str, SmtpAnswer]]:
        """The answers of each transaction, since one may not take every address.

        `intend` is told who was accepted, before the server can have the message.
        """
        yield {address: self._dead[address] for address in to if address in self._dead}
        left = [address for address in to if address not in self._dead]
        while left:
            answers = self._transaction(message, left, intend)
            yield answers
            left = [address for address in left if address not in answers]

    def close(self) -> None:
        smtp, self._smtp = self._smtp, None
        if smtp:
            # Not waited for: after a broken DATA, the server may never answer.
            with suppress(OSError):
                smtp.putcmd("quit")
            smtp.close()

    def _transaction(
        self, message: bytes, to: Sequence[str], intend: Intend
    ) -> dict[str, SmtpAnswer]:
        """It answers for one address at least."""
        smtp = self._begin()
        if smtp is None:
            return dict.fromkeys(to, SmtpAnswer(MailStatus.FAILED, self.failure))
        accepted: list[str] = []
        answers: dict[str, SmtpAnswer] = {}
        for address in to:
            try:
                _expect(*smtp.rcpt(address))
            except smtplib.SMTPResponseException as error:
                if accepted and error.smtp_code in _TOO_MANY:
                    break
                answers[address] = self._address_refused(address, error)
            except OSError as error:
                answers[address] = self._address_unanswered(address, error)
            else:
                accepted.append(address)
                self._silences = 0
            if self._smtp is None:
                if address in self._cut_off:
                    self._dead[address] = answers[address]
                self._cut_off.add(address)
                # Those accepted so far go on another connection, without this address.
                return answers
        if accepted:
            intend(accepted)
            answers |= dict.fromkeys(accepted, self._hand_over(smtp, message))
        if not accepted or answers[accepted[0]].status is not MailStatus.SENT:
            self._reset()
        return answers

    def _begin(self) -> smtplib.SMTP | None:
        """A connection on which the sender has been accepted."""
        if self._smtp:
            # A server may limit what one connection carries, so its refusal here settles nothing.
            with suppress(OSError):
                _expect(*self._smtp.mail(self._mail.sender))
                return self._smtp
            self.close()
        if not self.failure:
            try:
                _expect(*self._connect().mail(self._mail.sender))
            except ServiceError as error:
                self._fail(error.text)
            except smtplib.SMTPResponseException as error:
                self._fail(self._refusal(error))
            except OSError as error:
                self._fail(self._trouble(error, self._mail.timeout_s))
        return self._smtp

    def _fail(self, why: Text) -> None:
        self.failure = why
        self.close()

    def _reset(self) -> None:
        try:
            if self._smtp:
                _expect(*self._smtp.rset())
        except OSError:
            self.close()

    def _address_refused(self, address: str, error: smtplib.SMTPResponseException) -> SmtpAnswer:
        if error.smtp_code == _LOGIN_NEEDED:
            self._fail(self._refusal(error))
            return SmtpAnswer(MailStatus.FAILED, self.failure)
        answer = self._refused(error, "address", error.smtp_code not in _TOO_MANY)
        if answer.is_permanent:
            self._dead[address] = answer
        return answer

    def _address_unanswered(self, address: str, error: OSError) -> SmtpAnswer:
        self.close()
        answer = SmtpAnswer(
            MailStatus.FAILED, self._trouble(error, self._mail.timeout_s), "address"
        )
        if _timed_out(error):
            self._dead[address] = answer
            self._silences += 1
            if self._silences >= _MOST_SILENCES:
                self.failure = answer.reason
        return answer

    def _hand_over(self, smtp: smtplib.SMTP, message: bytes) -> SmtpAnswer:
        """Not by the library's `data`, which does not say whether the final dot had left."""
        if_unanswered, wait_s = MailStatus.FAILED, self._mail.timeout_s
        try:
            code, reply = smtp.docmd("DATA")
            if code != _START_MESSAGE:
                raise smtplib.SMTPResponseException(code, reply)
            wait_s = MESSAGE_WAIT_S
            _wait_up_to(smtp, wait_s)
            # 4.5.2: a dot that starts a line is doubled.
            smtp.send(re.sub(rb"(?m)^\.", b"..", message).removesuffix(b"\r\n") + b"\r\n.\r\n")
            if_unanswered = MailStatus.UNKNOWN
            _expect(*smtp.getreply())
        except smtplib.SMTPResponseException as error:
            answer = self._refused(error, "message", error.smtp_code != _LOGIN_NEEDED)
            return answer if _is_refusal(error) else answer._replace(status=if_unanswered)
        except OSError as error:
            why = self._trouble(error, wait_s)
            self.close()
            if _timed_out(error):
                self.failure = why
            return SmtpAnswer(if_unanswered, why, "message")
        finally:
            _wait_up_to(smtp, self._mail.timeout_s)
        return SmtpAnswer(MailStatus.SENT)

    def _refused(
        self, error: smtplib.SMTPResponseException, about: Fault, may_be_permanent: bool
    ) -> SmtpAnswer:
        if error.smtp_code == _CLOSING or not _is_refusal(error):
            self.close()
        is_permanent = may_be_permanent and _is_refusal(error) and error.smtp_code >= 500
        if is_permanent:
            why = tr("The server refused it for good: {reply}.", reply=self._said(error))
        else:
            why = self._refusal(error, is_passing=True)
        return SmtpAnswer(MailStatus.FAILED, why, about, is_permanent)

    def _connect(self) -> smtplib.SMTP:
        mail = self._mail
        if self._login:
            self._login.prepare()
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
        if self._login:
            self._log_in(smtp, self._login)
        return smtp

    def _log_in(self, smtp: smtplib.SMTP, login: Login) -> None:
        reply = login.offer(smtp)
        if reply is None:
            raise ServiceError(
                "{server} offers no login by {ways}. It offers: {offered}. Change {variables}, or "
                "unset them if it needs no login.",
                server=self._name,
                ways=", ".join(login.ways),
                offered=self._harmless(smtp.esmtp_features.get("auth", "")) or "-",
                variables=login.variables,
            )
        code, said = reply[0], self._said(smtplib.SMTPResponseException(*reply))
        if code // 100 == 4:
            raise ServiceError(
                "{server} cannot check the login for now: {reply}.", server=self._name, reply=said
            )
        if code != _LOGGED_IN:
            raise ServiceError(
                "{server} refused the login ({code}). Check {variables}. It answered: {reply}.",
                server=self._name,
                code=code,
                variables=login.variables,
                reply=said,
            )

    @property
    def _name(self) -> str:
        return f"{self._mail.host}:{self._mail.port}"

    def _harmless(self, words: str) -> str:
        """One short line, with no secret and nothing that could drive a terminal."""
        words = self._login.masked(words) if self._login else words
        return printable(" ".join(words.split())[:_LONGEST_REPLY]).rstrip(".")

    def _said(self, error: smtplib.SMTPResponseException) -> str:
        reply = error.smtp_error
        words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        return f"{error.smtp_code} {self._harmless(words)}"

    def _refusal(self, error: smtplib.SMTPResponseException, is_passing: bool = False) -> Text:
        said = self._said(error)
        if error.smtp_code == _LOGIN_NEEDED:
            return tr(
                "The server answered: {reply}. Check `security:`, and give the login in "
                "CND_SMTP_USER, with CND_SMTP_PASSWORD or CND_SMTP_TOKEN_COMMAND.",
                reply=said,
            )
        if is_passing or error.smtp_code // 100 == 4:
            return tr("The server refused it for now: {reply}.", reply=said)
        return tr("The server refused it: {reply}. Check `mail:` in cnd.yaml.", reply=said)

    def _trouble(self, error: OSError, waited_s: int) -> Text:
        if certificate := certificate_failure(error):
            return tr(
                "The certificate of {server} was refused: {why}", server=self._name, why=certificate
            )
        if _timed_out(error):
            why = tr("no answer in {seconds} s", seconds=waited_s)
        elif isinstance(error, smtplib.SMTPException | ssl.SSLEOFError):
            why = tr("the connection was closed")
        elif isinstance(error, ssl.SSLError):
            why = tr("TLS could not be agreed; check `security:` and the port")
        elif isinstance(error, socket.gaierror):
            why = tr("its name is not known")
        else:
            why = cause(error)
        return formula("{server}: {why}.", server=self._name, why=why)


def _wait_up_to(smtp: smtplib.SMTP, seconds: int) -> None:
    if smtp.sock:
        smtp.sock.settimeout(seconds)


def _is_refusal(error: smtplib.SMTPResponseException) -> bool:
    """For a line that it cannot read, the library makes up a code, and text for bytes."""
    return 400 <= error.smtp_code < 600 and isinstance(error.smtp_error, bytes)


def _expect(code: int, reply: bytes) -> None:
    if code // 100 != 2:
        raise smtplib.SMTPResponseException(code, reply)


def _timed_out(error: BaseException) -> bool:
    """The library reports a silent server as one that has hung up."""
    return isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError)
