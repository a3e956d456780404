"""The commands that compute."""

from collections.abc import Iterable
from decimal import Decimal
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.api import arguments
from cnd_cli.api.arguments import (
    Amount,
    AnyCase,
    AnyPath,
    Data,
    Day,
    Json,
    Names,
    RuleSet,
    plain,
    public,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.operations import cases, market, measures, programme, statute
from cnd_cli.operations.output import Output
from cnd_cli.operations.parameters import RulesInForce
from cnd_cli.publish.spreadsheets.table_file import plain_columns, table_writer
from cnd_cli.settings.cnd_yaml import LANGUAGES
from cnd_cli.settings.rule_sets import DEFAULT_RULES

if TYPE_CHECKING:
    import pandas

_DATE_COLUMNS = {
    "date",
    "period_end",
    "risk_period_start",
    "risk_period_ended",
    "hsin_from",
    "hsin_to",
}


@public
def evaluate(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    assume_confirmed: bool = False,
    explain: bool = False,
    case: AnyCase | None = None,
) -> Json:
    """The latest check on or before `day`. Raises MissingDataError if it has no condition."""
    data = arguments.data(data)
    compute = partial(
        statute.evaluate, day=arguments.day(day), assume_confirmed=assume_confirmed, explain=explain
    )
    result, report = cases.evaluation(arguments.case(case), data, arguments.rules(rules), compute)
    return plain(result, data, report)


@public
def replay(
    data: Data,
    first: Day = None,
    last: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    assume_confirmed: bool = False,
    output: AnyPath | None = None,
    case: AnyCase | None = None,
) -> "pandas.DataFrame":
    """A row for each check; `ne.level` is the column `ne_level`. Unknown values are missing.

    Warnings about the files, and the days that a default span leaves out, are in
    the frame's `attrs["warnings"]`.
    """
    import pandas

    data, start, end = (
        arguments.data(data),
        arguments.optional_day(first),
        arguments.optional_day(last),
    )
    if start and end and start > end:
        raise UsageError("first, {first}, is after last, {last}.", first=start, last=end)
    write = None if output is None else table_writer(arguments.path("output", output))
    compute = partial(statute.replay, first=start, last=end, assume_confirmed=assume_confirmed)
    result, report = cases.replay(arguments.case(case), data, arguments.rules(rules), compute)
    rows = list(report.marked_rows(result.rows()) if report else result.rows())
    if write:
        write(rows)
    frame = pandas.DataFrame(plain_columns(rows))
    for column in _DATE_COLUMNS & set(frame):
        frame[column] = pandas.to_datetime(frame[column])
    warnings = (*data.warnings, *(report.all_warnings if report else ()), *result.replay.left_out)
    frame.attrs["warnings"] = [text.en for text in warnings]
    return frame


@public
def outlook(
    data: Data,
    day: Day = None,
    weeks: int = 12,
    *,
    rules: RuleSet = DEFAULT_RULES,
    case: AnyCase | None = None,
) -> Json:
    """The odds of each of the next `weeks` Tuesday checks."""
    from cnd_cli.operations.outlook import outlook as forecast

    data = arguments.data(data)
    compute = partial(forecast, day=arguments.day(day), weeks=weeks)
    result, report = cases.outlook(arguments.case(case), data, arguments.rules(rules), compute)
    return plain(result, data, report)


@public
def rules(day: Day = None, *, rules: RuleSet = DEFAULT_RULES, name: str | None = None) -> Json:
    """The legal values and readings in force on `day`, with their sources. `name` picks some."""
    return plain(RulesInForce(arguments.rules(rules), arguments.day(day), name))


def _output(data: Dataset, output: AnyPath | None, force: bool) -> Output | None:
    folder, options = arguments.origin(data)
    path = arguments.optional_path("output", output)
    return Output(path, force, folder, options.decimal) if path else None


@public
def assumptions(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    output: AnyPath | None = None,
    force: bool = False,
    archive: AnyPath | None = None,
) -> Json:
    """The assumptions proposed for the week after `day`'s. Only `output` writes a file."""
    data = arguments.data(data)
    to = _output(data, output, force)
    sent = arguments.optional_path("archive", archive)
    return plain(
        programme.assumptions(data, arguments.rules(rules), arguments.day(day), to, sent), data
    )


@public
def thermal(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    explain: bool = False,
    archive: AnyPath | None = None,
    case: AnyCase | None = None,
) -> Json:
    """The thermal table for the week after `day`'s. What `archive` says was sent binds it."""
    data, sent = arguments.data(data), arguments.optional_path("archive", archive)
    on = arguments.day(day)
    compute = partial(programme.thermal, day=on, explain=explain, archive=sent)
    result, report = cases.table(arguments.case(case), data, arguments.rules(rules), on, compute)
    return plain(result, data, report)


thermal_table = thermal


@public
def track(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    explain: bool = False,
    archive: AnyPath | None = None,
) -> Json:
    """Programmed and real thermal generation, day by day, in the week so far."""
    data, sent = arguments.data(data), arguments.optional_path("archive", archive)
    return plain(
        programme.track(data, arguments.rules(rules), arguments.day(day), explain, sent), data
    )


@public
def study(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    weeks: int | None = None,
    series: int = StudyOptions.series,
    seed: int = StudyOptions.seed,
    inflows: str = "synthetic",
    jobs: int | None = None,
    output: AnyPath | None = None,
    force: bool = False,
    lang: str = "es",
    case: AnyCase | None = None,
) -> Json:
    """The energy study. Only `output`, a folder, writes files; `lang` is their language."""
    from cnd_cli.operations import study

    options = StudyOptions(weeks, series, seed, arguments.choice("inflows", inflows, Inflows), jobs)
    data, language = arguments.data(data), arguments.choice("lang", lang, LANGUAGES)
    to = _output(data, output, force)
    return plain(
        study.study(
            data,
            arguments.rules(rules),
            arguments.day(day),
            options,
            to,
            language,
            case=arguments.case(case),
        ),
        data,
    )


@public
def compare(
    data: Data,
    day: Day = None,
    cases: AnyCase | Iterable[AnyCase] = (),
    *,
    rules: RuleSet = DEFAULT_RULES,
    weeks: int | None = None,
    series: int = StudyOptions.series,
    seed: int = StudyOptions.seed,
    inflows: str = "synthetic",
    jobs: int | None = None,
    output: AnyPath | None = None,
    force: bool = False,
    lang: str = "es",
) -> Json:
    """The energy study of `data`, and of each case on the same random numbers."""
    from cnd_cli.operations import compare

    options = StudyOptions(weeks, series, seed, arguments.choice("inflows", inflows, Inflows), jobs)
    data, language = arguments.data(data), arguments.choice("lang", lang, LANGUAGES)
    on, listed, to = arguments.day(day), arguments.cases(cases), _output(data, output, force)
    return plain(
        compare.compare(data, arguments.rules(rules), on, listed, options, to, language), data
    )


@public
def senda_calendar(day: Day = None, *, rules: RuleSet = DEFAULT_RULES, sent: Day = None) -> Json:
    """The season of `day`, and article 5's deadlines for the next one."""
    from cnd_cli import senda

    return plain(
        senda.senda_calendar(
            arguments.rules(rules), arguments.day(day), arguments.optional_day(sent)
        )
    )


class _Unstated(str):
    """A default that can be told from the same word given on purpose."""


# Only a hydrology that is asked for outranks the GWh of escenario.
_HISTORICAL = _Unstated("historical")


@public
def senda_propose(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    hydrology: str = _HISTORICAL,
    inflow_pct: Amount | None = None,
    demand_gwh: Amount | None = None,
    demand_growth_pct: Amount | None = None,
    other_gwh: Amount | None = None,
    loss_pct: Amount | None = None,
    thermal_max_gwh: Amount | None = None,
    floor_pct: Amount | None = None,
    first: Day = None,
    last: Day = None,
    output: AnyPath | None = None,
    force: bool = False,
    model: str | None = None,
    weeks: int | None = None,
    series: int | None = None,
    seed: int | None = None,
    inflows: str | None = None,
    jobs: int | None = None,
    source: Names = (),
    lang: str | None = None,
    issuer: str | None = None,
) -> Json:
    """A daily senda over 18 months. Only `output` writes files, from `first` to `last`."""
    from cnd_cli.operations import publishing, senda
    from cnd_cli.senda.choices import Choices, HydrologyChoice, SendaModel

    named = arguments.choice("hydrology", hydrology, HydrologyChoice)
    choices = Choices(
        None if hydrology is _HISTORICAL else named,
        arguments.optional_amount("inflow_pct", inflow_pct),
        arguments.optional_amount("demand_gwh", demand_gwh),
        arguments.optional_amount("demand_growth_pct", demand_growth_pct) or Decimal(0),
        arguments.optional_amount("other_gwh", other_gwh),
        arguments.optional_amount("loss_pct", loss_pct),
        arguments.optional_amount("thermal_max_gwh", thermal_max_gwh),
        arguments.optional_amount("floor_pct", floor_pct),
    )
    data, (on, start, end) = arguments.data(data), map(arguments.optional_day, (day, first, last))
    to = _output(data, output, force)
    kind = None if inflows is None else arguments.choice("inflows", inflows, Inflows)
    language = None if lang is None else arguments.choice("lang", lang, LANGUAGES)
    found = senda.propose(
        *(data, arguments.rules(rules), on, choices, start, end, to),
        model=None if model is None else arguments.choice("model", model, SendaModel),
        study_options=senda.study_options(weeks, series, seed, kind, jobs),
        style=publishing.options(language, issuer).style(),
        sources=senda.cited_sources([source] if isinstance(source, str) else source or ()),
    )
    return plain(found, data)


@public
def senda_verify(proposal: AnyPath, *, jobs: int | None = None) -> Json:
    """A written proposal against what its kept inputs give. A sound one has `ok` true."""
    from cnd_cli.operations.senda_verify import verify_proposal

    return plain(verify_proposal(arguments.path("proposal", proposal), jobs))


@public
def dispatch(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    what_if: Names = (),
    seed: int = 0,
) -> Json:
    """The ideal pre-dispatch of `day`, under the measures in force and those in `what_if`."""
    data, asked = arguments.data(data), arguments.names("what_if", what_if)
    return plain(
        market.dispatch(data, arguments.rules(rules), arguments.day(day), asked, seed), data
    )


@public
def storage(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    thermal_gwh: Amount | None = None,
    what_if: Names = (),
    seed: int = 0,
    explain: bool = False,
    archive: AnyPath | None = None,
    case: AnyCase | None = None,
) -> Json:
    """The Cantidad Máxima a Embalsar for `day`, and each resource's share."""
    data, sent = arguments.data(data), arguments.optional_path("archive", archive)
    on, total = arguments.day(day), arguments.optional_amount("thermal_gwh", thermal_gwh)
    asked = arguments.names("what_if", what_if)
    result, report = cases.order(
        arguments.case(case),
        data,
        arguments.rules(rules),
        on,
        lambda view, under: market.storage(view, under, on, total, asked, seed, explain, sent),
    )
    return plain(result, data, report)


@public
def eve(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    what_if: Names = (),
    seed: int = 0,
    explain: bool = False,
    archive: AnyPath | None = None,
) -> Json:
    """The ledger of energy sold and stored before `day`; by default, all that the data covers."""
    data, sent = arguments.data(data), arguments.optional_path("archive", archive)
    on, asked = arguments.optional_day(day), arguments.names("what_if", what_if)
    return plain(market.eve(data, arguments.rules(rules), on, asked, seed, explain, sent), data)


@public
def gas_rationing(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    what_if: bool = False,
    version: int | None = None,
    seed: int = 0,
    explain: bool = False,
) -> Json:
    """A day under the gas rationing rules. `version` is their year, 2024 or 2025."""
    data, on = arguments.data(data), arguments.day(day)
    result = measures.gas_rationing(
        data, arguments.rules(rules), on, what_if, version, seed, explain
    )
    return plain(result, data)


@public
def spot_cap(
    data: Data,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    week: bool = False,
    what_if: bool = False,
    seed: int = 0,
    explain: bool = False,
) -> Json:
    """A day under the spot price cap of DRAFT CREG 701 028/2023, or with `week` its report."""
    data, on = arguments.data(data), arguments.day(day)
    result = measures.spot_cap(data, arguments.rules(rules), on, week, what_if, seed, explain)
    return plain(result, data)


@public
def menu(
    data: Data | None = None,
    day: Day = None,
    *,
    lower_cop_kwh: Amount,
    trm: Amount,
    rules: RuleSet = DEFAULT_RULES,
    charge_usd_mwh: Amount | None = None,
    scarcity_cop_kwh: Amount | None = None,
    period: str | None = None,
    accepted_on: Day = None,
    oef: AnyPath | None = None,
    in_force: Day = None,
    short_notice: Day = None,
    long_notice: Day = None,
    decimal: str | None = None,
    date_order: str | None = None,
    explain: bool = False,
) -> Json:
    """The transition menu of DRAFT CREG 701 118/2026.

    For one assignment, give `charge_usd_mwh` and `scarcity_cop_kwh`. For many, give `data`, which
    may also be one file of them. `decimal` and `date_order` are for the files that are read here.
    """
    from cnd_cli.operations import menu

    source: Dataset | Path | None
    if data is None or isinstance(data, Dataset):
        source = data
    elif isinstance(data, str | PathLike) and arguments.path("data", data).is_file():
        source = Path(data)
    else:
        source = arguments.load(data, decimal=decimal, date_order=date_order)
    result = menu.menu(
        source,
        arguments.rules(rules),
        arguments.day(day),
        menu.SingleAssignment(
            arguments.optional_amount("charge_usd_mwh", charge_usd_mwh),
            arguments.optional_amount("scarcity_cop_kwh", scarcity_cop_kwh),
            period,
            arguments.optional_day(accepted_on),
        ),
        lower_cop_kwh=arguments.amount("lower_cop_kwh", lower_cop_kwh),
        trm=arguments.amount("trm", trm),
        oef=arguments.optional_path("oef", oef),
        in_force=arguments.optional_day(in_force),
        short_notice=arguments.optional_day(short_notice),
        long_notice=arguments.optional_day(long_notice),
        read_options=arguments.read_options(decimal, date_order),
        explain=explain,
    )
    return plain(result, source if isinstance(source, Dataset) else None)
