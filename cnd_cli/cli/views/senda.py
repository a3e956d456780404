"""The senda's calendar and proposal, on a terminal and as files."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.cli.editable import Rows, is_inside, refuse_to_replace, table_bytes
from cnd_cli.cli.screen import Screen
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.files import write_atomically
from cnd_cli.core.options import DecimalMark
from cnd_cli.core.serial import json_text
from cnd_cli.core.text import number
from cnd_cli.storage.senda import Season, SendaCalendar

if TYPE_CHECKING:
    from cnd_cli.storage.senda.proposal import ProposedDay, SendaProposal


def draw_calendar(screen: Screen, found: SendaCalendar) -> None:
    def span(season: Season) -> str:
        return f"{season.label}, {season.first_day} to {season.last_day}"

    screen.line(f"{found.day} is in {span(found.season)}.")
    screen.heading(f"Next: {span(found.next_season)}")
    screen.table(
        ("By", "Days left", "Art.", "Step"),
        ((row["due"], row["days_left"], row["article"], row["step"]) for row in found.csv_rows()),
    )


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


def _month_row(month: str, rows: Sequence["ProposedDay"]) -> list[str]:
    flows = [
        (given.inflows_gwh, given.demand_gwh, row.balance.thermal_gwh, row.available_gwh)
        for row, given in ((row, row.balance.assumed) for row in rows)
    ]
    means = [sum(column, Decimal(0)) / len(rows) for column in zip(*flows, strict=True)]
    levels = (rows[-1].path_pct, rows[-1].floor_pct)
    return [month, *(number(pct, 2) for pct in levels), *(number(gwh, 1) for gwh in means)]


def draw_proposal(screen: Screen, proposal: "SendaProposal", written: Sequence[Path]) -> None:
    start, days = proposal.start, proposal.days
    screen.heading(f"Proposed senda, {days[0].day} to {days[-1].day}")
    screen.line(
        f"From {number(start.pct(start.volume_gwh), 2)} % of {number(start.capacity_gwh, 1)} GWh "
        f"on {start.day}. Levels at each month's end; GWh on its mean day."
    )
    screen.table(
        ("Month", "Senda %", "Floor %", "Inflows", "Demand", "Thermal", "Available"),
        (_month_row(m, list(rows)) for m, rows in groupby(days, lambda row: f"{row.day:%Y-%m}")),
    )
    screen.line(f"Thermal generation: {number(proposal.thermal_gwh, 1)} GWh in all.")
    if proposal.shortfall_gwh:
        screen.line(f"FLOOR NOT KEPT, by up to {number(proposal.shortfall_gwh)} GWh.", "bold red")
    screen.line()
    screen.heading("Assumptions")
    for origin in proposal.origins:
        screen.line(f"{origin.column}: {origin.text.en}")
    screen.line()
    for path in written:
        screen.line(f"Wrote {path}")
