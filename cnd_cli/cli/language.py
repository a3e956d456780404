"""The terminal's language: who chooses it, and words said in it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from cnd_cli.core.messages import shown
from cnd_cli.core.text import Language

_language: ContextVar[Language] = ContextVar("language", default="en")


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
