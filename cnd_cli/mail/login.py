"""The login to the mail server, by password or by OAuth 2 token, and keeping both secret."""

import base64
import hmac
import os
import re
import shlex
import smtplib
import subprocess
import sys

from cnd_cli.core.errors import ServiceError, UsageError
from cnd_cli.core.os_errors import cause
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

USER, PASSWORD = "CND_SMTP_USER", "CND_SMTP_PASSWORD"
TOKEN, TOKEN_COMMAND = "CND_SMTP_TOKEN", "CND_SMTP_TOKEN_COMMAND"
TOKEN_COMMAND_LIMIT_S = 60
_GO_ON = 334
# The server will not use this way after all, or finds it too weak.
_TRY_ANOTHER_WAY = (504, 534)
_LONGEST_COMMAND = 512
# One word, and not the JSON or the quotes that a token may come in.
_TOKEN = re.compile(r"(?![{\[\"'])[!-~]+")
# A reply may repeat a secret cut short, or without its accents.
_TELLING_LENGTH = 8


class Login:
    """It comes from variables alone, so that a shared cnd.yaml holds no secret and runs nothing."""

    def __init__(self, user: str, variable: str) -> None:
        self._user, self._variable = user, variable
        self._secret = "" if variable == TOKEN_COMMAND else os.environ[variable]
        self._sent: list[str] = []

    @property
    def variables(self) -> Text:
        return tr("{user} and {secret}", user=USER, secret=self._variable)

    @property
    def ways(self) -> tuple[str, ...]:
        return ("PLAIN", "LOGIN", "CRAM-MD5") if self._variable == PASSWORD else ("XOAUTH2",)

    def prepare(self) -> None:
        """The command runs once in a call, and only when there is mail to send."""
        if self._variable == PASSWORD:
            return
        token = (self._secret or _output_of(os.environ[TOKEN_COMMAND])).strip()
        if not _TOKEN.fullmatch(token):
            raise ServiceError(
                "{variable} must give the access token alone, on one line, with no quotes or JSON.",
                variable=self._variable,
            )
        self._secret = token

    def offer(self, smtp: smtplib.SMTP) -> tuple[int, bytes] | None:
        """The server's last reply, or None if it knows none of `ways`.

        The library's own login sends ASCII alone, and repeats a wrong password in every way.
        """
        offered, reply = smtp.esmtp_features.get("auth", "").upper().split(), None
        for way in (way for way in self.ways if way in offered):
            reply = self._by(way, smtp)
            if reply[0] not in _TRY_ANOTHER_WAY:
                break
        return reply

    def _by(self, way: str, smtp: smtplib.SMTP) -> tuple[int, bytes]:
        user, secret = self._user, self._secret
        if way == "CRAM-MD5":
            code, reply = smtp.docmd("AUTH", way)
            if code != _GO_ON:
                return code, reply
            return smtp.docmd(_base64(f"{user} {_cram_md5(secret, reply)}"))
        answers = {
            "PLAIN": [f"\0{user}\0{secret}"],
            "LOGIN": [user, secret],
            "XOAUTH2": [f"user={user}\1auth=Bearer {secret}\1\1"],
        }[way]
        lines, command = [*map(_base64, answers)], f"AUTH {way}"
        self._sent.append(lines[-1])
        # RFC 4954, 4: the answer may ride on the command only if that line stays short.
        if len(lines) == 1 and len(f"{command} {lines[0]}\r\n") <= _LONGEST_COMMAND:
            command += f" {lines.pop()}"
        code, reply = smtp.docmd(command)
        # XOAUTH2 refuses with one more challenge, and gives its reason after an empty line.
        for line in (*lines, ""):
            if code == _GO_ON:
                code, reply = smtp.docmd(line)
        return code, reply

    def masked(self, words: str) -> str:
        """Some servers repeat what they were given, whole or in part."""
        for secret in filter(None, (*self._sent, self._secret)):
            words, n = words.replace(secret, "***"), _TELLING_LENGTH
            pieces = {secret[i : i + n] for i in range(len(secret) - n + 1)}
            words = " ".join(
                "***" if any(piece in word for piece in pieces) else word for word in words.split()
            )
        return words


def login_from_variables(security: str) -> Login | None:
    user = os.environ.get(USER, "")
    given = [name for name in (PASSWORD, TOKEN, TOKEN_COMMAND) if os.environ.get(name)]
    if not (user or given):
        return None
    if not user or len(given) != 1:
        raise UsageError(
            "A login needs CND_SMTP_USER, and just one of CND_SMTP_PASSWORD, CND_SMTP_TOKEN and "
            "CND_SMTP_TOKEN_COMMAND."
        )
    login = Login(user, given[0])
    if security == "none":
        raise UsageError(
            "With `security: none` the login would travel in clear. Choose starttls or tls, "
            "or unset {variables}.",
            variables=login.variables,
        )
    return login


def _base64(text: str) -> str:
    return base64.b64encode(text.encode(errors="surrogateescape")).decode()


def _cram_md5(password: str, challenge: bytes) -> str:
    try:
        key = password.encode(errors="surrogateescape")
        return hmac.new(key, base64.b64decode(challenge), "md5").hexdigest()
    except ValueError:
        raise smtplib.SMTPException from None


def _output_of(command: str) -> str:
    """No error repeats its arguments or its output, since either may hold a secret."""
    try:
        # Windows splits a command line itself, and keeps its backslashes.
        words = command if sys.platform == "win32" else shlex.split(command)
        done = subprocess.run(
            words,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=TOKEN_COMMAND_LIMIT_S,
            check=True,
        )
    except subprocess.TimeoutExpired:
        why = tr("no answer in {seconds} s", seconds=TOKEN_COMMAND_LIMIT_S)
    except subprocess.CalledProcessError as error:
        why = tr("it ended with exit code {code}", code=error.returncode)
    except OSError as error:
        why = cause(error)
    except (ValueError, IndexError):
        why = tr("it is blank, or a quote is not closed")
    else:
        if output := done.stdout.decode("utf-8-sig", "replace").strip():
            return output
        why = tr("it printed nothing")
    raise ServiceError(
        "The command in CND_SMTP_TOKEN_COMMAND gave no token: {why}. Try it by hand, and note that "
        "cnd runs it with no shell.",
        why=why,
    )
