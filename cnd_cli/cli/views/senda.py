"""The senda's calendar and proposal on a terminal."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.cli.screen import Screen
from cnd_cli.core.money import ZERO
from cnd_cli.senda import Season, SendaCalendar
from cnd_cli.translation.messages import Figure, joined, month_text, tr, trc
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.senda.proposal import ProposedDay, SendaProposal

# In English, the keys of the proposal's `assumptions`.
_INPUTS = (
    trc("senda input", "hydrology"),
    trc("senda input", "inflow_pct"),
    trc("senda input", "demand"),
    trc("senda input", "other"),
    trc("senda input", "losses"),
    trc("senda input", "availability"),
    trc("senda input", "floor"),
)


def draw_calendar(screen: Screen, found: SendaCalendar) -> None:
    def span(season: Season) -> Text:
        return tr(
            "{season}, {first} to {last}",
            season=season.label,
            first=season.first_day,
            last=season.last_day,
        )

    screen.line(tr("{day} is in {season}.", day=found.day, season=span(found.season)))
    screen.heading(tr("Next: {season}", season=span(found.next_season)))
    screen.table((trc("deadline", "By"), tr("Days left"), "Art.", tr("Step")), found.steps)


def _month_row(month: Text, rows: Sequence["ProposedDay"]) -> list[object]:
    flows = [
        (given.inflows_gwh, given.demand_gwh, row.balance.thermal_gwh, row.available_gwh)
        for row, given in ((row, row.balance.assumed) for row in rows)
    ]
    means = [sum(column, ZERO) / len(rows) for column in zip(*flows, strict=True)]
    levels = (rows[-1].path_pct, rows[-1].floor_pct)
    return [month, *(Figure(pct, 2) for pct in levels), *(Figure(gwh, 1) for gwh in means)]


def draw_proposal(screen: Screen, proposal: "SendaProposal", written: Sequence[Path]) -> None:
    start, days = proposal.start, proposal.days
    screen.heading(tr("Proposed senda, {first} to {last}", first=days[0].day, last=days[-1].day))
    screen.line(
        tr(
            "From {pct} % of {capacity} GWh on {day}. Levels at each month's end; GWh on its mean "
            "day.",
            pct=Figure(start.pct(start.volume_gwh), 2),
            capacity=Figure(start.capacity_gwh, 1),
            day=start.day,
        )
    )
    flows = (tr("Inflows"), tr("Demand"), tr("Thermal"), tr("Available"))
    screen.table(
        (tr("Month"), tr("Senda %"), tr("Floor %"), *flows),
        (_month_row(m, list(rows)) for m, rows in groupby(days, lambda row: month_text(row.day))),
    )
    screen.line(
        tr("Thermal generation: {thermal} GWh in all.", thermal=Figure(proposal.thermal_gwh, 1))
    )
    if proposal.shortfall_gwh:
        screen.line(
            tr("FLOOR NOT KEPT, by up to {gwh} GWh.", gwh=Figure(proposal.shortfall_gwh)),
            "bold red",
        )
    screen.line()
    screen.heading(tr("Assumptions"))
    names = {name.en: name for name in _INPUTS}
    for origin in proposal.origins:
        screen.line(joined([names[origin.column], origin.text], ": "))
    screen.line()
    for path in written:
        screen.line(tr("Wrote {path}", path=path))
