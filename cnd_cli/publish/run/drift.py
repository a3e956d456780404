"""Where DATA now gives something other than what was published. It writes nothing."""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from cnd_cli.core.calendar import FRIDAY, TUESDAY, WEEK, weekday_of
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError
from cnd_cli.core.rules import Rules
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import CheckState, Manifest
from cnd_cli.publish.documents.dates import standing_check
from cnd_cli.publish.due import Due, Schedule
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Drift
from cnd_cli.publish.revision.computations import Computations
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline

_OF_A_MONTH = 5 * WEEK


@dataclass(frozen=True)
class DriftComparison:
    drifts: tuple[Drift, ...]
    # Those that DATA still bears out. One that it can no longer decide is in neither.
    agreeing: tuple[Publication, ...]


class DriftFinder:
    """Each publication is judged under the rule set that it was written with."""

    def __init__(self, archive: Archive, data: Dataset, rules: Rules, schedule: Schedule) -> None:
        self._archive = archive
        self._data = data
        self._under = {rules.name: (rules, schedule)}

    def conditions(self, publications: Iterable[Publication], run_date: date) -> DriftComparison:
        drifts, agreeing = [], []
        for publication in publications:
            # Whoever needs a bad or damaged file reports it.
            with suppress(CndError):
                pairs = list(self._pairs(publication))
                key = publication.name.key
                note = self._archive.note(key, "drifted")
                since = min(run_date, note.since) if note and note.since else run_date
                if differing := [(was, now) for was, now in pairs if _differ(was, now)]:
                    drifts.append(Drift(publication.name, *differing[-1], since))
                elif pairs and all(now.condition for _, now in pairs):
                    agreeing.append(publication)
        return DriftComparison(tuple(drifts), tuple(agreeing))

    def figures_changed(self, publication: Publication, computations: Computations) -> bool:
        """As `cnd reprocess` would find, leaving aside what DATA no longer has."""
        with suppress(CndError):
            return computations.of(publication, self._rules_of(publication)[0]).has_other_figures
        return False

    def _rules_of(self, publication: Publication) -> tuple[Rules, Schedule]:
        assert publication.manifest is not None
        name = publication.manifest.rules
        if name not in self._under:
            rules = input_snapshot.read_rules(publication.read(layout.KEPT_RULES))
            self._under[name] = rules, Schedule(self._data, rules)
        return self._under[name]

    def _pairs(self, publication: Publication) -> Iterator[tuple[CheckState, CheckState]]:
        """What it states of the system, beside what DATA gives."""
        manifest = publication.manifest
        if manifest is None:
            return
        timeline = self._rules_of(publication)[1].timeline
        for was in manifest.checks:
            yield was, check_state(timeline, was.date)
        if not manifest.checks:
            yield _context(publication, manifest, timeline)


def check_state(timeline: Timeline, day: date) -> CheckState:
    check = timeline.check(day)
    return CheckState(date=day, condition=check.condition, risk_period=check.risk_period)


def _context(
    publication: Publication, manifest: Manifest, timeline: Timeline
) -> tuple[CheckState, CheckState]:
    """A document that is no check states the latest one. A daily report adds the risk period."""
    day, check = manifest.date, standing_check(timeline, manifest.date)
    was_running = running = timeline.in_risk_period(day)
    condition = check.condition if check else None
    if manifest.kind is DocumentKind.DAILY:
        figures = json.loads(publication.read(layout.KEPT_RESULT))["figures"]
        was_running = figures["risk_period"]
        if figures["storage"] and not (running or was_running):
            # Its order was for the first day of a period.
            was_running, running = True, timeline.regime(day).pending is not None
        if timeline.in_rationing(day):
            condition = Condition.RACIONAMIENTO
    return (
        CheckState(date=day, condition=manifest.condition, risk_period=was_running),
        CheckState(date=day, condition=condition, risk_period=running),
    )


def _differ(was: CheckState, now: CheckState) -> bool:
    """Data that has been taken away is no ground for calling a publication wrong."""
    if now.condition is None:
        return False
    return was.risk_period != now.risk_period or was.condition not in (None, now.condition)


def contradicted(drifts: Iterable[Drift], due: Due, timeline: Timeline) -> Drift | None:
    """The standing publication that a new one would be at odds with."""
    day, latest = due.day, timeline.latest(due.day).day
    for drift in drifts:
        stated = drift.was.date
        if timeline.latest(stated).day == latest:
            return drift
        if stated > day:
            continue
        if due.kind is DocumentKind.MONTHLY and day - stated <= _OF_A_MONTH:
            return drift
        # Outside a risk period, Friday has a check only because of what Tuesday gave.
        follows = latest.weekday() == FRIDAY and stated == weekday_of(latest, TUESDAY)
        if follows and not timeline.in_risk_period(latest):
            return drift
        if drift.was.risk_period != drift.now.risk_period and drift.fails_on(day):
            return drift
    return None
