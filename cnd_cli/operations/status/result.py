"""Where things stand on a day, with its JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from cnd_cli.core.doubt import Screened
from cnd_cli.core.fault import Fault
from cnd_cli.core.serialise import english
from cnd_cli.dispatch.missing_inputs import MissingInput
from cnd_cli.outlook.result import Outlook
from cnd_cli.publish.archive.layout import Key
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.run.order_notices import OrderNotices
from cnd_cli.publish.run.report import RunReport
from cnd_cli.publish.run.suggested_commands import command_line
from cnd_cli.senda.deadlines import Deadline
from cnd_cli.senda.seasons import SendaCalendar
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.margins import margins_json
from cnd_cli.statute.regime import Regime
from cnd_cli.translation.text import Text, unique

if TYPE_CHECKING:
    from cnd_cli.mail.outbox import Item


class Coming(NamedTuple):
    day: date
    kind: DocumentKind
    deadline: date
    # It hangs on what a check still to be made will give.
    conditional: bool

    def as_json(self) -> dict[str, Any]:
        fields = self._asdict()
        return {"date": fields.pop("day"), **fields}


class Freshness(NamedTuple):
    name: str
    last_date: date | None
    # It lacks days that are needed by now.
    behind: bool
    # They come after its last one.
    ends_early: bool


class OrderInputs(NamedTuple):
    """What DATA lacks for the order of `day`."""

    day: date
    missing: tuple[MissingInput, ...]
    # The latest offers came from `cnd fetch`.
    is_downloaded: bool

    @property
    def stops_the_order(self) -> bool:
        return not all(lack.stand_ins for lack in self.missing)


class NextStep(NamedTuple):
    # A word for scripts.
    reason: str
    why: Text
    words: Sequence[str]

    def as_json(self) -> dict[str, Any]:
        return {"reason": self.reason, "why": self.why.en, "command": command_line(self.words)}


@dataclass(frozen=True)
class Overview:
    day: date
    out: Path | None
    senda: SendaCalendar
    senda_near: tuple[Deadline, ...]
    is_started: bool
    is_cut_short: bool
    # The day's run, rehearsed. None where `error` stops it whole.
    run: RunReport | None = None
    error: Text | None = None
    regime: Regime | None = None
    deadlines: Mapping[Key, date] = field(default_factory=dict)
    # The dates of the gaps that runs no longer try.
    old_gaps: tuple[date, ...] = ()
    next_check: date | None = None
    coming: tuple[Coming, ...] = ()
    outlook: Outlook | None = None
    no_outlook: Text | None = None
    order_inputs: OrderInputs | None = None
    series: tuple[Freshness, ...] = ()
    bad_rows: tuple[Fault, ...] = ()
    damage: Text | None = None
    # None where mail is not set up.
    mail: "Sequence[Item] | None" = None
    mail_error: Text | None = None
    step: NextStep | None = None

    @property
    def check(self) -> Check | None:
        return self.run.check if self.run else None

    @property
    def condition(self) -> Condition | None:
        return self.run.condition if self.run else None

    @property
    def state(self) -> Literal["decided", "held", "open", "unreadable"]:
        if self.run is None or self.check is None:
            return "unreadable"
        if self.run.screened.decisive:
            return "held"
        return "decided" if self.condition else "open"

    @property
    def awaits_creg(self) -> bool:
        is_settled = self.regime and (self.regime.confirmed or self.regime.rationing)
        return self.condition is Condition.RIESGO and not is_settled

    @property
    def due(self) -> list[Outcome]:
        """What a run would publish now."""
        return self.run.written if self.run else []

    @property
    def held(self) -> list[Outcome]:
        return self.run.held if self.run else []

    @property
    def gaps(self) -> list[Outcome]:
        """What cannot be published, or not whole."""
        outcomes = self.run.outcomes if self.run else ()
        return [o for o in outcomes if o.problems and o.status is not Status.HELD]

    @property
    def screened(self) -> Screened:
        """The doubts of the latest check, and of the run's documents."""
        parts = [self.run.screened, *(o.screened for o in self.run.outcomes)] if self.run else []
        return Screened.of(doubt for part in parts for doubt in part.doubts)

    @property
    def warnings(self) -> tuple[Text, ...]:
        return unique(self.run.all_warnings if self.run else ())

    def as_json(self) -> dict[str, Any]:
        run, regime = self.run, self.regime if self.state != "held" else None
        check = self.check if self.state != "held" else None
        period, inputs = regime.confirmed if regime else None, self.order_inputs
        return {
            "date": self.day,
            "state": self.state,
            "condition": self.condition,
            "check_date": self.check.day if self.check else None,
            "risk_period": bool(regime.running) if regime else None,
            "risk_period_start": period.start if period else None,
            "rationing": bool(regime.rationing) if regime else None,
            "check": check.as_json() if check else None,
            "margins": margins_json(check) if check else None,
            "outlook": self.outlook.sentence.en if self.outlook else None,
            "no_outlook": self.no_outlook,
            "due": [
                _document(o) | {"deadline": self.deadlines.get(o.key), "computed": bool(o.paths)}
                for o in self.due
            ],
            "next_check": self.next_check,
            "coming": [item.as_json() for item in self.coming],
            "order_date": inputs.day if inputs else None,
            "order_lacks": [lack.as_json() for lack in inputs.missing] if inputs else [],
            "series": [series._asdict() for series in self.series],
            "held": list(map(_document, self.held)),
            "doubts": self.screened.as_json(),
            "gaps": list(map(_document, self.gaps)),
            "old_gaps": list(self.old_gaps),
            "drift": [drift.as_json() for drift in run.drifts] if run else [],
            "other_figures": sorted(set(run.moved)) if run else [],
            **(run.orders if run else OrderNotices()).as_json(),
            "unsent": None if self.mail is None else [item.as_json() for item in self.mail],
            "senda": {
                "season": self.senda.next_season.label,
                "proposals_due": self.senda.proposals_due,
                "publication_due": self.senda.publication_due,
                "near": [deadline.as_json() for deadline in self.senda_near],
            },
            "archive": str(self.out) if self.out else None,
            "errors": english(filter(None, (self.error, self.damage, self.mail_error))),
            "next": self.step.as_json() if self.step else None,
            "warnings": english(self.warnings),
        }

    def as_row(self) -> dict[str, Any]:
        """For a monitor: each list is its length."""
        whole = self.as_json()
        plain = ("date", "state", "condition", "check_date", "risk_period", "next_check")
        counted = ("due", "held", "gaps", "old_gaps", "drift", "unsent", "errors")
        return {
            **{key: whole[key] for key in plain},
            **{key: None if whole[key] is None else len(whole[key]) for key in counted},
            **{f"next_{key}": value for key, value in whole["next"].items()},
        }


def _document(outcome: Outcome) -> dict[str, Any]:
    whole = outcome.as_json()
    return {key: whole[key] for key in ("date", "kind", "status", "late", "problems")}
