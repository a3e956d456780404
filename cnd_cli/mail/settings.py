"""The `mail:` section of cnd.yaml, and whom config/addressees.yaml names for each document."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.files import bundled
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.settings.yaml_file import Entries, check_keys, check_version, read_yaml
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Text, quoted

OPERATOR, PUBLIC = "operador", "publico"
_ADDRESSEES_FORMAT_VERSION = 1
# Each key, and other words that someone may try for it.
_KEYS = {
    "host": ("server", "servidor", "smtp"),
    "port": ("puerto",),
    "security": ("seguridad", "ssl", "tls", "starttls", "encryption"),
    "timeout": (),
    "from": ("de", "sender", "remitente"),
    "to": ("para", "recipients", "destinatarios"),
}
_ROLES = {
    "creg": (),
    "mme": ("ministerio", "ministry", "minenergia"),
    OPERATOR: ("operator", "turno"),
    PUBLIC: ("public", "web"),
}
_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_LABELS = r"(?:[\w-]{1,63}\.)*[\w-]{1,63}"
_HOST = re.compile(rf"{_LABELS}\.?|[0-9a-f:]*:[0-9a-f]*:[0-9a-f:.]*", re.IGNORECASE | re.ASCII)
_ADDRESS = re.compile(rf"[\w%+'-]+(?:\.[\w%+'-]+)*@{_LABELS}", re.IGNORECASE | re.ASCII)
_NAMED = re.compile(r"([^<>]*)<([^<>]*)>")
_LONGEST_ADDRESS = 254
# RFC 5321, 4.5.3.2, for the greeting and for each command.
_WAIT_S = 300
# Drafts with no `to:` are for a role, whose name stands where its address would.
_UNADDRESSED = {role: () if role in (OPERATOR, PUBLIC) else (role,) for role in _ROLES}


@dataclass(frozen=True)
class MailSettings:
    host: str | None
    port: int
    security: str
    timeout_s: int
    sender_name: str
    # Empty only for drafts.
    sender: str
    # By role. Only a domain is put in lower case, since a server may tell Ana@ from ana@.
    to: Mapping[str, tuple[str, ...]]

    @property
    def domain(self) -> str:
        return self.sender.partition("@")[2] or "cnd.invalid"

    @property
    def is_unaddressed(self) -> bool:
        return self.to == _UNADDRESSED


def is_role(address: str) -> bool:
    return address in _ROLES


def mail_settings(settings: Settings) -> MailSettings:
    if settings.mail is None:
        raise UsageError(
            "{file} has no `mail:` section, so nothing can be mailed. "
            "Uncomment and fill in the one that `cnd init DIR --only weekly` writes.",
            file=settings.name,
        )
    mail = _mail_section(settings)
    host, security = mail.text("host"), (mail.text("security") or "starttls").lower()
    if host and not _HOST.fullmatch(host):
        raise mail.error("host", tr("a server's name alone, such as smtp.example.org"))
    if security not in _PORTS:
        raise mail.error("security", tr("starttls, tls or none"))
    return MailSettings(
        host or None,
        mail.whole("port", _PORTS[security], 65535),
        security,
        mail.whole("timeout", _WAIT_S, 600),
        *mail.address("from", mail.text("from")),
        mail.recipients(),
    )


def draft_settings(settings: Settings) -> MailSettings:
    """`from` and `to` are used where they are given, and nothing about a server is read."""
    mail = _mail_section(settings)
    name, sender = mail.address("from", mail.text("from")) if mail.text("from") else ("", "")
    to = mail.recipients() if mail.entries.get("to") else _UNADDRESSED
    return MailSettings(None, 0, "none", _WAIT_S, name, sender, to)


def _mail_section(settings: Settings) -> "_Section":
    entries = settings.mail or Entries(0)
    check_keys(entries, _KEYS, settings.name)
    return _Section(entries, settings.name, settings.lines.get("mail", 0))


@dataclass(frozen=True)
class _Section:
    entries: Entries
    file: str
    line: int

    def error(self, key: str, expected: Text) -> InputError:
        where = place(self.file, self.entries.lines.get(key, self.line))
        return InputError(
            "{where}: {key} must be {expected}.", where=where, key=key, expected=expected
        )

    def text(self, key: str) -> str:
        value = self.entries.get(key) or ""
        if not isinstance(value, str):
            raise self.error(key, tr("a single value"))
        return value

    def whole(self, key: str, default: int, most: int) -> int:
        text = self.text(key) or str(default)
        if not re.fullmatch("[0-9]{1,5}", text) or not 1 <= int(text) <= most:
            raise self.error(key, tr("a whole number from 1 to {most}", most=most))
        return int(text)

    def address(self, key: str, value: object) -> tuple[str, str]:
        """The name, if any, and the address of `Name <address>`."""
        text = str(value or "").strip()
        named = _NAMED.fullmatch(text)
        name, address = (named[1].strip(' "'), named[2]) if named else ("", text)
        if not (
            name.isprintable() and len(text) <= _LONGEST_ADDRESS and _ADDRESS.fullmatch(address)
        ):
            expected = tr("an address such as cnd@example.org, not {value}", value=quoted(text))
            raise self.error(key, expected)
        return name, address

    def recipients(self) -> dict[str, tuple[str, ...]]:
        roles = self.entries.get("to")
        if not isinstance(roles, Entries):
            raise self.error("to", tr("a section, with lines such as `creg: [creg@example.org]`"))
        check_keys(roles, _ROLES, self.file)
        return {role: _Section(roles, self.file, roles.line).addresses(role) for role in _ROLES}

    def addresses(self, key: str) -> tuple[str, ...]:
        """A list, or text with commas or semicolons between."""
        value = self.entries.get(key) or []
        items = re.split("[,;]", value) if isinstance(value, str) else value
        listed = items if isinstance(items, list) else [items]
        parts = (self.address(key, item)[1].partition("@") for item in listed)
        return tuple(dict.fromkeys(f"{local}@{domain.lower()}" for local, _, domain in parts))


@cache
def _addressees() -> dict[DocumentKind, dict[date, tuple[str, ...]]]:
    name = "config/addressees.yaml"
    document: Any = read_yaml(bundled("config") / "addressees.yaml", name)
    try:
        check_version(document, _ADDRESSEES_FORMAT_VERSION, name)
        dated = {kind: document["documents"][kind]["values"] for kind in DocumentKind}
        if all(v and all({*roles} <= {*_ROLES} for roles in v.values()) for v in dated.values()):
            return {
                kind: {date.fromisoformat(day): tuple(roles) for day, roles in values.items()}
                for kind, values in dated.items()
            }
    except (AttributeError, KeyError, TypeError, ValueError):
        pass
    raise InputError(
        "{file}: give every document its `values`, as dated lists of these roles: {roles}.",
        file=name,
        roles=", ".join(_ROLES),
    )


def roles_for(kind: DocumentKind, day: date) -> tuple[str, ...]:
    """A document from before the resolution follows its first rule."""
    values = _addressees()[kind]
    return values[max((since for since in values if since <= day), default=min(values))]
