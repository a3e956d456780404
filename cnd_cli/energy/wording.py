"""What a study says of itself: its assumptions with their sources, and how it stopped."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from cnd_cli.core.catalogue.study import FLOWS, RIVERS
from cnd_cli.core.rules import Rules
from cnd_cli.core.titles import table_name
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.energy.result import Convergence, StudyAssumption, StudyWeek
from cnd_cli.energy.rivers import InflowRecord
from cnd_cli.energy.sddp import StoppingTest
from cnd_cli.energy.tables import StudyTables
from cnd_cli.translation.messages import Figure, formula, joined, runs_text, tr
from cnd_cli.translation.text import Text, day_runs

EXACT = tr("The inflows are known, so this is the exact optimum of one linear programme.")
_OURS = tr("A choice of this model")
_FEW_YEARS = 5


def how_it_stopped(policy: Convergence, test: StoppingTest) -> Text:
    allowed = Figure(100 * test.rise, 2, "%")
    if policy.converged:
        stopped = tr(
            "The policy converged after {iterations} iterations: its lower bound rose {rise} in "
            "the last {window}, and the test allows {allowed}.",
            iterations=policy.iterations,
            rise=Figure(policy.rise_pct, 2, "%"),
            window=test.window,
            allowed=allowed,
        )
    else:
        stopped = tr(
            "The policy has not converged: it stopped at the limit of {iterations} iterations, "
            "before it passed its stopping test. Levels and costs may still change.[[ Raise "
            "study.max_iterations.]]",
            iterations=policy.iterations,
        )
    if policy.gap_pct is None:
        return stopped
    room = tr(
        "The bound is {gap} under the simulated cost, which is more than the series' noise "
        "explains. A better policy could save at most that, and may have other levels.[[ To seek "
        "it, lower study.stop_rise_pct.]]",
        gap=Figure(policy.gap_pct, 0, "%"),
    )
    return joined([stopped, room])


def result_warnings(policy: Convergence, weeks: Sequence[StudyWeek]) -> Iterator[Text]:
    if not policy.converged:
        yield policy.text
    if short := [week.last_day for week in weeks if not week.can_be_served]:
        yield tr(
            "From the Sundays of {days}, not even full reservoirs serve the driest series above "
            "their minimum levels to the end of the summer. The necessary level is given as 100 %.",
            days=runs_text(day_runs(short, 7)),
        )


def record_warnings(record: InflowRecord, inflows: Inflows) -> Iterator[Text]:
    if inflows == Inflows.MEAN:
        return
    if (years := record.is_recorded.sum() / 365) < _FEW_YEARS:
        yield tr(
            "[[caudales|The rivers' history]] holds only {years} years, which may have no "
            "drought. The bands, the odds and the necessary level may be too mild.",
            years=Figure(float(years), 1),
        )
    if record.unused:
        yield left_out(FLOWS.name, RIVERS.name, record.unused)


def left_out(table: str, others: str, names: Iterable[str]) -> Text:
    return tr(
        "The study leaves out these names of {table}, which [[are not in {others}|match nothing "
        "that it models]]: {names}.[[ Make the names agree if they belong.]]",
        table=table_name(table),
        others=others,
        names=joined(names, ", "),
    )


def _files(*tables: Sequence[Any]) -> Text:
    """The files that these rows came from."""
    files = {row.source.file for rows in tables for row in rows}
    return joined(sorted(filter(None, files)), ", ") if any(files) else _OURS


def assumptions(
    tables: StudyTables,
    record: InflowRecord,
    rules: Rules,
    day: date,
    options: StudyOptions,
    series: Sequence[int],
) -> Iterator[StudyAssumption]:
    """Those of article 5's paragraph 1, then what is not modelled, then each `study.*` value."""
    for each in (
        *_hydrology(tables, record, options, series),
        *_system(tables),
        *_method(tables, rules, day),
    ):
        yield StudyAssumption(*each)
    for name, parameter in rules.parameters.items():
        if name.startswith("study."):
            value = joined([parameter.on(day), parameter.unit and parameter.unit_text])
            yield StudyAssumption(name, value, parameter.cited)


