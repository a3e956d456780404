"""The thermal programme: `assumptions`, `thermal` and `track`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.messages import tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.operations.output import Output
from cnd_cli.publish.editable import is_taken, table_bytes
from cnd_cli.storage.answers import Answer, T, thermal_answer, track_answer
from cnd_cli.storage.basis import Basis
from cnd_cli.storage.programme import Assumptions, ThermalTable, Tracking, propose_assumptions
from cnd_cli.storage.programme.cycle import standing_assumptions


@dataclass(frozen=True)
class ProposedAssumptions:
    proposal: Assumptions
    written: Path | None = None
    is_in_data: bool = False
    basis: Basis = field(default_factory=lambda: Basis(archive=False))

    def as_json(self) -> dict[str, Any]:
        payload, path = self.proposal.as_json(), self.written
        taken = tr("{path} is inside DATA, so `cnd thermal` now takes it as approved.", path=path)
        payload["warnings"] += english([*self.basis.warnings, *[taken] * self.is_in_data])
        payload |= self.basis.as_json()
        return payload | ({"output": str(self.written)} if self.written else {})


def assumptions(
    data: Dataset,
    rules: Rules,
    day: date,
    output: Output | None = None,
    archive: Path | None = None,
) -> ProposedAssumptions:
    proposal, basis = _standing(data, rules, day, archive)
    if output is None:
        return ProposedAssumptions(proposal, basis=basis)
    target = output.path or Path()
    named = bool(target.suffix) and not target.is_dir()
    path = target if named else target / "supuestos.csv"
    content = table_bytes(proposal.csv_rows(), path, "supuestos", output.mark)
    if not named and not output.force and is_taken(path, content):
        path = path.with_stem(f"supuestos_{proposal.monday}")
    output.write({path: content})
    return ProposedAssumptions(proposal, path, output.is_in_data(path), basis)


def _standing(
    data: Dataset, rules: Rules, day: date, archive: Path | None
) -> tuple[Assumptions, Basis]:
    """The week's assumptions as the archive says they were sent, or else proposed now."""
    if archive is None:
        return propose_assumptions(data, rules, day), Basis(archive=False)
    from cnd_cli.publish.archive.contents import existing_archive
    from cnd_cli.publish.archive.sent import Sent

    opened = existing_archive(archive)
    found = standing_assumptions(Sent(opened).over(data, day), rules, day)
    return found, Basis(True, found.sent is not None, warnings=tuple(opened.warnings()))


def answered(
    data: Dataset,
    archive: Path | None,
    day: date | None,
    answer: Callable[[Dataset | None], Answer[T]],
) -> Answer[T]:
    """The answer, under what the archive says was sent."""
    if archive is None:
        return answer(None)
    from cnd_cli.publish.archive.sent import answer_under

    return answer_under(data, archive, day, answer)


def thermal(
    data: Dataset, rules: Rules, day: date, explain: bool = False, archive: Path | None = None
) -> Answer[ThermalTable]:
    return answered(data, archive, day, partial(thermal_answer, data, rules, day, explain=explain))


def track(
    data: Dataset, rules: Rules, day: date, explain: bool = False, archive: Path | None = None
) -> Answer[Tracking]:
    from cnd_cli.measures.offer_steps import adjusted_market_day

    answer = partial(track_answer, data, rules, day, adjusted_market_day, explain=explain)
    return answered(data, archive, day, answer)
