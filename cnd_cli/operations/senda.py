"""`senda propose`: the proposal, and its files."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import today
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english, json_text
from cnd_cli.operations.output import Output
from cnd_cli.publish.spreadsheets.editable import Rows, table_bytes
from cnd_cli.senda.choices import Choices
from cnd_cli.senda.proposal import SendaProposal, default_day, propose_senda
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# Above these, a choice is surely in another unit.
_MOST = {
    "inflow_pct": 500,
    "demand_gwh": 2000,
    "demand_growth_pct": 100,
    "other_gwh": 2000,
    "loss_pct": 100,
    "thermal_max_gwh": 1000,
    "floor_pct": 100,
}


@dataclass(frozen=True)
class ProposedSenda:
    proposal: SendaProposal
    # Those of senda.csv.
    rows: Rows
    written: list[Path]
    warnings: tuple[Text, ...]

    def as_json(self) -> dict[str, Any]:
        payload = self.proposal.as_json()
        payload["warnings"] += english(self.warnings)
        return payload | ({"output": list(map(str, self.written))} if self.written else {})


def propose(
    data: Dataset,
    rules: Rules,
    day: date | None,
    choices: Choices,
    first: date | None = None,
    last: date | None = None,
    output: Output | None = None,
) -> ProposedSenda:
    for name, most in _MOST.items():
        if (value := getattr(choices, name) or 0) > most:
            raise UsageError(
                "{flag} is {value}, and must be at most {most}. Check its unit.",
                flag="--" + name.replace("_", "-"),
                value=str(value),
                most=most,
            )
    day, warnings = (day, ()) if day else default_day(data, rules, today())
    proposal = propose_senda(data, rules, day, choices)
    rows = proposal.senda_rows(first or date.min, last or date.max)
    if not rows:
        raise UsageError(
            "--from and --to leave no day of the proposal, which runs from {first} to {last}.",
            first=proposal.days[0].day,
            last=proposal.days[-1].day,
        )
    if output is None:
        return ProposedSenda(proposal, rows, [], warnings)
    target = output.path or Path(f"senda-propuesta-{proposal.day}")
    named = target.suffix.lower() in (".csv", ".xlsx") and not target.is_dir()
    path = target if named else target / "senda.csv"
    if output.data_folder and output.is_in_data(path):
        _refuse_collision(path, rows, output.data_folder, data)
        warnings += (
            tr("{path} is inside DATA, so the other commands now take it as the senda.", path=path),
        )
    # Neither the names nor the columns of these two may pass for an extract's.
    summary = path.with_name(f"propuesta_{path.stem}.json")
    balance = path.with_name(f"propuesta_{path.stem}_balance{path.suffix}")
    by_day = [row.as_json() for row in proposal.days]
    files = {
        path: table_bytes(rows, path, "senda", output.mark),
        summary: json_text(proposal.summary_json()).encode(),
        balance: table_bytes(by_day, balance, "balance", output.mark),
    }
    output.write(files)
    return ProposedSenda(proposal, rows, list(files), warnings)


def _refuse_collision(path: Path, rows: Rows, folder: Path, data: Dataset) -> None:
    """Two sendas for one day would stop every other command."""
    for row in data.between(SENDA, rows[0]["Fecha"], rows[-1]["Fecha"]):
        if (folder / row.source.file).resolve() != path.resolve():
            raise UsageError(
                "{path} would be inside DATA, where {file} already gives the senda of {day}. "
                "Nothing was written. Give an --output outside DATA, or a later --from.",
                path=path,
                file=row.source.file,
                day=row.day,
            )
