"""`cnd init` and `cnd check`."""

import sys
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli import language
from cnd_cli.cli.call import (
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    date_option,
    open_call,
    warn,
)
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.read_options import DateOrder, DecimalMark
from cnd_cli.settings.cnd_yaml import SETTINGS_FILE, Settings, load_settings
from cnd_cli.translation.messages import joined, tr, trn

app = typer.Typer()


class Only(StrEnum):
    WEEKLY = "weekly"
    STUDY = "study"


class Example(StrEnum):
    SEASON = "season"
    STUDY = "study"


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to start.")],
    only: Annotated[
        Only | None,
        typer.Option(
            help="weekly: a cnd.yaml, and just the weekly check's templates, in DIR/datos. "
            "study: just what must be typed for the energy study."
        ),
    ] = None,
    every: Annotated[
        bool,
        typer.Option(
            "--all", help="Every template: also a risk period's, the study's and the measures'."
        ),
    ] = False,
    day: Annotated[
        date | None,
        date_option(
            "--day", "Write only the rows that this day's storage order lacks, to fill in."
        ),
    ] = None,
    example: Annotated[
        Example | None,
        typer.Option(help="Start a folder to practise in, with a synthetic season or study."),
    ] = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Write commented templates for the weekly check. Existing files are kept."""
    from cnd_cli.extracts.templates import write_study, write_templates, write_weekly

    if every and (only or day or example):
        raise UsageError("--all does not go with --only, --day or --example. Give one of them.")

    if example:
        if day or only:
            raise UsageError("--example does not go with --day or --only. Give one of them.")
        _init_example(folder, example)
        return

    if day and only:
        raise UsageError("--day and --only do not go together. Give one of them.")

    own = load_settings(folder / SETTINGS_FILE) if (folder / SETTINGS_FILE).is_file() else None
    if own and own.data and only is not Only.WEEKLY:
        # The folder of `init --only weekly` keeps its DATA inside, and nothing beside it is read.
        folder = own.data

    if day:
        _init_day(folder, day, decimal, date_order, own)
        return

    if only is Only.STUDY:
        written = write_study(folder, language.current())
        advice = tr(
            "Fill in {names}.\nAdd XM's senda workbook and PARATEC's ReservoirInfo, and the "
            "capacities, reservoirs and flows, which `cnd fetch` can download.\nThen run: "
            "cnd check {folder}",
            names=", ".join(written),
            folder=folder,
        )
    elif only:
        data, written = write_weekly(folder, language.current())
        advice = tr(
            "Fill in the files in {data}, or let `cnd fetch` download what XM has. "
            "{settings} holds the settings.\nThen, from {folder}, run: cnd check",
            data=data,
            settings=folder / SETTINGS_FILE,
            folder=folder,
        )
    else:
        written = write_templates(folder, language.current(), every)
        advice = tr(
            "{readme} says which to fill in. Then run: cnd check {folder}",
            readme=folder / "README.txt",
            folder=folder,
        )
        if not every:
            rest = tr(
                "These are for the weekly check. For a risk period and the rest, run: "
                "cnd init {folder} --all",
                folder=folder,
            )
            advice = joined([rest, advice], "\n")
    new = sum(written.values())
    lines = [trn("Wrote {n} file in {folder}.", "Wrote {n} files in {folder}.", new, folder=folder)]
    if kept := [name for name, is_new in written.items() if not is_new]:
        lines.append(tr("Left as they were: {names}.", names=", ".join(kept)))
    language.write(joined([*lines, advice], "\n"), sys.stdout)


def _init_example(folder: Path, example: Example) -> None:
    from cnd_cli.extracts.templates import write_example

    write_example(folder, example, language.current())
    done = tr("{folder} is ready for practice. Its data is synthetic.", folder=folder)
    language.write(done, sys.stdout)


def _init_day(
    folder: Path,
    day: date,
    decimal: DecimalMark | None,
    date_order: DateOrder | None,
    own: Settings | None,
) -> None:
    from cnd_cli.cli.views.day_inputs import day_inputs_text
    from cnd_cli.operations.day_inputs import write_day_inputs

    with open_call(decimal=decimal, date_order=date_order, settings=own) as call:
        found = write_day_inputs(folder, day, call.read_options)
    language.write(day_inputs_text(found), sys.stdout)
    for message in found.warnings:
        warn(message)


@app.command()
def check(
    folder: DataArgument,
    day: DateOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Show what each file was read as, with its dates, gaps, doubts and errors."""
    from cnd_cli.cli.views.data import survey_blocks
    from cnd_cli.extracts.folder import open_folder
    from cnd_cli.operations import data

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        # Not `call.open`: the survey lists the files' warnings itself.
        found = data.check(open_folder(folder, call.read_options), call.rules, day)
        call.emit(found.as_json(), found.rows(), survey_blocks(found))
        if found.errors:
            raise InputError(joined(found.errors, "\nerror: "))
