"""`cnd study`."""

from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    CaseOption,
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    ForceOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    case_in,
    open_call,
)
from cnd_cli.cli.commands.publish import LangOption
from cnd_cli.cli.language import named
from cnd_cli.cli.study_options import (
    InflowsOption,
    JobsOption,
    SeedOption,
    SeriesOption,
    WeeksOption,
    study_progress,
)
from cnd_cli.core.calendar import today
from cnd_cli.energy.options import StudyOptions

app = typer.Typer()


@app.command()
def study(
    data: DataArgument,
    day: DateOption = None,
    weeks: WeeksOption = None,
    series: SeriesOption = StudyOptions.series,
    seed: SeedOption = StudyOptions.seed,
    inflows: InflowsOption = StudyOptions.inflows,
    jobs: JobsOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "--out",
            metavar="DIR",
            help="A folder for a page with charts, a workbook, and every series as Parquet.",
        ),
    ] = None,
    force: ForceOption = False,
    lang: LangOption = None,
    case_files: CaseOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Simulate every reservoir and plant for 18 months, under uncertain inflows.

    It starts from the last volumes in reservas before --date, and finds the operation with the
    least expected cost. The national system takes about a minute.
    """
    from cnd_cli.operations import study as operation

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        options = StudyOptions(weeks, series, seed, inflows, jobs)
        to = call.output(output, force, data) if output else None
        language = named(lang) or call.settings.lang or "es"
        with study_progress() as progress:
            found = operation.study(
                call.open(data),
                call.rules,
                day or today(),
                options,
                to,
                language,
                progress,
                case_in(case_files),
            )
        rows, screened = found.report.csv_rows(), found.report.screened
        call.emit(found.as_json(), rows, found.blocks(), screened=screened)
