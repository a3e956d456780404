"""Article 5: `cnd senda calendar` and `cnd senda propose`."""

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
from cnd_cli.core.calendar import today

app = typer.Typer(no_args_is_help=True, help="The senda's calendar, and a proposal for it.")


# As senda.choices.HydrologyChoice, which is too slow to import for --help.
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
    from cnd_cli.cli.views.senda import draw_calendar
    from cnd_cli.senda import senda_calendar

    with open_call(output_format, rules_name, changes=changes) as call:
        found = senda_calendar(call.rules, day or today(), sent)
        call.emit(found.as_json(), found.csv_rows(), lambda screen: draw_calendar(screen, found))


@app.command()
def propose(
    data: DataArgument,
    day: Annotated[
        date | None,
        date_option("--date", "By default, today; or, if DATA is old, the day after its volumes."),
    ] = None,
    inflow_pct: Annotated[
        Decimal | None, amount_option("--inflow-pct", "Inflows, in % of the mean. By default 100.")
    ] = None,
    hydrology: Annotated[
        _Hydrology,
        typer.Option(help="The mean: AporEnerMediHist, or a series of XM's senda workbook."),
    ] = _Hydrology.HISTORICAL,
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
    first: Annotated[date | None, date_option("--from", "The first day of senda.csv.")] = None,
    last: Annotated[date | None, date_option("--to", "The last day of senda.csv.")] = None,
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
    output_format: FormatOption = Format.TABLE,
    rules_name: RulesOption = None,
    changes: SetOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
) -> None:
    """Propose a daily senda over 18 months, and write it with its assumptions.

    It uses the least and steadiest thermal generation that keeps the reservoir above a floor.
    This is a one-reservoir screening model, not XM's. An escenario.csv in DATA gives inflows
    and demand month by month; the options outrank it.
    """
    from cnd_cli.cli.views.senda import draw_proposal
    from cnd_cli.operations import senda
    from cnd_cli.senda.choices import Choices, HydrologyChoice

    with open_call(output_format, rules_name, decimal, date_order, changes=changes) as call:
        choices = Choices(
            HydrologyChoice(hydrology),
            *(inflow_pct, demand_gwh, growth_pct or Decimal(0), other_gwh),
            *(loss_pct, thermal_max_gwh, floor_pct),
        )
        to = call.output(output, force, data)
        found = senda.propose(call.open(data), call.rules, day, choices, first, last, to)
        call.emit(
            found.as_json(),
            found.rows,
            lambda screen: draw_proposal(screen, found.proposal, found.written),
        )
