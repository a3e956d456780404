"""`status`: where things stand. It rehearses the day's run, with the run's own code."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from cnd_cli.core.calendar import DAY, TUESDAY, WEEK, days
from cnd_cli.core.catalogue import weekly
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.market import AVAILABILITY, OFFER_PRICES
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError, InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.dispatch.missing_inputs import missing_for_order
from cnd_cli.extracts.xm.fetched_files import is_stored
from cnd_cli.operations.status.next_step import next_step
from cnd_cli.operations.status.result import Coming, Freshness, OrderInputs, Overview
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.writer import Writer, check_destination
from cnd_cli.publish.due import Schedule
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.revision.builder import PublishOptions, RevisionBuilder
from cnd_cli.publish.run import catch_up, notices, run_with
from cnd_cli.publish.run.suggested_commands import Commands
from cnd_cli.senda.deadlines import coming_deadlines
from cnd_cli.senda.seasons import senda_calendar
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.order_days import is_programmed
from cnd_cli.statute.reservoir_index import period_end
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import tr

# A day has no more. With so many to publish, the next step is the run, whatever the rest give.
_MOST_MADE = 5
# No folder can be there, so it reads as an archive that has not begun.
_NO_ARCHIVE = Path(os.devnull, "archive")
_SERIES: tuple[Extract[Any], ...] = (
    *(weekly.VOLUME_GWH, weekly.CAPACITY_GWH, weekly.MEAN_INFLOWS_GWH),
    *(weekly.INFLOWS_GWH, weekly.DEMAND_GWH, weekly.GENERATION),
    *(weekly.PREDISPATCH, weekly.ACTIVATION_PRICE_COP_KWH, weekly.SENDA),
)
# Only the thermal table needs them, and either may be absent.
_OPTIONAL = (weekly.DEMAND_GWH, weekly.GENERATION)


def status(
    data: Dataset,
    rules: Rules,
    out: Path | None,
    day: date,
    folder: Path | None = None,
    settings: Settings | None = None,
    repeated: Sequence[str] = (),
) -> Overview:
    """It writes nothing. Bad or missing data is in the result, and is not raised.

    `folder`, which is that of `data`, and the options in `repeated` go into the next command.
    """
    settings = settings or Settings()
    if out:
        check_destination(out, folder)
    archive = Archive(out or _NO_ARCHIVE)
    seen = Overview(
        day,
        out,
        senda_calendar(rules, day),
        coming_deadlines(data, rules, day),
        is_started=archive.marker is not None,
        is_cut_short=(archive.root / layout.WORKING).exists(),
    )
    # First, since the rehearsal adds to the archive in memory.
    seen = _with_mail(seen, archive, settings) if out else seen
    options = PublishOptions(
        dry_run=True,
        repeated=tuple(repeated),
        settings=settings,
        most_made=_MOST_MADE,
    )
    try:
        seen = _rehearsed(seen, archive, data, rules, folder, options)
    except InputError as error:
        seen = replace(seen, error=error.text)
    seen = replace(
        _with_outlook(seen, data, rules),
        order_inputs=_order_inputs(seen, data, rules),
        series=tuple(_freshness(seen, data)),
        damage=next(archive.warnings(), None),
        bad_rows=tuple(notices.bad_rows(data)),
    )
    return replace(seen, step=next_step(seen, Commands(day, folder, out, settings, repeated)))


def _with_mail(seen: Overview, archive: Archive, settings: Settings) -> Overview:
    if settings.mail is None:
        return seen
    from cnd_cli.mail.outbox import unsent

    try:
        return replace(seen, mail=unsent(archive, settings, seen.day))
    except CndError as error:
        return replace(seen, mail_error=error.text)


def _rehearsed(
    seen: Overview,
    archive: Archive,
    data: Dataset,
    rules: Rules,
    folder: Path | None,
    options: PublishOptions,
) -> Overview:
    day, schedule = seen.day, Schedule(data, rules, seen.day)
    builder = RevisionBuilder(archive, data, folder, schedule, options, "run", day)
    run = run_with(Writer(archive, dry_run=True), builder)
    listed = {outcome.key for outcome in run.outcomes}
    seen = replace(
        seen,
        run=run,
        error=run.error.text if run.error else None,
        deadlines={d.key: d.deadline for o in run.written for d in schedule.on(o.day)},
        old_gaps=tuple(
            sorted(
                key[0] for key, _ in catch_up.gaps(archive) if key[0] < day and key not in listed
            )
        ),
    )
    try:
        # The run passes over a check that it cannot read, where no document of its days needs it.
        schedule.timeline.latest(day)
        seen = replace(seen, regime=schedule.timeline.regime(day))
    except InputError as error:
        return replace(seen, error=error.text)
    if seen.state == "held":
        return seen
    # A bad row that only a later day reads is among the warnings.
    with suppress(InputError):
        seen = _with_coming(seen, archive, data, rules)
    return seen


def _with_coming(seen: Overview, archive: Archive, data: Dataset, rules: Rules) -> Overview:
    """What falls due up to the next check, from what is known on the day."""
    ahead = days(seen.day + DAY, seen.day + WEEK)
    known = data.as_of(seen.day).replacing({DECISIONS: dict.fromkeys(ahead, ())})
    schedule = Schedule(known, rules, seen.day)
    timeline = schedule.timeline
    next_check = next(filter(timeline.is_check_day, ahead))
    # Each of these is due whatever the check gives.
    sure = {DocumentKind.FRIDAY, DocumentKind.DAILY}
    regime = timeline.regime(next_check)
    if regime.confirmed:
        sure |= set(DocumentKind) if regime.pending else {DocumentKind.TUESDAY}
    is_open = timeline.check(next_check).condition is None
    coming = (
        Coming(*due.key, due.deadline, day == next_check and is_open and due.kind not in sure)
        for day in days(ahead[0], next_check)
        for due in schedule.on(day)
        if not (archive.standing(due.key) or due.is_second(archive))
    )
    return replace(seen, next_check=next_check, coming=tuple(coming))


def _order_inputs(seen: Overview, data: Dataset, rules: Rules) -> OrderInputs | None:
    """What tomorrow's order lacks; or, if nothing stops it, what a missed one does."""
    outcomes = seen.run.outcomes if seen.run else ()
    eves = {
        o.day
        for o in outcomes
        if o.kind is DocumentKind.DAILY and (o.exit_code or (o.is_new and o.day == seen.day))
    }
    if not eves:
        return None
    timeline, found = Timeline(data, rules), list[OrderInputs]()
    for eve in sorted(eves, key=lambda day: (day != seen.day, day)):
        with suppress(InputError):
            if is_programmed(timeline, eve + DAY):
                missing = missing_for_order(data.as_of(eve), eve + DAY)
                if missing:
                    found.append(OrderInputs(eve + DAY, tuple(missing), _is_downloaded(data, eve)))
        if found and found[-1].stops_the_order:
            return found[-1]
    return next((inputs for inputs in found if inputs.day > seen.day), None)


