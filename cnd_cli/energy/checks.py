"""What stops a study, all told at once, and what it goes on with but warns of."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from difflib import get_close_matches

from cnd_cli.core.calendar import DAY, WEEK, month_start
from cnd_cli.core.catalogue.market import CHAINS
from cnd_cli.core.catalogue.planning import SENDA_SCENARIO
from cnd_cli.core.catalogue.study import FLOWS, FUELS, MEAN_FLOWS, RESERVES, RIVERS
from cnd_cli.core.catalogue.weekly import MAINTENANCE, THERMAL_PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.names import fold, name_key
from cnd_cli.core.schema import Source
from cnd_cli.energy.chains import factor_mw_m3s, plants_below
from cnd_cli.energy.options import Inflows
from cnd_cli.energy.tables import StudyTables, in_service, months_without_mean
from cnd_cli.energy.wording import left_out
from cnd_cli.translation.messages import by_audience, formula, joined, month_text, tr, trn
from cnd_cli.translation.text import Text, quoted, unique

_LAST_FULL_WEEK = 52
_FROM_XM = tr("Add XM's files that give it, or fill in the template of `cnd init DIR --all`.")
_OR_BESIDE = tr("If that file is XM's, use a row of plantas_estudio.")


def check_tables(tables: StudyTables, data: Dataset, day: date, inflows: Inflows) -> None:
    """Raise one error with every problem. `data` still shows the rows from `day` on."""
    missing = unique((*_missing_tables(tables, inflows), *_no_start(tables, data, day)))
    checks = (_cascades, _plants_named, _thermal_plants, _mean_flows, _scenario, _car)
    wrong = unique((*tables.unreadable.values(), *(p for check in checks for p in check(tables))))
    if missing or wrong:
        problems = (*missing, *_without_rows(tables, data), *wrong)
        title = trn(
            "The study cannot run, for {n} reason:",
            "The study cannot run, for {n} reasons:",
            len(problems),
        )
        message = joined([title, *(formula("- {}", problem) for problem in problems)], "\n")
        raise (InputError if wrong else MissingDataError)(message)


def _missing_tables(tables: StudyTables, inflows: Inflows) -> Iterator[Text]:
    needed = (CHAINS, THERMAL_PLANTS, RESERVES, RIVERS, SENDA_SCENARIO)
    for extract in (*needed, *[FUELS] * bool(tables.thermal or THERMAL_PLANTS in tables.absent)):
        if extract in tables.absent:
            advice = (
                tr("`cnd init --only study` writes its template.")
                if extract in (FUELS, SENDA_SCENARIO)
                else _FROM_XM
            )
            yield joined([tr("There is no {table} table.", table=extract.name), advice])
    if inflows != Inflows.MEAN and not tables.flows and FLOWS not in tables.unreadable:
        yield tr(
            "There are no caudales before that date. Add the rivers' history, or give --inflows "
            "mean, which needs only caudales_medios."
        )
    if inflows == Inflows.MEAN and {FLOWS, MEAN_FLOWS} <= tables.absent:
        yield tr("There is neither caudales_medios nor caudales. Add one of them.")
    for extract, rows in ((CHAINS, tables.hydro), (RIVERS, tables.rivers)):
        if tables.is_read(extract) and not rows:
            yield tr("{table} has no rows. The study needs at least one.", table=extract.name)


def _without_rows(tables: StudyTables, data: Dataset) -> Iterator[Text]:
    """A system may lack either, so alone they only warn. Rows of other dates are told elsewhere."""
    if tables.is_read(RESERVES) and not tables.reserves and not data.first_day(RESERVES):
        yield tr("reservas has no rows, so the study has no stored water. Add the reservoirs.")
    first, last = tables.horizon.start_day + DAY, tables.horizon.days[-1]
    if tables.is_read(THERMAL_PLANTS) and not data.rows_for(THERMAL_PLANTS, first, last):
        yield tr(
            "[[termicas has no rows, so the|The]] study has no thermal generation.[[ Add the "
            "plants, and their fuels in combustibles.]]"
        )


def _no_start(tables: StudyTables, data: Dataset, day: date) -> Iterator[Text]:
    if tables.is_read(RESERVES) and not tables.reserves and (first := data.first_day(RESERVES)):
        yield tr(
            "reservas has no volumes before {day}; its first are of {first}. Add earlier ones, or "
            "give a later --date.",
            day=day,
            first=first,
        )


def _cascades(tables: StudyTables) -> Iterator[Text]:
    plants = {fold(plant.plant): plant for plant in tables.hydro}
    for plant in tables.hydro:
        for follow in (factor_mw_m3s, lambda each: list(plants_below(each, plants))):
            try:
                follow(plant)
            except InputError as error:
                yield error.text
        if plant.cen_mw is None:
            yield joined([_empty(plant.source, plant.plant, ["CEN_MW"]), _OR_BESIDE])


def _plants_named(tables: StudyTables) -> Iterator[Text]:
    if not tables.hydro:
        return
    plants = {name_key(plant.plant): plant.plant for plant in tables.hydro}
    named = [(row.source, row.river, row.plant) for row in tables.rivers]
    named += [(row.source, row.reservoir, row.plant) for row in tables.reserves]
    for source, name, plant in named:
        if name_key(plant) not in plants:
            yield _unknown(source, name, "Planta", plant, CHAINS.name, plants)


def _thermal_plants(tables: StudyTables) -> Iterator[Text]:
    fuels = {name_key(row.fuel): row.fuel for row in tables.fuels}
    first = tables.horizon.start_day + DAY
    for plant in tables.thermal:
        needed = {"Combustible": plant.fuel, "HeatRate_MBTU_MWh": plant.heat_rate_mbtu_mwh}
        if empty := [column for column, value in needed.items() if value is None]:
            yield joined([_empty(plant.source, plant.resource, empty), _OR_BESIDE])
        if plant.fuel is None or not tables.is_read(FUELS):
            continue
        prices = [row for row in tables.fuels if name_key(row.fuel) == name_key(plant.fuel)]
        if not prices:
            yield _unknown(
                plant.source, plant.resource, "Combustible", plant.fuel, FUELS.name, fuels
            )
            continue
        earliest = min(prices, key=lambda row: row.first_day)
        if first < earliest.first_day and in_service(plant, first, earliest.first_day - DAY):
            yield tr(
                "{source}: {fuel} has no price before {day}, and the study begins on {first}. Add "
                "an earlier row.",
                source=earliest.source,
                fuel=quoted(earliest.fuel),
                day=earliest.first_day,
                first=first,
            )


def _mean_flows(tables: StudyTables) -> Iterator[Text]:
    if {FLOWS, MEAN_FLOWS} & tables.unreadable.keys() or {FLOWS, MEAN_FLOWS} <= tables.absent:
        return
    # Sixty thousand rows a decade are scanned only where the means leave a month out.
    if any(months_without_mean(tables.rivers, tables.mean_flows)):
        for river, months in months_without_mean(tables.rivers, tables.mean_flows, tables.flows):
            yield tr(
                "{source}: {river} has no flow for the months {months}, in caudales_medios or in "
                "caudales. Add its means, or make the names agree.",
                source=river.source,
                river=quoted(river.river),
                months=joined(months, ", "),
            )


def _scenario(tables: StudyTables) -> Iterator[Text]:
    if not tables.is_read(SENDA_SCENARIO):
        return
    horizon = tables.horizon
    listed = {row.month for row in tables.scenario}
    if lacking := [month for month in horizon.reported_months if month not in listed]:
        covered = horizon.week_of(lacking[0])
        fewer = tr("Or give --weeks {weeks}.", weeks=covered) if covered > 0 else None
        problem = tr(
            "escenario lacks {months}, and the study runs to {last}. Add those months.",
            months=joined(map(month_text, lacking), ", "),
            last=horizon.last_reported_day,
        )
        yield joined([problem, fewer])
    for row in tables.scenario:
        needed = {"Demanda_GWh_dia": row.demand_gwh, "Otras_GWh_dia": row.other_gwh}
        empty = [column for column, value in needed.items() if value is None]
        if empty and row.month in horizon.reported_months:
            yield _empty(row.source, f"{row.month:%Y-%m}", empty)


def _weeks_without_car(tables: StudyTables, count: int) -> list[int]:
    """The ISO weeks that a CAR leaves out, among the study's first ones."""
    listed = {row.week for row in tables.car}
    weeks = {tables.horizon.sunday(n).isocalendar().week for n in range(count) if listed}
    return sorted(week for week in weeks if not {week, min(week, _LAST_FULL_WEEK)} & listed)


