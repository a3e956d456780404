"""How a thermal table arose, down to its inputs."""

from decimal import Decimal

from cnd_cli.core.trace import Step
from cnd_cli.programme.balance import BalanceDay
from cnd_cli.programme.table import ThermalTable
from cnd_cli.programme.tracking_result import TrackedDay, Tracking
from cnd_cli.translation.messages import Figure, formula, joined, tr
from cnd_cli.translation.text import Text


def _annex(section: int) -> Text:
    return tr("CREG 209/2020, annex 3, section {n}", n=section)


def _ends(table: ThermalTable) -> list[Step]:
    start, target = table.start, table.target
    capacity, path = Figure(start.capacity_gwh), target.path_pct
    volume = tr("volume on {day} = {volume} GWh", day=start.day, volume=Figure(start.volume_gwh))
    goal = tr(
        "target on {day} = {path} % × {capacity} = {target} GWh",
        day=target.day,
        path=path,
        capacity=capacity,
        target=Figure(table.target_gwh),
    )
    terms = [
        Step(tr("senda = {path} %", path=path), source=target.source),
        Step(tr("capacity = {capacity} GWh", capacity=capacity), source=start.capacity_source),
    ]
    return [Step(volume, source=start.volume_source), Step(goal, terms)]


def _day(row: BalanceDay, eve_gwh: Decimal) -> Step:
    assumed = row.assumed
    overflow = tr(" − {overflow} above capacity", overflow=Figure(row.overflow_gwh))
    hydro = tr(
        "hydro = {demand} − {other} − {thermal} = {hydro}",
        demand=Figure(assumed.demand_gwh),
        other=Figure(assumed.other_gwh),
        thermal=Figure(row.thermal_gwh),
        hydro=Figure(row.hydro_gwh),
    )
    terms = map(Figure, (eve_gwh, assumed.inflows_gwh, assumed.losses_gwh, row.hydro_gwh))
    spilt, volume = overflow if row.overflow_gwh else "", Figure(row.volume_gwh)
    label = formula("{}: {} + {} − {} − {}{} = {}", row.day, *terms, spilt, volume)
    return Step(label, [Step(hydro)])


def explain_table(table: ThermalTable) -> Step:
    values = [
        Step(
            tr(
                "{day}: {share} × {bound} = {thermal} GWh, of {available} available",
                day=row.day,
                share=Figure(table.plan.share, 6),
                bound=Figure(row.bound_gwh),
                thermal=Figure(row.thermal_gwh),
                available=Figure(row.available_gwh),
            )
        )
        for row in table.days
    ]
    eves = [table.start.volume_gwh, *(row.volume_gwh for row in table.balance[:-1])]
    balance = [_day(row, eve) for row, eve in zip(table.balance, eves, strict=True)]
    origins = [Step(joined(origin, ": ")) for origin in table.assumptions.origins]
    return Step(
        tr(
            "Generación Térmica Total, week of {monday} = {gwh} GWh",
            monday=table.monday,
            gwh=Figure(table.plan.total_gwh),
        ),
        [
            Step(
                tr("each day = the least share that meets the target × its bound, rounded up"),
                values,
            ),
            *_ends(table),
            Step(tr("volume = the day before's + inflows − losses − hydro"), balance),
            Step(tr("assumptions: {basis}", basis=table.assumptions.basis), origins, _annex(2)),
        ],
        _annex(3),
        table.sent.source if table.sent else None,
    )


def table_value(table: ThermalTable, gwh: Decimal) -> Step:
    """A day's value before any adjustment, and where its table came from."""
    if sent := table.sent:
        return Step(
            tr("table = {gwh} GWh, as published on {day}", gwh=Figure(gwh), day=sent.sent_on),
            source=sent.source,
        )
    return Step(tr("table = {gwh} GWh, computed as of {day}", gwh=Figure(gwh), day=table.day))


def explain_tracking(tracking: Tracking) -> Step:
    table = tracking.table

    def day(row: TrackedDay) -> Step:
        steps = [table_value(table, row.original_gwh)]
        if row.adjustment:
            adjusted = tr(
                "adjusted to {gwh} GWh on {day}",
                gwh=Figure(row.programmed_gwh),
                day=row.adjustment.day,
            )
            steps.append(Step(adjusted, source=row.adjustment.source))
        if row.predispatch:
            label = tr(
                "pre-dispatch with storage = {gwh} GWh", gwh=Figure(row.predispatch.thermal_gwh)
            )
            steps.append(Step(label, source=row.predispatch.source))
        real = tr("not measured") if row.real_gwh is None else joined([Figure(row.real_gwh), "GWh"])
        return Step(
            tr(
                "{day}: programmed {gwh} GWh, real {real}",
                day=row.day,
                gwh=Figure(row.programmed_gwh),
                real=real,
            ),
            steps,
        )

    title = tr("Follow-up of the week of {monday}", monday=table.monday)
    return Step(title, [day(row) for row in tracking.days], _annex(4))
