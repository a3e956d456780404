"""The days for which CND orders storage. Each order is made on the eve, with what is known then."""

from datetime import date

from cnd_cli.core.calendar import DAY
from cnd_cli.core.rules import Rules
from cnd_cli.statute.timeline import Timeline


def is_programmed(timeline: Timeline, day: date) -> bool:
    """Whether the table's value goes into `day`'s dispatch, which is made on its eve.

    The day's own check or decisions may end the period, or start rationing, too late to undo it.
    """
    eve = timeline.regime(day - DAY)
    starts = eve.pending is not None and eve.pending.start == day
    return (eve.running is not None or starts) and not eve.rationing


def is_ordered(timeline: Timeline, rules: Rules, day: date) -> bool:
    """Whether the daily report of `day`'s eve orders storage for it."""
    eve = day - DAY
    return is_programmed(timeline, day) and (
        timeline.in_risk_period(eve) or rules.flag("publication.daily_report_on_eve", eve)
    )


def closes(timeline: Timeline, rules: Rules, day: date) -> bool:
    """Whether `day` follows the last one ordered, which can at last be set against the real."""
    return (
        is_ordered(timeline, rules, day - DAY)
        and not timeline.in_rationing(day)
        and not any(is_ordered(timeline, rules, later) for later in (day, day + DAY))
    )


def has_daily_report(timeline: Timeline, rules: Rules, day: date) -> bool:
    """From the eve of the first day ordered to the morrow of the last, except under rationing."""
    near = (day - DAY, day, day + DAY)
    return not timeline.in_rationing(day) and any(is_ordered(timeline, rules, d) for d in near)