def _car(tables: StudyTables) -> Iterator[Text]:
    if lacking := _weeks_without_car(tables, tables.horizon.reported_weeks):
        yield tr(
            "{file}: the CAR lacks week {weeks}. Add the rows.",
            file=tables.car[0].source.file,
            weeks=joined(lacking, ", "),
        )


def _empty(source: Source, name: str, columns: Iterable[str]) -> Text:
    return tr(
        "{source}: fill in {columns} for {name}.",
        source=source,
        columns=joined(columns, tr(" and ")),
        name=quoted(name),
    )


def _unknown(
    source: Source, name: str, column: str, value: str, table: str, known: Mapping[str, str]
) -> Text:
    problem = tr(
        "{source}: {column} of {name} is {value}, which {table} does not list.",
        source=source,
        column=column,
        name=quoted(name),
        value=quoted(value),
        table=table,
    )
    near = get_close_matches(name_key(value), known, 1)
    if near:
        return joined([problem, tr("Did you mean {name}?", name=quoted(known[near[0]]))])
    return joined([problem, tr("Add it there, or make the names agree.")])


def table_warnings(tables: StudyTables, data: Dataset, day: date) -> Iterator[Text]:
    yield from _without_rows(tables, data)
    yield from _start_warnings(tables, data, day)
    yield from _left_empty(tables)
    yield from _unmatched_names(tables, data)
    if MAINTENANCE in tables.absent:
        yield tr(
            "There is no [[mantenimientos table|list of outages]], so the study has no maintenance."
        )
    if _weeks_without_car(tables, tables.horizon.reported_weeks + tables.horizon.tail_weeks):
        yield tr(
            "The CAR lacks some weeks [[of the tail|after the horizon]], which have no floor.[[ "
            "Add the whole year.]]"
        )
    fed = [*(row.plant for row in tables.rivers), *(p.downstream or "" for p in tables.hydro)]
    if dry := [p.plant for p in tables.hydro if name_key(p.plant) not in map(name_key, fed)]:
        yield tr(
            "No river[[ of rios]] and no plant upstream brings water to {names}.[[ Add its "
            "rivers.]]",
            names=joined(dry, ", "),
        )
    if any(plant.inferred for plant in tables.hydro):
        yield tr("The cascades[[ of cadenas]] are inferred, and the study takes them as they are.")
    first, last = tables.horizon.start_day + DAY, tables.horizon.days[-1]
    ends = [plant.last_day or last for plant in tables.thermal]
    if (
        data.rows_for(THERMAL_PLANTS, first, last)
        and (end := max(ends, default=first - DAY)) < last
    ):
        yield tr(
            "[[termicas lists no plant|No thermal plant is listed]] after {day}, so the study has "
            "no thermal generation from then on.[[ Check its column Hasta.]]",
            day=end,
        )


