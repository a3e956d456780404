"""cnd.yaml: the folders and choices that every command would otherwise repeat."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from os.path import expanduser
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from cnd_cli.core.errors import CndError, InputError
from cnd_cli.core.names import fold
from cnd_cli.core.read_options import DateOrder, DecimalMark
from cnd_cli.translation.messages import place, tr
from cnd_cli.translation.text import Language, Text, quoted

if TYPE_CHECKING:
    from cnd_cli.settings.yaml_file import Entries

T = TypeVar("T")

SETTINGS_FILE = "cnd.yaml"
SETTINGS_FORMAT_VERSION = 1
LANGUAGES: tuple[Language, ...] = ("es", "en")

# Each key, and other words that someone may try for it.
_KEYS = {
    "version": (),
    "data": ("datos", "extracts", "input"),
    "out": ("archive", "archivo", "output", "salida"),
    "lang": ("language", "idioma", "locale"),
    "issuer": ("emisor",),
    "files": ("formats", "formatos", "archivos"),
    "rules": ("reglas", "ruleset"),
    "decimal": (),
    "date_order": (),
    "mail": ("correo", "smtp"),
}
_SECRET_KEY = re.compile("pass|pwd|contrasen|clave|secret|token|credential")
_LOGIN_IN_ADDRESS = re.compile(r"(\w+://)?[^\s:/]+:(?!//).*@")


@dataclass(frozen=True)
class Settings:
    """What the file leaves out is None. Its paths are already joined to its own folder."""

    file: Path | None = None
    data: Path | None = None
    out: Path | None = None
    lang: Language | None = None
    issuer: str | None = None
    files: tuple[str, ...] | None = None
    # A bundled set's name, or a file's path.
    rules: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    # As it was written: `cnd_cli.mail` reads it.
    mail: "Entries | None" = None
    lines: Mapping[str, int] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The file as messages call it."""
        return str(self.file or SETTINGS_FILE)

    def where(self, key: str) -> Text:
        return place(self.name, self.lines.get(key, 0))


def language_in(path: Path) -> Language | None:
    """The file's language even if the rest is wrong, so that the error can be said in it."""
    from cnd_cli.settings.yaml_file import read_yaml

    with suppress(CndError):
        document = read_yaml(path, path.name)
        if isinstance(document, dict):
            said = str({fold(key): value for key, value in document.items()}.get("lang")).lower()
            return next((language for language in LANGUAGES if language == said), None)
    return None


def load_settings(path: Path) -> Settings:
    from cnd_cli.settings.yaml_file import Entries, check_keys, check_version, read_yaml

    name = str(path)
    document = read_yaml(path, name) or Entries(1)
    if not isinstance(document, Entries):
        raise InputError("{file}: write one setting a line, such as `data: datos`.", file=name)
    for line in _lines_with_secrets(document):
        raise InputError(
            "{where}: this file must never hold a password. Delete the line, and give the login "
            "in the variables CND_SMTP_USER and CND_SMTP_PASSWORD (for OAuth, CND_SMTP_TOKEN or "
            "CND_SMTP_TOKEN_COMMAND). If the file was shared, change the password.",
            where=place(name, line),
        )
    check_version(document, SETTINGS_FORMAT_VERSION, name)
    check_keys(document, _KEYS, name)
    read = _Values(document, path)
    if not isinstance(document.get("mail") or Entries(0), Entries):
        raise read.error("mail", tr("a section, with host, from and to indented under it"))
    return Settings(
        path,
        data=read.path("data"),
        out=read.path("out"),
        lang=read.choice("lang", LANGUAGES),
        issuer=read.text("issuer"),
        files=read.words("files"),
        rules=read.rules(),
        decimal=read.choice("decimal", DecimalMark),
        date_order=read.choice("date_order", DateOrder),
        mail=document.get("mail") or None,
        lines=document.lines,
    )


def _lines_with_secrets(value: Any) -> Iterator[int]:
    if isinstance(value, list):
        for item in value:
            yield from _lines_with_secrets(item)
    elif isinstance(value, dict):
        for key, line in cast("Entries", value).lines.items():
            in_address = fold(key) == "host" and _LOGIN_IN_ADDRESS.match(str(value[key]))
            if in_address or _SECRET_KEY.search(fold(key)):
                yield line
            yield from _lines_with_secrets(value[key])


@dataclass(frozen=True)
class _Values:
    document: "Entries"
    file: Path

    def error(self, key: str, expected: Text) -> InputError:
        where = place(self.file, self.document.lines[key])
        return InputError(
            "{where}: {key} must be {expected}.", where=where, key=key, expected=expected
        )

    def text(self, key: str) -> str | None:
        value = self.document.get(key)
        if value is not None and (not isinstance(value, str) or re.search("[\0-\x1f]", value)):
            raise self.error(
                key, tr("one line of text. If it holds a colon or a backslash, use single quotes")
            )
        return value or None

    def path(self, key: str) -> Path | None:
        text = self.text(key)
        # Unlike Path's, this leaves as it is a ~ that names no user.
        return self.file.parent / expanduser(text) if text else None  # noqa: PTH111

    def choice(self, key: str, choices: Iterable[T]) -> T | None:
        text, by_name = self.text(key), {str(choice): choice for choice in choices}
        if text and text.lower() not in by_name:
            names = ", ".join(by_name)
            raise self.error(
                key, tr("one of {choices}, not {value}", choices=names, value=quoted(text))
            )
        return by_name[text.lower()] if text else None

    def words(self, key: str) -> tuple[str, ...] | None:
        """A list, or text with commas between."""
        value = self.document.get(key)
        text = ",".join(map(str, value)) if isinstance(value, list) else self.text(key)
        return tuple(text.split(",")) if text else None

    def rules(self) -> str | None:
        from cnd_cli.settings.rule_sets import rule_set_names

        text, path = self.text("rules"), self.path("rules")
        if path is None or text in rule_set_names():
            return text
        if not path.is_file():
            names = ", ".join(rule_set_names())
            raise self.error(
                "rules",
                tr("one of {choices} or a file, and {path} is not there", choices=names, path=path),
            )
        # A file that is called as a set must not be taken for the set.
        return str(path.absolute() if str(path) in rule_set_names() else path)
