"""One fetch from start to end: plan, ask, store, and account for every series."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core import calendar
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, InputError
from cnd_cli.core.text import days_text
from cnd_cli.extracts.fetch import portal, series, tables
from cnd_cli.extracts.fetch.client import Client, SilenceError, UnreachableError
from cnd_cli.extracts.fetch.plan import Planner, Request, Span
from cnd_cli.extracts.fetch.settings import Settings
from cnd_cli.extracts.fetch.store import Change, Store

NOT_PUBLISHED = {
    "mantenimientos": "scheduled thermal maintenance",
    "decisiones.yaml": "the decisions of CREG and the ministry",
    "supuestos": "the approved assumptions",
    "demanda_horaria": "the hourly demand forecast",
    "embalses": "the levels that agents declare",
}
# Failures in a row, after which a series, or a whole service, is left for the next run.
_GIVE_UP = 3

Progress = Callable[[Sequence[Request]], Iterable[Request]]


@dataclass
class Outcome:
    """What became of one series."""

    name: str
    planned: list[Request] = field(default_factory=list)
    new: int = 0
    revised: int = 0
    # The last day of the span that DATA now holds.
    last_day: date | None = None
    # Days asked for, which XM answered without.
    absent: list[date] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    not_asked: int = 0
    notes: list[str] = field(default_factory=list)
    failures_in_a_row: int = 0

    @property
    def days_planned(self) -> list[date]:
        return [day for request in self.planned for day in request.days]

    @property
    def state(self) -> str:
        return "FAILED" if self.failures else "days absent" if self.notes else "ok"

    def add(self, change: Change) -> None:
        self.new += change.new
        self.revised += change.revised

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "requests": len(self.planned) - self.not_asked,
            "new": self.new,
            "revised": self.revised,
            "last_date": self.last_day,
            "absent": self.absent,
            "failures": self.failures,
        }


@dataclass
class Report:
    outcomes: list[Outcome]
    notes: list[str]

    @property
    def failures(self) -> list[str]:
        return [f"{o.name}: {failure}" for o in self.outcomes for failure in o.failures]

    @property
    def warnings(self) -> list[str]:
        return [*self.notes, *(f"{o.name}: {note}" for o in self.outcomes for note in o.notes)]

    def as_json(self) -> dict[str, Any]:
        return {
            "series": [outcome.as_json() for outcome in self.outcomes],
            "failures": self.failures,
            "cannot_download": list(NOT_PUBLISHED),
            "warnings": self.warnings,
        }


def fetch(
    folder: Path,
    data: Dataset,
    spans: Mapping[str, list[Span]],
    settings: Settings,
    progress: Progress = iter,
    dry_run: bool = False,
) -> Report:
    """Bring `folder`, of which `data` is the present content, up to date over the spans."""
    outcomes = {name: Outcome(name) for name in series.chosen_names(settings)}
    planner = Planner(data, Store(folder, calendar.today()), settings)
    if dry_run:
        _plan(planner, outcomes, spans)
    else:
        with planner.store.locked(), closing(Client(settings)) as client:
            downloads = _Downloads(client, planner.store)
            for request in progress(_plan(planner, outcomes, spans)):
                downloads.attempt(request, outcomes[request.name])
    for outcome in outcomes.values():
        _conclude(outcome, planner, spans[outcome.name])
    notes = [
        f"Your own files of {extract.name} were not taken into account: {reason}"
        for extract, reason in planner.unreadable.items()
    ]
    return Report(list(outcomes.values()), notes)


def _plan(
    planner: Planner, outcomes: Mapping[str, Outcome], spans: Mapping[str, list[Span]]
) -> list[Request]:
    for name, outcome in outcomes.items():
        try:
            if name == series.RESOURCE_LIST.name:
                outcome.planned = planner.list_requests([o.planned for o in outcomes.values()])
            else:
                outcome.planned = planner.requests(name, spans[name])
        except InputError as error:
            outcome.failures.append(str(error))
    return [request for outcome in outcomes.values() for request in outcome.planned]


def _conclude(outcome: Outcome, planner: Planner, spans: list[Span]) -> None:
    if outcome.not_asked:
        left = f"{outcome.not_asked} of its requests were not made"
        outcome.failures.append(f"{left} after the failures above. Run again to resume.")
    if outcome.absent:
        outcome.notes.append(f"XM has nothing for {days_text(outcome.absent).en}.")
    outcome.last_day = planner.last_day(outcome.name, spans)


class _Downloads:
    def __init__(self, client: Client, store: Store) -> None:
        self._client, self._store = client, store
        self._silences = {"Sinergox": 0, "SIMEM": 0, "files": 0}

    def attempt(self, request: Request, outcome: Outcome) -> None:
        service = "files" if request.name not in series.TABLES else "Sinergox"
        service = "SIMEM" if request.name == series.CONDITION.name else service
        if self._silences[service] >= _GIVE_UP or outcome.failures_in_a_row >= _GIVE_UP:
            outcome.not_asked += 1
            return
        try:
            (self._file if service == "files" else self._table)(request, outcome)
        except CndError as error:
            when = f"{days_text(request.days).en}: " if request.days else ""
            outcome.failures.append(when + str(error))
            outcome.failures_in_a_row += 1
            if isinstance(error, UnreachableError):
                self._silences[service] = _GIVE_UP
            elif isinstance(error, tables.UnknownMetricError):
                outcome.failures_in_a_row = _GIVE_UP
            elif isinstance(error, SilenceError):
                self._silences[service] += 1
        else:
            outcome.failures_in_a_row = self._silences[service] = 0

    def _table(self, request: Request, outcome: Outcome) -> None:
        table = series.TABLES[request.name]
        asked = request.days or (self._store.today,)
        rows, implausible = tables.download(self._client, table, asked[0], asked[-1])
        if column := table.date:
            due = {str(day) for day in asked}
            rows = [row for row in rows if row[column] in due]
            given = {row[column] for row in rows}
            outcome.absent += [d for d in asked if str(d) not in given and d not in implausible]
        outcome.add(self._store.merge(table, asked[0], rows))
        outcome.notes += [
            f"XM gives {value} for {day}, which cannot be the whole day's value; it was not kept."
            for day, value in implausible.items()
            if day in asked
        ]

    def _file(self, request: Request, outcome: Outcome) -> None:
        content = portal.download(self._client, request.name, request.days[0])
        if content is None:
            outcome.absent += request.days
        else:
            outcome.add(self._store.put(portal.stored_name(request.name, request.days[0]), content))
