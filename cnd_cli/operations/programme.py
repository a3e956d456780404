"""The thermal programme: `assumptions`, `thermal` and `track`."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Screened
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.operations.answers import Answer, T, answer_under, thermal_answer, track_answer
from cnd_cli.operations.output import Output
from cnd_cli.operations.sent_comparison import SentComparison
from cnd_cli.programme import Assumptions, ThermalTable, Tracking, propose_assumptions
from cnd_cli.programme.cycle import standing_assumptions
from cnd_cli.publish.spreadsheets.editable import is_taken, table_bytes
from cnd_cli.screening import figures
from cnd_cli.screening.screener import Screener
from cnd_cli.translation.messages import tr


@dataclass(frozen=True)
class ProposedAssumptions:
    proposal: Assumptions
    screened: Screened
    written: Path | None = None
    is_in_data: bool = False
    comparison: SentComparison = field(default_factory=lambda: SentComparison(archive=False))

    def as_json(self) -> dict[str, Any]:
        payload, path = self.proposal.as_json() | {"doubts": self.screened.as_json()}, self.written
        taken = tr("{path} is inside DATA, so `cnd thermal` now takes it as approved.", path=path)
        payload["warnings"] += english([*self.comparison.warnings, *[taken] * self.is_in_data])
        payload |= self.comparison.as_json()
        return payload | ({"output": str(self.written)} if self.written else {})


def assumptions(
    data: Dataset,
    rules: Rules,
    day: date,
    output: Output | None = None,
    archive: Path | None = None,
) -> ProposedAssumptions:
    proposal, screened, comparison = _standing(data, rules, day, archive)
    if output is None:
        return ProposedAssumptions(proposal, screened, comparison=comparison)
    target = output.path or Path()
    named = bool(target.suffix) and not target.is_dir()
    path = target if named else target / "supuestos.csv"
    content = table_bytes(proposal.csv_rows(), path, "supuestos", output.mark)
    if not named and not output.force and is_taken(path, content):
        path = path.with_stem(f"supuestos_{proposal.monday}")
    output.write({path: content})
    return ProposedAssumptions(proposal, screened, path, output.is_in_data(path), comparison)


def _standing(
    data: Dataset, rules: Rules, day: date, archive: Path | None
) -> tuple[Assumptions, Screened, SentComparison]:
    """The week's assumptions as the archive says they were sent, or else proposed now."""
    from cnd_cli.publish.archive.contents import existing_archive
    from cnd_cli.publish.archive.sent import Sent

    opened = existing_archive(archive) if archive else None
    found = Screener(data, rules).result(
        day,
        lambda view: (standing_assumptions if opened else propose_assumptions)(view, rules, day),
        None,
        Sent(opened).over(data, day) if opened else None,
    )
    proposal, warnings = found.required(), tuple(opened.warnings()) if opened else ()
    comparison = SentComparison(opened is not None, proposal.sent is not None, warnings=warnings)
    return proposal, found.screened, comparison


def answered(
    data: Dataset,
    rules: Rules,
    archive: Path | None,
    day: date | None,
    answer: Callable[[Dataset, Dataset | None], Answer[T]],
    guarded: Callable[[figures.Json], figures.Figures],
    published_on: date,
    is_daily: bool = True,
) -> Answer[T]:
    """The answer under what the archive says was sent, screened as a document of that date is.

    `answer` takes today's data and, if there is an archive, the same with its rows.
    """

    def screened(bound: Dataset | None) -> Answer[T]:
        found = Screener(data, rules).result(
            published_on,
            lambda view: answer(data, view) if bound else answer(view, None),
            lambda made: guarded(made.result.as_json()),
            bound,
            is_daily,
        )
        return replace(found.required(), screened=found.screened)

    if archive is None:
        return screened(None)
    return answer_under(data, archive, day, screened)


def thermal(
    data: Dataset, rules: Rules, day: date, explain: bool = False, archive: Path | None = None
) -> Answer[ThermalTable]:
    def answer(today: Dataset, bound: Dataset | None) -> Answer[ThermalTable]:
        return thermal_answer(today, rules, day, bound, explain)

    return answered(data, rules, archive, day, answer, figures.table_figures, day, is_daily=False)


def track(
    data: Dataset, rules: Rules, day: date, explain: bool = False, archive: Path | None = None
) -> Answer[Tracking]:
    from cnd_cli.measures.offer_steps import adjusted_market_day

    def answer(today: Dataset, bound: Dataset | None) -> Answer[Tracking]:
        return track_answer(today, rules, day, adjusted_market_day, bound, explain)

    return answered(data, rules, archive, day, answer, figures.tracking_figures, day)
