"""Article 5: `cnd senda calendar`, `propose` and `verify`."""

from datetime import date
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cnd_cli.cli.call import (
    DataArgument,
    DateOption,
    DateOrderOption,
    DecimalOption,
    ForceOption,
    Format,
    FormatOption,
    RulesOption,
    SetOption,
    amount_option,
    date_option,
    open_call,
)
from cnd_cli.cli.commands.publish import IssuerOption, LangOption
from cnd_cli.cli.language import named
from cnd_cli.cli.study_options import JobsOption, WeeksOption, study_progress
from cnd_cli.core.calendar import today
from cnd_cli.energy.options import Inflows

app = typer.Typer(no_args_is_help=True, help="The senda's calendar, and a proposal for it.")


# As those of senda.choices, which is too slow to import for --help.
class _Model(StrEnum):
    STUDY = "study"
    BALANCE = "balance"


class _Hydrology(StrEnum):
    HISTORICAL = "historical"
    STUDY_MIN = "study-min"
    STUDY_MEAN = "study-mean"
    STUDY_MAX = "study-max"


@app.command()
def calendar(
    day: DateOption = None,
    sent: Annotated[
        date | None,
        date_option("--sent", "When the proposals were sent. By default, on their last day."),
    ] = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
) -> None:
    """Show a date's season, and article 5's deadlines for the next one."""
    from cnd_cli.cli.views.senda import calendar_blocks
    from cnd_cli.senda import senda_calendar

    with open_call(output_format, rules_name, changes=changes) as call:
        found = senda_calendar(call.rules, day or today(), sent)
        call.emit(found.as_json(), found.csv_rows(), calendar_blocks(found))


@app.command()
def propose(
    data: DataArgument,
    day: Annotated[
        date | None,
        date_option("--date", "By default, today; or, if DATA is old, the day after its volumes."),
    ] = None,
    model: Annotated[
        _Model | None,
        typer.Option(help="By default, the energy study if DATA has its tables, or else balance."),
    ] = None,
    inflow_pct: Annotated[
        Decimal | None, amount_option("--inflow-pct", "Inflows, in % of the mean. By default 100.")
    ] = None,
    hydrology: Annotated[
        _Hydrology | None,
        typer.Option(
            help="The mean: the historical one, or a series of XM's senda workbook. By default, "
            "the GWh of escenario, or else historical."
        ),
    ] = None,
    demand_gwh: Annotated[
        Decimal | None, amount_option("--demand-gwh", "A day's demand. By default, the recent one.")
    ] = None,
    growth_pct: Annotated[
        Decimal | None, amount_option("--demand-growth-pct", "Yearly growth of that demand.")
    ] = None,
    other_gwh: Annotated[
        Decimal | None, amount_option("--other-gwh", "A day's generation, not hydro or thermal.")
    ] = None,
    loss_pct: Annotated[
        Decimal | None, amount_option("--loss-pct", "Inflows lost, in %. By default, as measured.")
    ] = None,
    thermal_max_gwh: Annotated[
        Decimal | None, amount_option("--thermal-max-gwh", "A day's thermal availability.")
    ] = None,
    floor_pct: Annotated[
        Decimal | None, amount_option("--floor-pct", "A flat floor. By default, the CAR in DATA.")
    ] = None,
    weeks: WeeksOption = None,
    series: Annotated[
        int | None, typer.Option(metavar="N", help="The study's series of inflows. By default 100.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The study's random seed. By default 0.")
    ] = None,
    inflows: Annotated[
        Inflows | None, typer.Option(help="The study's inflows. By default synthetic.")
    ] = None,
    jobs: JobsOption = None,
    first: Annotated[
        date | None, date_option("--from", "The first day of senda.csv and of the document.")
    ] = None,
    last: Annotated[
        date | None, date_option("--to", "The last day of senda.csv and of the document.")
    ] = None,
    source: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SUBJECT=TEXT",
            help="The source that the document cites for an assumption, as in "
            "'demand=UPME, July 2025'. Repeat it for others.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "--out",
            metavar="PATH",
            help="A folder, or the senda's .csv or .xlsx. By default senda-propuesta-DATE here; "
            "with --format json or csv, no files.",
        ),
    ] = None,
    force: ForceOption = False,
    lang: LangOption = None,
    issuer: IssuerOption = None,
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Propose a daily senda over 18 months, and write it with its support document.

    With the energy study's tables in DATA, the senda is the study's mean level, which takes about
    a minute. Otherwise a one-reservoir balance keeps a floor with the least thermal generation.
    Neither is XM's model. An escenario.csv in DATA gives inflows and demand month by month; the
    options outrank it.
    """
    from cnd_cli.cli.views.senda import proposal_blocks
    from cnd_cli.operations import publishing, senda
    from cnd_cli.senda.choices import Choices, HydrologyChoice, SendaModel

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        choices = Choices(
            HydrologyChoice(hydrology) if hydrology else None,
            *(inflow_pct, demand_gwh, growth_pct or Decimal(0), other_gwh),
            *(loss_pct, thermal_max_gwh, floor_pct),
        )
        to = call.output(output, force, data)
        with study_progress() as progress:
            found = senda.propose(
                *(call.open(data), call.rules, day, choices, first, last, to),
                model=SendaModel(model) if model else None,
                study_options=senda.study_options(weeks, series, seed, inflows, jobs),
                style=publishing.options(named(lang), issuer, settings=call.settings).style(),
                sources=senda.cited_sources(source or ()),
                progress=progress,
            )
        call.emit(found.as_json(), found.rows, proposal_blocks(found), screened=found.screened)


@app.command()
def verify(
    proposal: Annotated[
        Path,
        typer.Argument(metavar="PROPOSAL", help="A proposal's folder, or its _registro.zip."),
    ],
    jobs: JobsOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Compute a proposal again from the inputs, rules and seed that it kept.

    It needs no DATA. It exits 3 if the senda differs, or if one of its files has changed.
    """
    from cnd_cli.cli.views.senda import verification_blocks
    from cnd_cli.operations.senda_verify import verify_proposal

    with open_call(output_format) as call:
        with study_progress() as progress:
            found = verify_proposal(proposal, jobs, progress)
        call.emit(found.as_json(), found.csv_rows(), verification_blocks(found))
        if not found.agrees:
            raise found.failure()