def _start_warnings(tables: StudyTables, data: Dataset, day: date) -> Iterator[Text]:
    start = tables.horizon.start_day
    if day - start > WEEK:
        yield tr(
            "The study starts from the volumes of {start}, the last [[in reservas|known]] before "
            "{day}.[[ Add later ones to start from today's level.]]",
            start=start,
            day=day,
        )
    earlier = data.tolerant()
    before = earlier.last_day(RESERVES, start - DAY)
    now = {name_key(row.reservoir) for row in tables.reserves}
    rows = earlier.on(RESERVES, before) if before else ()
    if gone := [row.reservoir for row in rows if name_key(row.reservoir) not in now]:
        yield tr(
            "[[reservas has|There is a volume for]] {names} on {before} but not on {start}, so "
            "the study leaves that storage out.[[ Add the rows if it is still in use.]]",
            names=joined(gone, ", "),
            before=before,
            start=start,
        )


def _left_empty(tables: StudyTables) -> Iterator[Text]:
    no_icp = [plant.plant for plant in tables.hydro if plant.icp_pct is None]
    no_icp += [plant.resource for plant in tables.thermal if plant.icp_pct is None]
    no_other = [plant.resource for plant in tables.thermal if plant.other_cop_kwh is None]
    icp = by_audience("ICP_pct", tr("The unavailability index (ICP)"))
    other = by_audience("Otros_COP_kWh", tr("The variable cost besides fuel"))
    for column, names in ((icp, no_icp), (other, no_other)):
        if names:
            yield tr(
                "{column} is [[empty|not given]] for {names}, and is taken as 0.",
                column=column,
                names=joined(dict.fromkeys(names), ", "),
            )
    reported = tables.horizon.reported_months
    whole = (row.month for row in tables.scenario if row.inflow_pct is row.inflows_gwh is None)
    if months := [month for month in whole if month_start(month) in reported]:
        yield tr(
            "[[escenario|The scenario]] gives no inflows for {months}, so they are the historical "
            "mean.",
            months=joined(map(month_text, months), ", "),
        )


def _unmatched_names(tables: StudyTables, data: Dataset) -> Iterator[Text]:
    first, last = tables.horizon.start_day + DAY, tables.horizon.days[-1]
    plants = [name for plant in tables.hydro for name in (plant.plant, plant.resource)]
    plants += [plant.resource for plant in data.rows_for(THERMAL_PLANTS, first, last)]
    outages = [row for row in tables.maintenance if first <= row.end.date()]
    pairs = (
        (MAINTENANCE.name, [row.resource for row in outages], "cadenas, termicas", plants),
        (
            "niveles",
            [row.reservoir for row in tables.levels],
            RESERVES.name,
            [row.reservoir for row in tables.reserves],
        ),
        (
            MEAN_FLOWS.name,
            [row.river for row in tables.mean_flows],
            RIVERS.name,
            [name for row in tables.rivers for name in (row.river, row.part_of) if name],
        ),
    )
    for table, names, others, known in pairs:
        keys = set(map(name_key, known))
        if unmatched := sorted({name for name in names if name_key(name) not in keys}):
            yield left_out(table, others, unmatched)
