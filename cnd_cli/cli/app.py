"""The `cnd` program: its list of commands, and errors turned into exit codes."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from copy import copy
from functools import cache
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from cnd_cli import __version__
from cnd_cli.cli.call import tell
from cnd_cli.cli.commands import (
    compare,
    data,
    demo,
    export,
    fetch,
    market,
    measures,
    menu,
    outlook,
    publish,
    send,
    senda,
    status,
    statute,
    study,
    thermal,
)
from cnd_cli.cli.language import LANG_VARIABLE, Lang, chosen, current, named, say, speaking
from cnd_cli.cli.settings import settings_file, using
from cnd_cli.cli.typer_words import ParseError, spanish_error, speak_spanish
from cnd_cli.core.errors import CndError, ServiceError, UsageError
from cnd_cli.core.os_errors import cause_and_file
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import quoted

# The list of commands, in its order. `demo` and `init`, which are used once, come last.
_SECTIONS = (
    (tr("Weekly Commands"), "status run send fetch check evaluate outlook"),
    (tr("Risk-Period Commands"), "assumptions thermal track dispatch storage eve"),
    (tr("Archive Commands"), "verify reprocess export"),
    (tr("Study Commands"), "study compare replay senda rules gas-rationing spot-cap menu"),
)


class _Program(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        rest = dict(self.commands)
        sections = [
            (title, [rest.pop(name) for name in names.split()]) for title, names in _SECTIONS
        ]
        width = max(map(len, self.commands))
        for title, commands in (*sections, (tr("Setup Commands"), list(rest.values()))):
            with formatter.section(say(title)):
                formatter.write_dl([(f"{c.name:{width}}", c.short_help or "") for c in commands])


app = typer.Typer(
    name="cnd",
    cls=_Program,
    no_args_is_help=True,
    # Plain help starts in half the time, and shows brackets as typed.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_WEEKLY = (demo, data, fetch, status, publish, send, export)
for module in (*_WEEKLY, statute, outlook, thermal, market, measures, menu, study, compare):
    app.add_typer(module.app)
app.add_typer(senda.app, name="senda")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"cnd {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
    # `main` reads these two itself, and gives them to every command.
    lang: Annotated[
        Lang | None,
        typer.Option(
            "--lang",
            case_sensitive=False,
            expose_value=False,
            help="The terminal's language. By default, CND_LANG, cnd.yaml's or your locale's.",
        ),
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(
            "--config",
            metavar="FILE",
            expose_value=False,
            help="The settings, or none. By default, CND_CONFIG, or cnd.yaml in this folder.",
        ),
    ] = None,
) -> None:
    """The weekly work of Colombia's dispatch centre under CREG 209/2020.

    Start with `cnd demo`. It exits with 0 on success, 2 for wrong usage, 3 when data is bad or
    absent, 4 when XM, the disk or a lock lets it down, and 10 when --fail-on matches.
    """


def _values_of(flag: str, words: Sequence[str]) -> list[str]:
    """Read ahead of the parser, whose own help and errors depend on some, and which keeps one."""
    values = []
    for word, following in pairwise([*takewhile(lambda word: word != "--", words), ""]):
        name, equals, attached = word.partition("=")
        if name == flag:
            values.append(attached if equals else following)
    return values


def _value_of(flag: str, words: Sequence[str]) -> str | None:
    return next(reversed(_values_of(flag, words)), None)


def _refuse_two_rule_sets(words: Sequence[str]) -> None:
    if len(names := dict.fromkeys(_values_of("--rules", words))) > 1:
        raise UsageError(
            "--rules is given more than once: {names}. Give one. A rule file can build on a set "
            "with `extends:`, and --set changes single values.",
            names=", ".join(map(quoted, names)),
        )


def _prepare(command: Any, shared: Sequence[Any], lang: str | None) -> None:
    """Give a command, and those under it, the shared options and the terminal's language."""
    own = {option.opts[0]: option for option in command.params}
    command.params += [option for option in shared if option.opts[0] not in own]
    # Left to itself, a list of commands cuts each summary short instead of wrapping it.
    command.short_help = " ".join((command.help or "").partition("\n\n")[0].split())
    if lang and "--lang" in own:
        # Before the command's name it means the same as after.
        own["--lang"].default, own["--lang"].show_default = lang, False
    if current() == "es":
        speak_spanish(command)
    for inner in getattr(command, "commands", {}).values():
        _prepare(inner, shared, lang)


@cache
def _with_only(command: str) -> typer.Typer:
    """The program with this command's module alone, since building every command is slow."""
    for group in app.registered_groups:
        commands = group.typer_instance.registered_commands if group.typer_instance else ()
        is_merged = not isinstance(group.name, str)
        if is_merged and any(c.callback and c.callback.__name__ == command for c in commands):
            fewer = copy(app)
            fewer.registered_groups = [group]
            return fewer
    return app


def _run(arguments: Sequence[str], lang: str | None) -> int:
    variable = os.environ.get(LANG_VARIABLE, "").strip()
    if variable and not lang and not named(variable):
        raise UsageError("CND_LANG is {value}, and must be es or en.", value=quoted(variable))
    program = typer.main.get_command(_with_only(arguments[0]) if arguments else app)
    shared = [option for option in program.params if option.name in ("lang", "config")]
    _prepare(program, shared, named(lang))
    try:
        return program.main(arguments, "cnd", standalone_mode=False) or 0
    except ParseError as error:
        if current() == "es":
            tell(spanish_error(error))
        else:
            error.show()
        return UsageError.exit_code
    except typer.Abort:
        raise CndError("Aborted: an input ended too soon.") from None


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program. It always ends in SystemExit."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console that is not UTF-8 must not stop a result.
            stream.reconfigure(errors="backslashreplace")
    # The matrices here are tiny, and starting a pool of threads costs more than they do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Typer checks options with pydantic, which would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # A run is short and its rows hold no cycles, so looking for some so often is wasted.
    gc.set_threshold(200_000, 50, 100)
    # Nor is it worth freeing them one by one as the process ends.
    atexit.register(gc.freeze)
    words = sys.argv[1:] if arguments is None else arguments
    lang, file = _value_of("--lang", words), settings_file(_value_of("--config", words))
    with speaking(chosen(lang, file)), using(file):
        try:
            _refuse_two_rule_sets(words)
            sys.exit(_run(words, lang))
        except CndError as error:
            tell(tr("error: {message}", message=error))
            sys.exit(error.exit_code)
        except OSError as error:
            tell(tr("error: {cause}. Check the disk and permissions.", cause=cause_and_file(error)))
            sys.exit(ServiceError.exit_code)
