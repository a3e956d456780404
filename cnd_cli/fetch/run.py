"""One fetch from start to end: plan, ask, store, and account for every series."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cnd_cli.core import calendar
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, ServiceError
from cnd_cli.core.serialise import english
from cnd_cli.extracts.tabular.origin import about
from cnd_cli.fetch import series
from cnd_cli.fetch.client import Client
from cnd_cli.fetch.downloads import Downloads
from cnd_cli.fetch.outcome import SeriesOutcome
from cnd_cli.fetch.plan import FetchSpan, Planner, Request
from cnd_cli.fetch.settings import FetchSettings
from cnd_cli.fetch.store import Store
from cnd_cli.translation.messages import days_text, joined, tr
from cnd_cli.translation.text import Text

NOT_PUBLISHED = {
    "mantenimientos": tr("scheduled thermal maintenance"),
    "decisiones.yaml": tr("the decisions of CREG and the ministry"),
    "supuestos": tr("the approved assumptions"),
    "embalses": tr("the levels that agents declare"),
}

Progress = Callable[[Sequence[Request]], Iterable[Request]]


@dataclass
class FetchReport:
    outcomes: list[SeriesOutcome]
    notes: list[Text]
    # What kept it from asking for any series.
    stopped: tuple[Text, ...] = ()

    @property
    def failures(self) -> list[Text]:
        return [*self.stopped, *(about(o.name, why) for o in self.outcomes for why in o.failures)]

    @property
    def warnings(self) -> list[Text]:
        return [*self.notes, *(about(o.name, note) for o in self.outcomes for note in o.notes)]

    def as_json(self) -> dict[str, Any]:
        return {
            "series": [outcome.as_json() for outcome in self.outcomes],
            "failures": english(self.failures),
            "cannot_download": list(NOT_PUBLISHED),
            "warnings": english(self.warnings),
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        for row in (outcome.as_json() for outcome in self.outcomes):
            days = {key: days_text(row[key]).en for key in ("absent", "without_prices")}
            yield row | days | {"failures": " ".join(row["failures"])}

    def raise_failures(self) -> None:
        if names := ", ".join(outcome.name for outcome in self.outcomes if outcome.failures):
            raise ServiceError(
                joined([tr("Could not fetch {names}.", names=names), *self.failures], "\n  ")
            )


def fetch(
    folder: Path,
    data: Dataset,
    spans: Mapping[str, list[FetchSpan]],
    settings: FetchSettings,
    progress: Progress = iter,
    dry_run: bool = False,
) -> FetchReport:
    """Bring `folder`, of which `data` is the present content, up to date over the spans."""
    outcomes = {name: SeriesOutcome(name) for name in series.chosen_names(settings)}
    planner = Planner(data, Store(folder, calendar.today()), settings)
    if dry_run:
        _plan(planner, outcomes, spans)
        _find_last_days(planner, outcomes, spans)
    else:
        with planner.store.locked(), closing(Client(settings)) as client:
            downloads = Downloads(client, planner.store)
            for request in progress(_plan(planner, outcomes, spans)):
                downloads.attempt(request, outcomes[request.name])
            for outcome in outcomes.values():
                downloads.attempt_what_is_left(outcome)
            _find_last_days(planner, outcomes, spans)
            downloads.fail_empty_services(outcomes.values())
    for outcome in outcomes.values():
        outcome.conclude()
    notes = [
        tr(
            "Your own files of {table} were not taken into account: {reason}",
            table=extract.name,
            reason=reason,
        )
        for extract, reason in planner.unreadable.items()
    ]
    return FetchReport(list(outcomes.values()), notes)


def _plan(
    planner: Planner, outcomes: Mapping[str, SeriesOutcome], spans: Mapping[str, list[FetchSpan]]
) -> list[Request]:
    for name, outcome in outcomes.items():
        try:
            if name == series.RESOURCE_LIST.name:
                outcome.planned = planner.list_requests([o.planned for o in outcomes.values()])
            else:
                outcome.planned = planner.requests(name, spans.get(name, []))
        except InputError as error:
            outcome.failures.append(error.text)
    return [request for outcome in outcomes.values() for request in outcome.planned]


def _find_last_days(
    planner: Planner, outcomes: Mapping[str, SeriesOutcome], spans: Mapping[str, list[FetchSpan]]
) -> None:
    for name, outcome in outcomes.items():
        # A caller may give no span for a series that it does not know of.
        outcome.last_day = planner.last_day(name, spans.get(name, []))
