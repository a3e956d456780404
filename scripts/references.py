"""Writes the manual's references of commands and of tables from the code: `make references`."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import typer
from typer.main import get_command

from cnd_cli.cli.app import app
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.schema import Column, Extract
from cnd_cli.extracts.templates import describe, template_columns
from cnd_cli.translation.messages import shown

ROOT = Path(__file__).parent.parent
_NOTICE = "<!-- Written by `make references` from {source}. Change the code, not this page. -->"


def _prose(text: object) -> str:
    """Help as Markdown: on one line, with flags as code and no character taken for markup."""
    parts = re.split(r"(`[^`]*`|(?<![\w-])--[a-z][\w-]*)", " ".join(str(text or "").split()))
    return "".join(
        f"`{part.strip('`')}`"
        if n % 2
        else re.sub(r"[*\[\]]", r"\\\g<0>", part).replace("<", "&lt;")
        for n, part in enumerate(parts)
    )


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [header, ("---",) * len(header), *rows]
    return "\n".join(f"| {' | '.join(c.replace('|', '&#124;') for c in row)} |" for row in lines)


def _commands(group: Any, name: str = "cnd") -> Iterator[tuple[str, Any]]:
    for word, command in sorted(group.commands.items()):
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} {word}")
        elif not command.hidden:
            yield f"{name} {word}", command


def _option(term: str, text: str) -> tuple[str, str]:
    """Typer ends an option's help with its variable, default and range, in brackets."""
    words, _, notes = f"  {text}".partition("  [")
    notes = f"({notes.removesuffix(']')})" if notes else ""
    if choices := re.search(r" [<\[](.*\|.*)[>\]]$", term):
        term = term[: choices.start()]
        words += f" One of `{choices[1].replace('|', '`, `')}`."
    # Typer's releases differ in their brackets.
    term = re.sub(r"^\[?([A-Z][\w.]*)\]?(?:\.\.\.)?(?: <.*>)?$", r"\1", term)
    return f"`{term}`", _prose(f"{words} {notes}")


def _options(command: Any) -> list[str]:
    records = (option.get_help_record(typer.Context(command)) for option in command.params)
    rows = [_option(*record) for record in records if record]
    return [_table(("Argument or option", "Meaning"), rows)] if rows else []


def _paragraphs(command: Any) -> list[str]:
    return [_prose(paragraph) for paragraph in (command.help or "").split("\n\n")]


def commands_page() -> list[str]:
    program = get_command(app)
    commands = dict(_commands(program))
    blocks = [
        "# Every command and option",
        _NOTICE.format(source="the commands' help"),
        "This page has what `cnd COMMAND --help` prints. For Spanish, add `--lang es` to that "
        "call.\n[What the commands share](commands.md) explains the exit codes, the output and "
        "`cnd.yaml`.",
        _table(
            ("Command", "What it does"),
            (
                (f"[`{name}`](#{name.replace(' ', '-')})", _paragraphs(command)[0])
                for name, command in commands.items()
            ),
        ),
        "## Options of the program",
        "`--lang` and `--config` may also come after any command's name.",
        *_options(program),
    ]
    for name, command in commands.items():
        usage = " ".join([name, *command.collect_usage_pieces(typer.Context(command))])
        usage = re.sub(r"[{}]|(?<=})\.\.\.", "", usage)
        blocks += [f"## {name}", f"`{usage}`", *_paragraphs(command), *_options(command)]
    return blocks


def _bounds(column: Column) -> str:
    if column.high is None:
        return ""
    low, high = (
        f"{bound or 0:,.10f}".rstrip("0").rstrip(".") for bound in (column.low, column.high)
    )
    span = f"up to {high}" if column.low is None else f"{low} to {high}"
    return f"0, or {span}" if column.zero_ok else span


def _column(column: Column) -> tuple[str, str, str]:
    name = " or ".join(f"`{name}`" for name in column.names)
    return name, _prose(describe(column).say("en")), _bounds(column)


def _extract(extract: Extract[Any]) -> Iterator[str]:
    columns = template_columns(extract)
    path = f"{extract.folder}/{extract.name}.csv".lstrip("/")
    notes = (
        f"{_prose(shown(extract.meaning, 'en'))}.",
        "It has no template." if extract.folder is None else f"Its template is `{path}`.",
        f"The file's or sheet's name must start with `{extract.name}`." if extract.by_name else "",
        "A result reads only the days before its own date." if extract.observed else "",
    )
    yield f"## {extract.name}"
    yield " ".join(filter(None, notes))
    yield _table(("Column", "Holds", "Accepted values"), map(_column, columns))
    if extract.example:
        header = ",".join(column.header for column in columns)
        yield "\n".join(("```csv", header, *extract.example, "```"))


def tables_page() -> list[str]:
    extracts = sorted((e for e in CATALOGUE.values() if e.columns), key=lambda e: e.name.lower())
    return [
        "# Every table and column",
        _NOTICE.format(source="the catalogue of extracts"),
        "These are the tables that `cnd` reads, with an example of each. `cnd init DIR --all` "
        "writes their templates.\nA number outside its accepted values is a bad row, because it is "
        "probably in another unit.\n[Extracts](extracts.md) explains how files are recognised, and "
        "describes `decisiones.yaml`.\n[XM's own files](xm-files.md) can take the place of many of "
        "these tables.",
        _table(
            ("Table", "What it holds"),
            (
                (f"[`{e.name}`](#{e.name.lower()})", _prose(shown(e.meaning, "en")))
                for e in extracts
            ),
        ),
        *(block for extract in extracts for block in _extract(extract)),
    ]


def pages() -> dict[str, str]:
    """Each page's path in the repository, and its text."""
    blocks = {"all-commands": commands_page(), "all-tables": tables_page()}
    return {f"docs/reference/{name}.md": "\n\n".join(b) + "\n" for name, b in blocks.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (ROOT / name).write_text(text, encoding="utf-8", newline="\n")
        print(f"Written: {name}")
