"""What commands share: their common options, and how a result reaches the user."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cnd_cli.cli.language import say, write
from cnd_cli.cli.settings import DataArgument as DataArgument
from cnd_cli.cli.settings import current_settings
from cnd_cli.core.errors import UsageError
from cnd_cli.core.read_options import DateOrder, DecimalMark, ReadOptions
from cnd_cli.operations.values import amount_of, day_of
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, unique

if TYPE_CHECKING:
    from cnd_cli.cases.changes import PlanningCase
    from cnd_cli.cases.report import CaseReport
    from cnd_cli.core.dataset import Dataset
    from cnd_cli.core.doubt import Screened
    from cnd_cli.core.rules import Rules
    from cnd_cli.operations.output import Output
    from cnd_cli.publish.blocks import Blocks


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def _parser(convert: Callable[[str], object]) -> Callable[[str], object]:
    def parse(text: str) -> object:
        try:
            return convert(text)
        except UsageError as error:
            raise typer.BadParameter(say(error)) from None

    return parse


def date_option(flag: str, help: str) -> Any:
    """An option that takes ISO or dd/mm/aaaa, for `Annotated[date | None, ...]`."""
    return typer.Option(flag, parser=_parser(day_of), metavar="DATE", help=help, show_default=False)


def amount_option(flag: str, help: str) -> Any:
    """An option that takes an exact number, zero or more, for `Annotated[Decimal, ...]`."""
    return typer.Option(
        flag, parser=_parser(amount_of), metavar="NUMBER", help=help, show_default=False
    )


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
RulesOption = Annotated[
    str | None,
    typer.Option(
        "--rules",
        metavar="NAME_OR_FILE",
        envvar="CND_RULES",
        help="default (the 2020 text), amended, or a YAML file of changes.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="Change one value of the rules. Repeat it for others; `cnd rules --all` lists them.",
    ),
]
DecimalOption = Annotated[
    DecimalMark | None,
    typer.Option(envvar="CND_DECIMAL", help="The decimal mark, where 1.234 could be either."),
]
DateOrderOption = Annotated[
    DateOrder | None,
    typer.Option(envvar="CND_DATE_ORDER", help="The order, where 03/04/2026 could be either."),
]
DateOption = Annotated[
    date | None, date_option("--date", "ISO or dd/mm/aaaa. By default, today in Colombia.")
]
ExplainOption = Annotated[
    bool, typer.Option("--explain", help="Show how each figure arose, down to the inputs.")
]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace a file that is in the way.")]
CaseOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--case",
        metavar="FILE",
        help="A what-if: a YAML file of outages, inflows, demand, fuels or rules to change.",
    ),
]


def case_in(files: list[Path] | None) -> "PlanningCase | None":
    """That of --case. The option is a list only so that a second one is not dropped in silence."""
    if not files:
        return None
    if files[1:]:
        raise UsageError("--case takes one file. Put the changes together, or use `cnd compare`.")
    from cnd_cli.cases.case_file import read_case

    return read_case(files[0])


def tell(line: Text | str) -> None:
    """A line on standard error."""
    write(line, sys.stderr)


def warning(message: Text | str) -> Text:
    return tr("warning: {message}", message=message)


def warn(message: Text | str) -> None:
    tell(warning(message))


@dataclass
class Call:
    """One run of a command, with the options that all of them take."""

    format: Format = Format.TABLE
    rules_name: str = "default"
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    settings: Settings = field(default_factory=Settings)
    # Each is the NAME=VALUE of a --set.
    rule_changes: tuple[str, ...] = ()
    # The case that the result is of, which `emit` then says in every format.
    case: "CaseReport | None" = None
    _data: "Dataset | None" = None
    _about_rules: list[Text] = field(default_factory=list)

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions(self.decimal, self.date_order)

    @cached_property
    def rules(self) -> "Rules":
        from cnd_cli.core.old_releases import ignored_switch
        from cnd_cli.settings.rule_sets import load_rules

        rules = load_rules(self.rules_name, self.rule_changes)
        self._about_rules = ignored_switch(rules)
        return rules

    def open(self, folder: Path) -> "Dataset":
        """DATA, read lazily. Doubts about its files join the result's warnings."""
        from cnd_cli.extracts.folder import open_folder

        return self.warn_about(open_folder(folder, self.read_options))

    def warn_about(self, data: "Dataset") -> "Dataset":
        """The same, for DATA that an operation has opened."""
        self._data = data
        return data

    def output(self, path: Path | None, force: bool, data_folder: Path) -> "Output | None":
        """A proposal is written for a person, and for a program only if it names a place."""
        from cnd_cli.operations.output import Output

        wanted = path or self.format is Format.TABLE
        return Output(path, force, data_folder, self.decimal) if wanted else None

    def take_file_warnings(self) -> list[Text]:
        """Doubts about the rules and DATA's files that the user has not been told yet."""
        data, self._data = self._data, None
        about_rules, self._about_rules = self._about_rules, []
        return [*about_rules, *(data.warnings if data else ())]

    def emit(
        self,
        payload: dict[str, Any] | list[dict[str, Any]],
        csv_rows: Iterable[Mapping[str, Any]],
        blocks: "Blocks",
        summarise: Callable[[list[Text]], Iterable[Text | str]] | None = None,
        screened: "Screened | None" = None,
    ) -> None:
        """Print a result in the chosen format, and its `warnings` on standard error.

        `blocks` is for a terminal. From a generator, it costs nothing in JSON or CSV.
        `summarise` takes the warnings about files, and gives the lines to print in place of all.
        The doubts of `screened` lead a result that is drawn, and are warnings beside any other.
        """
        from cnd_cli.core.serialise import csv_text, english, json_text, message_of

        about_files = self.take_file_warnings()
        objects = payload if isinstance(payload, list) else [payload]
        if self.case and self.format is not Format.TABLE:
            objects, csv_rows = (
                list(map(self.case.marked, objects)),
                self.case.marked_rows(csv_rows),
            )
            payload = objects if isinstance(payload, list) else objects[0]
        for item in objects:
            item["warnings"] = [*english(about_files), *item.get("warnings", ())]
        if self.format is Format.JSON:
            sys.stdout.write(json_text(payload, ascii_only=True))
        elif self.format is Format.CSV:
            if isinstance(sys.stdout, io.TextIOWrapper):
                # Windows would write a pipe or a file in its own code page. JSON is ASCII.
                sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
            sys.stdout.write(csv_text(csv_rows))
        else:
            from cnd_cli.cli.screen import Screen

            screen = Screen()
            if self.case:
                from cnd_cli.cli.case_screen import case_blocks, changed_check_blocks

                screen.show(case_blocks(self.case))
            if screened and screened.notes:
                screen.doubts(screened)
            screen.show(blocks)
            if self.case:
                screen.show(changed_check_blocks(self.case))
        sys.stdout.flush()
        for doubt in screened.doubts if screened and self.format is not Format.TABLE else ():
            warn(doubt.text)
        if summarise:
            for message in (
                self.case.all_warnings if self.case and self.format is not Format.TABLE else ()
            ):
                warn(message)
            for line in summarise(about_files):
                tell(line)
            return
        for message in unique(
            [*about_files, *(message_of(w) for o in objects for w in o["warnings"])]
        ):
            warn(message)


@contextmanager
def open_call(
    output_format: Format = Format.TABLE,
    rules_name: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    settings: Settings | None = None,
    changes: Iterable[str] | None = None,
) -> Iterator[Call]:
    """What no flag or variable gave comes from cnd.yaml."""
    settings = settings or current_settings()
    if rules_name is None:
        rules_name = settings.rules or Call.rules_name
    call = Call(
        output_format,
        rules_name,
        decimal or settings.decimal,
        date_order or settings.date_order,
        settings,
        tuple(changes or ()),
    )
    try:
        yield call
    finally:
        # An unrecognised file is often the cause of an error about missing data.
        for message in call.take_file_warnings():
            warn(message)
