"""Which cnd.yaml a call uses, and the arguments that fall back on it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.language import say
from cnd_cli.core.errors import UsageError
from cnd_cli.settings.cnd_yaml import SETTINGS_FILE, Settings, load_settings
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

CONFIG_VARIABLE = "CND_CONFIG"
_NO_FILE = "none"
_load: ContextVar[Callable[[], Settings]] = ContextVar("settings", default=Settings)


def settings_file(flag: str | None) -> Path | None:
    """That of --config, or else of the variable, or else the current folder's if it has one."""
    if named := flag or os.environ.get(CONFIG_VARIABLE):
        return None if named == _NO_FILE else Path(named)
    # Unlike Path's, this is false in a folder that cannot be read, where cron may start.
    return Path(SETTINGS_FILE) if os.path.lexists(SETTINGS_FILE) else None


@contextmanager
def using(file: Path | None) -> Iterator[None]:
    """The file is read when a command first asks, so that help works whatever it holds."""

    @cache
    def load() -> Settings:
        if file and (not file.exists() or file.is_dir()):
            raise UsageError(
                "The settings file {file} is not there. Check --config and CND_CONFIG; "
                "`cnd init DIR --only weekly` writes one.",
                file=quoted(file, 200),
            )
        return load_settings(file) if file else Settings()

    token = _load.set(load)
    try:
        yield
    finally:
        _load.reset(token)


def current_settings() -> Settings:
    return _load.get()()


def _or_else(key: str, missing: str) -> Callable[[typer.Context, Path | None], Path]:
    def filled(context: typer.Context, value: Path | None) -> Path:
        found: Path | None = value or getattr(current_settings(), key)
        if found is None:
            message = (
                tr("Missing option '{name}'.", name=missing)
                if missing.startswith("-")
                else tr("Missing argument '{name}'.", name=missing)
            )
            advice = tr(
                "Give it, or set `{key}:` in {file}.", key=key, file=current_settings().name
            )
            context.fail(f"{say(message)} {say(advice)}")
        return found

    return filled


def _or_started_archive(value: Path | None) -> Path | None:
    """Until the first run makes the archive, nothing was sent and nothing binds."""
    from cnd_cli.publish.archive.layout import OUR_NAMES

    out = current_settings().out
    if value is None and out and any((out / n).exists() for n in OUR_NAMES):
        return out
    return value


def _absent() -> None:
    """As a default, it lets a parameter be left out although its function always gets a value."""


DataArgument = Annotated[
    Path,
    typer.Argument(
        metavar="DATA",
        default_factory=_absent,
        callback=_or_else("data", "DATA"),
        show_default=False,
        help="The folder of extracts, with its subfolders. By default, `data` in cnd.yaml.",
    ),
]
ArchiveArgument = Annotated[
    Path,
    typer.Argument(
        metavar="DIR",
        default_factory=_absent,
        callback=_or_else("out", "DIR"),
        show_default=False,
        help="The archive. By default, `out` in cnd.yaml.",
    ),
]
OutOption = Annotated[
    Path,
    typer.Option(
        "--out",
        metavar="DIR",
        default_factory=_absent,
        callback=_or_else("out", "--out"),
        show_default=False,
        help="The archive, which `cnd run` creates. By default, `out` in cnd.yaml.",
    ),
]
ArchiveOption = Annotated[
    Path | None,
    typer.Option(
        "--archive",
        metavar="DIR",
        callback=_or_started_archive,
        help="The archive of `cnd run`. What was sent binds, and differences are shown. By "
        "default, `out` in cnd.yaml.",
    ),
]