def _is_downloaded(data: Dataset, day: date) -> bool:
    known = data.tolerant()
    last = known.last_day(AVAILABILITY, day)
    return any(is_stored(row.source.file) for row in known.on(AVAILABILITY, last or day))


def _with_outlook(seen: Overview, data: Dataset, rules: Rules) -> Overview:
    if seen.state == "held":
        return replace(seen, no_outlook=tr("None while a value is in doubt."))
    from cnd_cli.outlook.forecast import outlook

    try:
        return replace(seen, outlook=outlook(data, rules, seen.day))
    except CndError as error:
        return replace(seen, no_outlook=error.text)


def _freshness(seen: Overview, data: Dataset) -> Iterator[Freshness]:
    day, check, known = seen.day, seen.check, data.as_of(seen.day).tolerant()
    lacking = {gap.series for gap in check.gaps if not gap.part} if check else set()
    tuesday = next(d for d in days(day - WEEK + DAY, day) if d.weekday() == TUESDAY)
    reach = {extract: check.period_end if check else period_end(tuesday) for extract in _SERIES}
    reach[weekly.SENDA] = period_end(seen.next_check or tuesday + WEEK)
    if confirmed := seen.regime and seen.regime.confirmed:
        reach[OFFER_PRICES] = day + DAY if confirmed.start <= day + DAY else date.min

    def last_day(extract: Extract[Any]) -> date | None:
        with suppress(InputError):
            return known.last_day(extract)
        return None

    for extract, needed in reach.items():
        name, last = extract.name, last_day(extract)
        is_short = (last or date.min) < needed
        if extract in _OPTIONAL:
            is_short &= bool(last and (confirmed or seen.condition is Condition.RIESGO))
        if extract is weekly.ACTIVATION_PRICE_COP_KWH:
            # One row serves for its month, so only the check can tell what it lacks.
            is_short = extract.name in lacking
            if last is None and (last := last_day(weekly.MARGINAL_SCARCITY_PRICE_COP_KWH)):
                name = weekly.MARGINAL_SCARCITY_PRICE_COP_KWH.name
        yield Freshness(name, last, is_short or extract.name in lacking, is_short)
