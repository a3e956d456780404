"""The terminal's language: who chooses it, and words said in it."""

import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from pathlib import Path
from typing import TextIO

from cnd_cli.settings.cnd_yaml import LANGUAGES, language_in
from cnd_cli.translation.messages import shown
from cnd_cli.translation.text import Language

LANG_VARIABLE = "CND_LANG"
_WINDOWS_SPANISH = 0x0A
_TO_PASTE = re.compile(r"`[^`]*`|(?<=: )cnd .*")
_language: ContextVar[Language] = ContextVar("language", default="en")


class Lang(StrEnum):
    ES = "es"
    EN = "en"


def named(name: str | None) -> Language | None:
    """Ours, if a name such as `es`, `ES` or `es_CO.UTF-8` means one."""
    code = re.split(r"[-_.@]", (name or "").strip().lower())[0]
    return next((language for language in LANGUAGES if language == code), None)


def chosen(flag: str | None, settings_file: Path | None) -> Language:
    """A program that reads the output gets English unless it asks, whatever the locale."""
    return (
        named(flag)
        or named(os.environ.get(LANG_VARIABLE))
        or (language_in(settings_file) if settings_file else None)
        or (_of_locale() if sys.stdout and sys.stdout.isatty() else None)
        or "en"
    )


def _of_locale() -> Language | None:
    """As gettext does: LANGUAGE is a list of preferences, which the C locale turns off."""
    variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    locale = next(filter(None, variables), "")
    if locale.partition(".")[0] in ("C", "POSIX"):
        return None
    names = [*os.environ.get("LANGUAGE", "").split(":"), locale or _of_windows()]
    return next(filter(None, map(named, names)), None)


def _of_windows() -> str:
    if sys.platform == "win32":
        import ctypes

        # The low ten bits are the language, and the rest its country.
        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_SPANISH:
            return "es"
    return ""


def current() -> Language:
    return _language.get()


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def say(value: object) -> str:
    """A message, date or figure as the terminal shows it, with control characters spelled out."""
    return shown(value, current())


def write(value: object, stream: TextIO) -> None:
    """A terminal would break a long line within a word. In a pipe, it stays one line for grep."""
    lines = say(value).split("\n")
    if stream and stream.isatty():
        width = shutil.get_terminal_size().columns
        lines = [part for line in lines for part in wrapped(line, width)]
    print(*lines, sep="\n", file=stream)


def wrapped(line: str, width: int) -> list[str]:
    """What is to be pasted stays whole: an indented line, a `command`, or one that ends a line."""
    if len(line) <= width or line.startswith(" "):
        return [line]
    # `say` has spelled out any NUL of the message's own.
    glued = _TO_PASTE.sub(lambda command: command[0].replace(" ", "\0"), line)
    parts = textwrap.wrap(glued, width, break_long_words=False, break_on_hyphens=False)
    return [part.replace("\0", " ") for part in parts]
