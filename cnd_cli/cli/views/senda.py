"""The senda's calendar and proposal, on a terminal and as files."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.cli.screen import Screen
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.messages import Figure, joined, tr, trc
from cnd_cli.core.money import ZERO
from cnd_cli.core.options import DecimalMark
from cnd_cli.core.serial import json_text
from cnd_cli.core.text import Text
from cnd_cli.publish.editable import Rows, is_inside, refuse_to_replace, table_bytes
from cnd_cli.storage.senda import Season, SendaCalendar

if TYPE_CHECKING:
    from cnd_cli.storage.senda.proposal import ProposedDay, SendaProposal

# In English, the keys of the proposal's `assumptions`.
_INPUTS = {
    name.en: name
    for name in (
        trc("senda input", "hydrology"),
        trc("senda input", "inflow_pct"),
        trc("senda input", "demand"),
        trc("senda input", "other"),
        trc("senda input", "losses"),
        trc("senda input", "availability"),
        trc("senda input", "floor"),
    )
}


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


def _refuse_collision(path: Path, rows: Rows, folder: Path, data: Dataset) -> None:
    """Two sendas for one day would stop every other command."""
    for row in data.between(SENDA, rows[0]["Fecha"], rows[-1]["Fecha"]):
        if (folder / row.source.file).resolve() != path.resolve():
            raise UsageError(
                f"{path} would be inside DATA, where {row.source.file} already gives the senda of "
                f"{row.day}. Nothing was written. Give an --output outside DATA, or a later --from."
            )


def write_proposal(
    proposal: "SendaProposal",
    rows: Rows,
    target: Path,
    folder: Path,
    data: Dataset,
    mark: DecimalMark | None,
    force: bool,
) -> tuple[list[Path], list[str]]:
    """The senda, and beside it its assumptions in words and day by day. Returns any warnings."""
    named = target.suffix.lower() in (".csv", ".xlsx") and not target.is_dir()
    path = target if named else target / "senda.csv"
    warnings = []
    if is_inside(path, folder):
        _refuse_collision(path, rows, folder, data)
        warnings.append(f"{path} is inside DATA, so the other commands now take it as the senda.")
    # Neither the names nor the columns of these two may pass for an extract's.
    balance = path.with_name(f"propuesta_{path.stem}_balance{path.suffix}")
    files = {
        path: table_bytes(rows, path, "senda", mark),
        path.with_name(f"propuesta_{path.stem}.json"): json_text(proposal.summary_json()).encode(
            "utf-8"
        ),
        balance: table_bytes([row.as_json() for row in proposal.days], balance, "balance", mark),
    }
    refuse_to_replace(files, force)
    for file, content in files.items():
        write_atomically(file, content)
    return list(files), warnings


def _month_row(month: str, rows: Sequence["ProposedDay"]) -> list[object]:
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
    screen.table(
        (
            tr("Month"),
            tr("Senda %"),
            tr("Floor %"),
            tr("Inflows"),
            tr("Demand"),
            tr("Thermal"),
            tr("Available"),
        ),
        (_month_row(m, list(rows)) for m, rows in groupby(days, lambda row: f"{row.day:%Y-%m}")),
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
    for origin in proposal.origins:
        screen.line(joined([_INPUTS[origin.column], origin.text], ": "))
    screen.line()
    for path in written:
        screen.line(tr("Wrote {path}", path=path))
