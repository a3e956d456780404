"""`cnd compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import (
    DateOption,
    DateOrderOption,
    DecimalOption,
    ForceOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    open_call,
)
from cnd_cli.cli.commands.publish import LangOption
from cnd_cli.cli.language import named
from cnd_cli.cli.study_options import (
    InflowsOption,
    SeedOption,
    SeriesOption,
    WeeksOption,
    study_progress,
)
from cnd_cli.core.calendar import today
from cnd_cli.energy.options import StudyOptions
from cnd_cli.translation.messages import formula, tr

if TYPE_CHECKING:
    from cnd_cli.operations.compare import ComparisonOutcome
    from cnd_cli.publish.blocks import Blocks

app = typer.Typer()


@app.command()
def compare(
    data: Annotated[Path, typer.Argument(metavar="DATA", help="The folder of the study's tables.")],
    case_files: Annotated[
        list[Path], typer.Argument(metavar="CASE.yaml...", help="A file of changes for each case.")
    ],
    day: DateOption = None,
    weeks: WeeksOption = None,
    series: SeriesOption = StudyOptions.series,
    seed: SeedOption = StudyOptions.seed,
    inflows: InflowsOption = StudyOptions.inflows,
    jobs: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="How many cores to use. By default all. The result is the same."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "--out", metavar="DIR", help="A folder for a page with charts."),
    ] = None,
    force: ForceOption = False,
    lang: LangOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Set what-ifs side by side: the energy study of DATA, and of each case.

    A case is a YAML file of changes: an outage, drier inflows or a past year's, more demand, a
    fuel's limit or price, or a rule's value. All draw the same random numbers.
    """
    from cnd_cli.cases.case_file import read_case
    from cnd_cli.operations import compare as operation

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        options = StudyOptions(weeks, series, seed, inflows, jobs)
        cases, to = (
            list(map(read_case, case_files)),
            call.output(output, force, data) if output else None,
        )
        language = named(lang) or call.settings.lang or "es"
        with study_progress() as progress:
            found = operation.compare(
                call.open(data), call.rules, day or today(), cases, options, to, language, progress
            )
        rows, screened = found.comparison.csv_rows(), found.comparison.screened
        call.emit(found.as_json(), rows, _blocks(found), screened=screened)


def _blocks(found: "ComparisonOutcome") -> "Blocks":
    from cnd_cli.publish.blocks import Heading, PathLine
    from cnd_cli.publish.documents.comparison import comparison_brief

    brief = comparison_brief(found.comparison)
    yield Heading(formula("{}, {}: {}", brief.kind.heading, brief.day, brief.subtitle))
    yield brief.summary
    yield from brief.sections
    yield Heading(brief.headline)
    yield from (PathLine(tr("Written:"), path) for path in found.written)
