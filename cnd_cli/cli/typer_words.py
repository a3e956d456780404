"""Help and usage errors in Spanish.

Typer writes most of its own words without gettext, so they are translated as they are shown.
Wording that is not known here stays in English.
"""

import io
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from typing import Any

import typer

from cnd_cli.cli.language import say
from cnd_cli.translation.messages import tr
from cnd_cli.translation.spanish import in_spanish
from cnd_cli.translation.text import Text

# Click's classes. Typer has its own copy of them or not, by its version, and exports neither.
ParseError: Any = typer.BadParameter.__base__
_Formatter: Any = typer.Context.formatter_class

_Phrases = dict[str, Callable[..., Text]]

_HELP_OPTION = tr("Show this message and exit.")
# DATA and DIR stay, since messages call the arguments so.
_METAVARS = {
    text.en: text
    for text in (
        *(tr("CONDITION"), tr("DATE"), tr("DAYS"), tr("FILE"), tr("FORMATS"), tr("KEY")),
        tr("NAME=VALUE"),
        *(tr("NAME"), tr("NAMES"), tr("NAME_OR_FILE"), tr("NUMBER"), tr("PATH"), tr("SECONDS")),
        *(tr("YEAR"), tr("YYYY-YYYY"), tr("<path>"), tr("<str>"), tr("<int>")),
    )
}
_IN_HELP: _Phrases = {
    r"^Arguments$": lambda: tr("Arguments"),
    r"^Options$": lambda: tr("Options"),
    r"^Commands$": lambda: tr("Commands"),
    r"\[OPTIONS\]": lambda: tr("[OPTIONS]"),
    r"COMMAND \[ARGS\]": lambda: tr("COMMAND [ARGS]"),
    r"\benv var: (\S+)": lambda name: tr("env var: {name}", name=name),
    r"\bdefault: (\S+)": lambda value: tr("default: {value}", value=value),
    r"\brequired\b": lambda: tr("required"),
}
_IN_ERRORS: _Phrases = {
    r"^Missing command\.": lambda: tr("Missing command."),
    r"^Missing argument '(.+?)'\.": lambda name: tr("Missing argument '{name}'.", name=name),
    r"^Missing option '(.+?)'\.": lambda name: tr("Missing option '{name}'.", name=name),
    r"^No such command (.+?)\.(?= Did|$)": lambda name: tr("No such command {name}.", name=name),
    r"^No such option:? (\S+)": lambda name: tr("No such option: {name}", name=name),
    r"Did you mean (.+)\?$": lambda name: tr("Did you mean {name}?", name=name),
    r"\(Possible options: (.+)\)$": lambda names: tr("(Possible options: {names})", names=names),
    r"^Option (\S+) requires an argument\.": lambda name: tr(
        "Option {name} requires an argument.", name=name
    ),
    r"^Option (\S+) does not take a value\.": lambda name: tr(
        "Option {name} does not take a value.", name=name
    ),
    r"^Got unexpected extra argument\S* \((.*)\)": lambda words: tr(
        "Got unexpected extra arguments ({words})", words=words
    ),
    r"^Invalid value for (.+?'\)?): ": lambda name: tr("Invalid value for {name}: ", name=name),
    r"Choose from:": lambda: tr("Choose from:"),
    r"(?<=: )(?<!var: )(?:Value error, )?('.*') is not one of (.+?)\.?$": lambda value, choices: tr(
        "{value} is not one of {choices}.", value=value, choices=choices
    ),
    r"\(env var: (\S+)\)": lambda name: tr("(env var: {name})", name=name),
    r"Input should be a valid integer.*": lambda: tr("It must be a whole number."),
    r"Input should be a (?:valid|finite) number.*": lambda: tr("It must be a number, such as 2.5."),
    r"Input should be greater than or equal to (\S+)": lambda low: tr(
        "It must be at least {low}.", low=low
    ),
    r"Input should be less than or equal to (\S+)": lambda high: tr(
        "It must be at most {high}.", high=high
    ),
    r"'.*' is not a valid int.*": lambda: tr("It must be a whole number."),
    r"'.*' is not a valid float.*": lambda: tr("It must be a number, such as 2.5."),
    r"(\S+) is not in the range (\S+)\.": lambda value, bounds: tr(
        "{value} is not in the range {bounds}.", value=value, bounds=bounds
    ),
    r"\w+ ('.*') is not readable\.": lambda path: tr("{path} is not readable.", path=path),
}
_IN_COMPLETION: _Phrases = {
    r"(\w+) completion installed in (.+)": lambda shell, path: tr(
        "{shell} completion installed in {path}", shell=shell, path=path
    ),
    r"Completion will take effect .*": lambda: tr("It takes effect once you restart the terminal."),
    r"Shell (.*?) (?:is )?not supported\.": lambda shell: tr(
        "Shell {shell} is not supported.", shell=shell
    ),
}


def _translated(words: str, phrases: _Phrases) -> str:
    for pattern, phrase in phrases.items():
        if found := re.search(pattern, words):
            words = words[: found.start()] + say(phrase(*found.groups())) + words[found.end() :]
    return words


def _paragraphs(text: str) -> str:
    """Our own help, which the catalogue holds by paragraph."""
    return "\n\n".join(in_spanish(" ".join(part.split())) for part in text.split("\n\n"))


def _term(term: str) -> str:
    """An option's flags, and then what it takes."""
    flags, _, takes = term.replace("<int range>", "<int>").rpartition(" ")
    return f"{flags} {say(_METAVARS[takes])}" if flags and takes in _METAVARS else term


def _description(text: str) -> str:
    """Typer ends an option's help with its variable, default and range, in brackets."""
    words, bracket, notes = text.partition("  [")
    if words == _HELP_OPTION.en:
        return say(_HELP_OPTION)
    return _paragraphs(words) + bracket + _translated(notes, _IN_HELP)


class _SpanishFormatter(_Formatter):  # type: ignore[misc]
    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        super().write_usage(prog, _translated(args, _IN_HELP), say(tr("Usage:")) + " ")

    def write_heading(self, heading: str) -> None:
        super().write_heading(_translated(heading, _IN_HELP))

    def write_text(self, text: str) -> None:
        super().write_text(_paragraphs(text))

    def write_dl(self, rows: Iterable[tuple[str, str]], *layout: int) -> None:
        super().write_dl([(_term(term), _description(text)) for term, text in rows], *layout)


class _SpanishContext(typer.Context):
    formatter_class = _SpanishFormatter


def speak_spanish(command: Any) -> None:
    command.context_class = _SpanishContext
    for option in command.params:
        if option.name in ("install_completion", "show_completion"):
            option.callback = partial(_with_translated_output, option.callback)


def _with_translated_output(callback: Callable[..., object], *arguments: object) -> object:
    out, err = io.StringIO(), io.StringIO()
    try:
        with redirect_stdout(out), redirect_stderr(err):
            return callback(*arguments)
    finally:
        sys.stdout.write(_translated(out.getvalue(), _IN_COMPLETION))
        sys.stderr.write(_translated(err.getvalue(), _IN_COMPLETION))


def spanish_error(error: Any) -> str:
    """A `ParseError` as Typer lays it out: the usage, a hint and the message."""
    message = error.format_message()
    if type(error).__name__ == "NoArgsIsHelpError":
        return str(message)
    line = say(tr("Error: {message}", message=_translated(message, _IN_ERRORS)))
    if error.ctx is None:
        return line
    hint = say(tr("Try '{command} -h' for help.", command=error.ctx.command_path))
    return f"{error.ctx.get_usage()}\n{hint}\n\n{line}"