def _hydrology(
    tables: StudyTables, record: InflowRecord, options: StudyOptions, series: Sequence[int]
) -> Iterator[tuple[str, Text, Text]]:
    kinds = {
        Inflows.MEAN: tr(
            "One series, the scenario's mean, which is known in advance. It shows no risk."
        ),
        Inflows.SYNTHETIC: tr(
            "{count} synthetic series from seed {seed}, whose mean is the scenario's. To run the "
            "same policy through each recorded year, give --inflows history.",
            count=len(series),
            seed=options.seed,
        ),
        Inflows.HISTORY: tr(
            "The policy made for the scenario, run through the recorded inflows as they came, "
            "starting in each of {years}. Other years lack some of the weeks.",
            years=joined(series, ", "),
        ),
    }
    yield "hydrology", kinds[options.inflows], _files(tables.scenario, tables.mean_flows)
    if options.inflows == Inflows.MEAN:
        return
    recorded = np.flatnonzero(record.is_recorded).tolist()
    fitted = tr(
        "The spread and persistence of inflows are those of {count:,} recorded days, from {first} "
        "to {last}.",
        count=len(recorded),
        first=record.first_day + timedelta(recorded[0]),
        last=record.first_day + timedelta(recorded[-1]),
    )
    filled = tr(
        "Where a river has no figure, it is as far from its mean as the others are from theirs.[[ "
        "That is so on this share of the days: {rivers}.]]",
        rivers=joined(
            (
                formula("{} {}", river, Figure(100 * share, 1, "%"))
                for river, share in sorted(record.filled.items(), key=lambda item: -item[1])
            ),
            "; ",
        ),
    )
    yield "history", joined([fitted, filled if record.filled else None]), _files(tables.flows)


def _system(tables: StudyTables) -> Iterator[tuple[str, Text, Text]]:
    demand = tr(
        "Each month's demand less other generation, spread evenly over its days. Its peak hours "
        "are not modelled."
    )
    yield "demand", demand, _files(tables.scenario)
    start = tr(
        "{volume} stored on {day}, of {capacity}. The reservoirs of one plant are taken as one.",
        volume=Figure(sum(row.volume_gwh for row in tables.reserves), 1, "GWh"),
        day=tables.horizon.start_day,
        capacity=Figure(sum(row.capacity_gwh for row in tables.reserves), 1, "GWh"),
    )
    yield "start", start, _files(tables.reserves)
    hydro = tr(
        "Hydro plants: {count}, with {capacity}. Each has one conversion factor, whatever its "
        "level, and its water reaches the next plant in the same week.",
        count=len(tables.hydro),
        capacity=Figure(sum(plant.cen_mw or 0 for plant in tables.hydro), 0, "MW"),
    )
    yield "hydro", hydro, _files(tables.hydro, tables.rivers)
    thermal = tr(
        "Thermal plants: {count}. A kWh costs its fuel's price times the heat rate, plus other "
        "costs. The plants of one fuel share its limit, if it has one.",
        count=len({plant.resource for plant in tables.thermal}),
    )
    yield "thermal", thermal, _files(tables.thermal, tables.fuels)
    outages = tr(
        "A plant gives at most (CEN − maintenance) × (1 − ICP). Outages listed: {count}.",
        count=len(tables.maintenance),
    )
    yield "availability", outages, _files(tables.maintenance, tables.hydro, tables.thermal)
    levels = tr(
        "Maximum levels are hard. Each Sunday under a minimum or an alert level pays a penalty. "
        "Where one of those is above the maximum, the maximum stands for it."
    )
    none = tr("There is no niveles table, so each reservoir may go from empty to full.")
    yield "levels", levels if tables.levels else none, _files(tables.levels)
    car = tr("Each Sunday under the CAR of its ISO week pays a penalty.")
    yield "car", car if tables.car else tr("There is no CAR."), _files(tables.car)
    network = tr(
        "The transmission network is not modelled. All that stands for the generation that it "
        "forces is Minimo_MW in termicas, which comes to {minimum}.",
        minimum=Figure(sum({p.resource: p.min_mw or 0 for p in tables.thermal}.values()), 0, "MW"),
    )
    yield "network", network, _OURS


def _method(tables: StudyTables, rules: Rules, day: date) -> Iterator[tuple[str, Text, Text]]:
    horizon = tables.horizon
    tail = tr(
        "{weeks} more weeks are solved and not reported, so that the water left on {last} has a "
        "value. Where escenario ends, they repeat its last twelve months. After them, water is "
        "worth nothing.",
        weeks=horizon.tail_weeks,
        last=horizon.last_reported_day,
    )
    no_tail = tr(
        "Water left on {last} is worth nothing, so the study uses up the reservoirs by then.",
        last=horizon.last_reported_day,
    )
    cited = rules.parameters["study.tail_weeks"].cited
    yield "horizon_end", tail if horizon.tail_weeks else no_tail, cited
    feasible = tr(
        "No input makes the study infeasible. Demand that cannot be met is a deficit at {cost}, "
        "any water can be spilled, and the lower levels are penalties.",
        cost=Figure(rules.decimal("study.deficit_cop_kwh", day), 2, "COP/kWh"),
    )
    yield "feasibility", feasible, rules.parameters["study.deficit_cop_kwh"].cited
    necessary = tr(
        "The necessary level is the least from which the driest series can be served to the end "
        "of the next summer, with all the thermal generation possible and no reservoir under its "
        "minimum. It takes the water to be in the reservoirs where it serves best."
    )
    yield "necessary", necessary, tr("Our reading of CREG 209/2020 art. 1")
