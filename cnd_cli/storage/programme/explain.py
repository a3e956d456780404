"""How a thermal table arose, down to its inputs."""

from cnd_cli.core.text import number
from cnd_cli.core.trace import Step
from cnd_cli.storage.programme.balance import BalanceDay
from cnd_cli.storage.programme.table import ThermalTable
from cnd_cli.storage.programme.tracked import TrackedDay, Tracking

_ANNEX = "CREG 209/2020, annex 3, section {}"


def _ends(table: ThermalTable) -> list[Step]:
    start, target = table.start, table.target
    capacity = Step(f"capacity = {number(start.capacity_gwh)} GWh", source=start.capacity_source)
    return [
        Step(f"volume on {start.day} = {number(start.volume_gwh)} GWh", source=start.volume_source),
        Step(
            f"target on {target.day} = {target.path_pct} % × {number(start.capacity_gwh)} = "
            f"{number(table.target_gwh)} GWh",
            [Step(f"senda = {target.path_pct} %", source=target.source), capacity],
        ),
    ]


def _day(row: BalanceDay, eve_gwh: str) -> Step:
    assumed = row.assumed
    overflow = f" − {number(row.overflow_gwh)} above capacity" if row.overflow_gwh else ""
    hydro = Step(
        f"hydro = {number(assumed.demand_gwh)} − {number(assumed.other_gwh)} − "
        f"{number(row.thermal_gwh)} = {number(row.hydro_gwh)}"
    )
    return Step(
        f"{row.day}: {eve_gwh} + {number(assumed.inflows_gwh)} − {number(assumed.losses_gwh)} − "
        f"{number(row.hydro_gwh)}{overflow} = {number(row.volume_gwh)}",
        [hydro],
    )


def explain_table(table: ThermalTable) -> Step:
    share = number(table.plan.share, 6)
    values = [
        Step(
            f"{row.day}: {share} × {number(row.bound_gwh)} = {number(row.thermal_gwh)} GWh, "
            f"of {number(row.available_gwh)} available"
        )
        for row in table.days
    ]
    eves = [table.start.volume_gwh, *(row.volume_gwh for row in table.balance[:-1])]
    balance = [_day(row, number(eve)) for row, eve in zip(table.balance, eves, strict=True)]
    origins = [Step(f"{origin.column}: {origin.text.en}") for origin in table.assumptions.origins]
    return Step(
        f"Generación Térmica Total, week of {table.monday} = {number(table.plan.total_gwh)} GWh",
        [
            Step(
                "each day = the least share that meets the target × its bound, rounded up", values
            ),
            *_ends(table),
            Step("volume = the day before's + inflows − losses − hydro", balance),
            Step(f"assumptions: {table.assumptions.basis.en}", origins, _ANNEX.format(2)),
        ],
        _ANNEX.format(3),
        table.sent.source if table.sent else None,
    )


def explain_tracking(tracking: Tracking) -> Step:
    table = tracking.table
    sent = table.sent
    how = f"as published on {sent.sent_on}" if sent else f"computed as of {table.day}"

    def day(row: TrackedDay) -> Step:
        steps = [
            Step(f"table = {number(row.original_gwh)} GWh, {how}", source=sent and sent.source)
        ]
        if row.adjustment:
            adjusted = f"adjusted to {number(row.programmed_gwh)} GWh on {row.adjustment.day}"
            steps.append(Step(adjusted, source=row.adjustment.source))
        if row.predispatch:
            label = f"pre-dispatch with storage = {number(row.predispatch.thermal_gwh)} GWh"
            steps.append(Step(label, source=row.predispatch.source))
        real = "not measured" if row.real_gwh is None else f"{number(row.real_gwh)} GWh"
        return Step(f"{row.day}: programmed {number(row.programmed_gwh)} GWh, real {real}", steps)

    title = f"Follow-up of the week of {table.monday}"
    return Step(title, [day(row) for row in tracking.days], _ANNEX.format(4))
