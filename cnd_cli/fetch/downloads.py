"""Making the planned requests, and telling a service that lacks some days from a dead one."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from datetime import date, timedelta

from cnd_cli.core.calendar import WEEK
from cnd_cli.core.errors import CndError
from cnd_cli.fetch import daily, series, tables
from cnd_cli.fetch.client import Client, SilenceError, UnreachableError
from cnd_cli.fetch.outcome import SeriesOutcome
from cnd_cli.fetch.plan import Request
from cnd_cli.fetch.portal import Portal
from cnd_cli.fetch.sendas import Sendas
from cnd_cli.fetch.store import Store
from cnd_cli.translation.messages import days_text, joined, tr
from cnd_cli.translation.text import quoted

# Failures in a row, after which a series, or a whole service, is left for the next run.
_GIVE_UP = 3
# Files come out the day before. Sinergox's prices have been seen three days behind.
_LONGEST_DELAY = {
    series.SINERGOX: timedelta(days=5),
    series.SIMEM: timedelta(days=5),
    series.PORTAL: timedelta(days=1),
}


class Downloads:
    def __init__(self, client: Client, store: Store) -> None:
        self._client, self._store = client, store
        self._portal = Portal(client)
        self._sendas = Sendas(self._portal, store.today)
        self._silences: Counter[str] = Counter()
        self._gave: set[str] = set()
        # What was not asked for, by series, and the series that Sinergox does not know.
        self._left: dict[str, list[Request]] = defaultdict(list)
        self._unknown: set[str] = set()

    def attempt(self, request: Request, outcome: SeriesOutcome) -> None:
        service = series.service_of(request.name)
        if self._silences[service] >= _GIVE_UP or outcome.failures_in_a_row >= _GIVE_UP:
            outcome.not_asked += 1
            self._left[request.name].append(request)
            return
        self._portal.message = ""
        try:
            if (self._file if service == series.PORTAL else self._table)(request, outcome):
                self._gave.add(service)
        except CndError as error:
            when = days_text(request.days) if request.days else None
            outcome.failures.append(joined((when, error.text), ": "))
            outcome.failures_in_a_row += 1
            if isinstance(error, UnreachableError):
                self._silences[service] = _GIVE_UP
            elif isinstance(error, tables.UnknownMetricError):
                outcome.failures_in_a_row = _GIVE_UP
                self._unknown.add(request.name)
            elif isinstance(error, SilenceError):
                self._silences[service] += 1
        else:
            outcome.failures_in_a_row = self._silences[service] = 0

    def attempt_what_is_left(self, outcome: SeriesOutcome) -> None:
        """From the latest back: days that always fail come first in each run, and must not keep
        out today's."""
        if outcome.name not in self._unknown:
            outcome.not_asked, outcome.failures_in_a_row = 0, _GIVE_UP - 1
            for request in reversed(self._left.pop(outcome.name, [])):
                self.attempt(request, outcome)
            outcome.absent.sort()
            outcome.without_prices.sort()

    def _table(self, request: Request, outcome: SeriesOutcome) -> bool:
        """Whether XM gave any of the days."""
        table = series.TABLES[request.name]
        asked = request.days or (self._store.today,)
        rows, implausible, message = tables.download(self._client, table, asked[0], asked[-1])
        gave = bool(table.date and (rows or implausible))
        if column := table.date:
            due = {str(day) for day in asked}
            rows = [row for row in rows if row[column] in due]
            given = {row[column] for row in rows}
            absent = [day for day in asked if str(day) not in given and day not in implausible]
            outcome.lacks(absent, message)
        outcome.add(self._store.merge(table, asked[0], rows))
        outcome.notes += [
            tr(
                "XM gives {value} for {day}, which cannot be the whole day's value; it was not "
                "kept.",
                value=value,
                day=day,
            )
            for day, value in implausible.items()
            if day in asked
        ]
        return gave

    def _file(self, request: Request, outcome: SeriesOutcome) -> bool:
        day = request.days[0]
        files: dict[str, bytes] = {}
        if request.name == series.SENDA:
            files, notes = self._sendas.download(day)
            outcome.notes += [note for note in notes if note not in outcome.notes]
        elif found := daily.download(self._portal, series.FILES[request.name], day):
            files[series.FILES[request.name].stored_name(day)] = found.content
            outcome.without_prices += [] if found.whole else [day]
        else:
            outcome.notes += daily.passed_over(self._portal, series.FILES[request.name], day)
        for name, content in files.items():
            outcome.add(self._store.put(name, content))
        if not files:
            outcome.lacks(request.days, self._portal.message)
        return bool(files)

    def fail_empty_services(self, outcomes: Collection[SeriesOutcome]) -> None:
        """A service that gave nothing at all, for days that must exist, has failed."""
        for service in _LONGEST_DELAY.keys() - self._gave:
            its = [o for o in outcomes if series.service_of(o.name) == service]
            overdue = [(o, days) for o in its if (days := self._overdue(o, service))]
            if not overdue or self._still_serves(its, max(max(days) for _, days in overdue)):
                continue
            for outcome, days in overdue:
                said = (
                    tr(" XM says {message}.", message=quoted(outcome.message, 300))
                    if outcome.message
                    else ""
                )
                name = tr("XM's file portal") if service == series.PORTAL else service
                outcome.failures.append(
                    tr(
                        "{name} gave nothing at all, though {days} must exist.{said} Check its "
                        "address, or run again later.",
                        name=name,
                        days=days_text(days),
                        said=said,
                    )
                )

    def _overdue(self, outcome: SeriesOutcome, service: str) -> list[date]:
        last = self._store.today - _LONGEST_DELAY[service]
        return [day for day in outcome.absent if series.known_since(outcome.name) <= day <= last]

    def _still_serves(self, outcomes: Iterable[SeriesOutcome], missed: date) -> bool:
        """A run that asks only for XM's lasting gaps gets nothing too. A day in hand tells."""
        held = [(o.last_day, o.name) for o in outcomes if o.last_day and o.name != series.SENDA]
        for day, name in sorted(held, reverse=True):
            try:
                if day >= missed - WEEK and self._serves(name, day):
                    return True
            except CndError:
                return False
        return False

    def _serves(self, name: str, day: date) -> bool:
        if name in series.FILES:
            return daily.download(self._portal, series.FILES[name], day) is not None
        return bool(tables.download(self._client, series.TABLES[name], day, day).rows)
