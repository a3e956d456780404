"""`cnd init` and `cnd check`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cnd_cli.cli import language
from cnd_cli.cli.call import Call, DataArgument, DateOption, command
from cnd_cli.core.calendar import today
from cnd_cli.core.errors import InputError
from cnd_cli.core.messages import joined, tr, trn
from cnd_cli.core.settings import SETTINGS_FILE
from cnd_cli.core.text import days_text

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.core.dataset import Dataset
    from cnd_cli.core.rules import Rules
    from cnd_cli.extracts.survey import Survey

app = typer.Typer()


class Only(StrEnum):
    WEEKLY = "weekly"


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to start.")],
    only: Annotated[
        Only | None,
        typer.Option(help="Write a cnd.yaml, and just the weekly check's templates, in DIR/datos."),
    ] = None,
) -> None:
    """Write commented templates for your own data. Existing files are kept."""
    from cnd_cli.extracts.templates import write_templates, write_weekly

    if only:
        data, written = write_weekly(folder, language.current())
        advice = tr(
            "Fill in the files in {data}, or let `cnd fetch` download what XM has. "
            "{settings} holds the settings.\nThen, from {folder}, run: cnd check",
            data=data,
            settings=folder / SETTINGS_FILE,
            folder=folder,
        )
    else:
        written = write_templates(folder, language.current())
        advice = tr(
            "{readme} says which to fill in. Then run: cnd check {folder}",
            readme=folder / "README.txt",
            folder=folder,
        )
    new = sum(written.values())
    lines = [trn("Wrote {n} file in {folder}.", "Wrote {n} files in {folder}.", new, folder=folder)]
    if kept := [name for name, is_new in written.items() if not is_new]:
        lines.append(tr("Left as they were: {names}.", names=", ".join(kept)))
    print(language.say(joined([*lines, advice], "\n")))


@app.command()
@command()
def check(call: Call, folder: DataArgument, day: DateOption = None) -> None:
    """Show what each file was read as, with its dates, gaps, doubts and errors."""
    from cnd_cli.extracts.folder import Folder
    from cnd_cli.extracts.survey import survey
    from cnd_cli.screening import screen as screening

    rules, opened = call.rules, Folder(folder, call.read_options)
    found = survey(opened)
    if not found.files:
        raise InputError(f"{folder} holds no files. `cnd init {folder}` writes templates.")
    found = replace(found, screened=screening.survey(opened.data, rules))
    if not found.errors:
        found = replace(found, warnings=(*found.warnings, *_senda_expiry(opened.data, rules, day)))
    call.emit(found.as_json(), _rows(found), lambda screen: _draw(screen, found))
    if found.errors:
        raise InputError("\nerror: ".join(found.errors))


def _senda_expiry(data: "Dataset", rules: "Rules", day: date | None) -> list[str]:
    from cnd_cli.core.catalogue.weekly import SENDA, VOLUME_GWH
    from cnd_cli.storage.senda import senda_expiry_warning

    day = day or max(today(), data.last_day(VOLUME_GWH) or date.min)
    warning = senda_expiry_warning(data, rules, day) if data.last_day(SENDA) else None
    return [warning.en] if warning else []


def _rows(found: "Survey") -> Iterator[dict[str, Any]]:
    for file in found.files:
        about = {"file": file.file, "read_as": file.read_as}
        doubts = (d.text.en for d in found.screened.doubts if d.source.file == file.file)
        remarks = {
            "warnings": " | ".join(file.doubts),
            "errors": " | ".join(file.errors),
            "doubts": " | ".join(doubts),
        }
        for table in file.tables:
            yield about | table.as_json() | {"gaps": days_text(table.gaps, 99).en} | remarks
        if not file.tables:
            yield about | remarks


def _draw(screen: "Screen", found: "Survey") -> None:
    for file in found.files:
        if file.is_blank:
            continue
        state = " (ERROR, see below)" if file.errors else "" if file.used else " (not used)"
        verdict = file.read_as and file.read_as + state
        plain = len(file.tables) == 1 and verdict == file.tables[0].extract
        screen.heading(file.file if plain else f"{file.file}: {verdict or 'not recognised'}")
        for table in file.tables:
            parts = [f"{table.rows:,} row{'s' * (table.rows != 1)}"]
            if table.first_day:
                parts.append(f"{table.first_day} to {table.last_day}")
            if table.gaps:
                parts.append(f"missing {days_text(table.gaps, 4).en}")
            unit = f" ({table.unit})" if table.unit and plain else ""
            screen.line(f"  {table.extract}{unit}: {', '.join(parts)}")
        for note in file.notes:
            screen.line(f"  {note}", "dim")
    if blank := [file.file for file in found.files if file.is_blank]:
        screen.heading("With no rows")
        screen.line(f"  {', '.join(blank)}")
    for title, doubts in (
        ("Doubts: possible, but unlikely", found.screened.doubts),
        ("Doubted, and confirmed in decisiones.yaml", found.screened.confirmed),
    ):
        if doubts:
            screen.heading(title)
        for doubt in doubts:
            screen.line(f"  {doubt.source}: {doubt.why.en}")
    screen.line()
    counts = {"file": len(found.files), "error": len(found.errors), "warning": len(found.warnings)}
    if found.screened.doubts:
        counts["doubt"] = len(found.screened.doubts)
    screen.line(", ".join(f"{n} {word}{'s' * (n != 1)}" for word, n in counts.items()) + ".")
