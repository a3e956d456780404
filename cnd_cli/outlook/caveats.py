"""What an outlook assumes, what it warns of, and when it refuses."""

from collections.abc import Iterator, Sequence
from datetime import date

from cnd_cli.core.calendar import DAY, month_start
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.outlook.history import SERIES, OutlookHistory
from cnd_cli.outlook.model import Paths
from cnd_cli.outlook.result import TESTED_WEEKS, OutlookWeek
from cnd_cli.statute.gaps import Gap, listed, merged
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text

_USUAL_DELAY_DAYS = 3


def _fetch_line(first: date, day: date) -> str:
    names = ",".join(series.name for series in SERIES)
    return f"  cnd fetch DATA --from {first} --to {day - DAY} --only {names}"


def too_little_history(history: OutlookHistory, rules: Rules, day: date) -> MissingDataError:
    first = month_start(day, -12 * rules.integer("outlook.advised_history_years", day))
    return MissingDataError(
        "Too little history for an outlook: [[DATA has|the data has]] volume, capacity and "
        "inflows on {known_days:,} days before {day}, and it takes {least_history_days:,}, mostly "
        "in unbroken runs.[[ This gets enough:\n{command}]]",
        known_days=history.known_days,
        day=day,
        least_history_days=rules.integer("outlook.least_history_days", day),
        command=_fetch_line(first, day),
    )


def refuse_if_lacking(history: OutlookHistory, rules: Rules, day: date) -> None:
    if history.known_days < rules.integer("outlook.least_history_days", day):
        raise too_little_history(history, rules, day)
    if (day - history.last_day).days > rules.integer("outlook.oldest_level_days", day):
        after = history.last_day + DAY
        raise MissingDataError(
            "The last level before {day} is that of {last_day}, too old to start an outlook "
            "from.[[ Give --date {after}, or get the days since:\n{command}]]",
            day=day,
            last_day=history.last_day,
            after=after.isoformat(),
            command=_fetch_line(after, day),
        )


def assumptions(weeks: Sequence[OutlookWeek], capacity: Daily | None) -> tuple[Text, ...]:
    always = (
        tr("This is a forecast, not a legal finding: it changes no condition."),
        tr(
            "It assumes that plants behave as they have in the past, whatever thermal table is "
            "ordered."
        ),
        tr("Prices are not forecast: NE inferior means riesgo, if PBP stays bajo."),
    )
    if capacity is None or all(week.x_pp is None for week in weeks):
        return always
    of_x = tr(
        "Where X is computed, it takes the maintenance listed so far and a capacity that stays at "
        "{capacity} GWh.",
        capacity=Figure(capacity.value, 0),
    )
    return (*always, of_x)


def about_history(
    history: OutlookHistory, paths: Paths, has_oni: bool, day: date
) -> Iterator[Text]:
    if (age := (day - history.last_day).days) > _USUAL_DELAY_DAYS:
        yield tr(
            "The outlook starts from the level of {last_day}, {age} days old.",
            last_day=history.last_day,
            age=age,
        )
    if history.set_aside:
        days = days_text(history.set_aside)
        yield tr("The outlook leaves out an unlikely level or inflow on {days}.", days=days)
    if history.bridged:
        days = days_text(history.bridged, most=3)
        yield tr(
            "For the outlook alone, a straight line stands in for the level or inflows of {days}.",
            days=days,
        )
    if not paths.uses_inflows:
        yield tr(
            "[[AporEner lacks the last weeks|The last weeks' inflows are missing]], so the "
            "outlook does without inflows."
        )
    if has_oni and not paths.uses_oni:
        yield tr(
            "The outlook does without [[oni|the El Niño index (ONI)]], which lacks the last "
            "months or much of the history."
        )


def about_capacity(capacity: Daily | None, history: OutlookHistory) -> Iterator[Text]:
    if capacity and capacity.day < history.last_day:
        yield tr(
            "The outlook's first level is over the last capacity known, that of {day}.",
            day=capacity.day,
        )


def about_weeks(weeks: Sequence[OutlookWeek], x_gaps: Sequence[Gap]) -> Iterator[Text]:
    if no_senda := [week.period_end for week in weeks if week.path_pct is None]:
        yield tr(
            "senda lacks {count} of the Sundays, the first on {first}: those have levels only.",
            count=len(no_senda),
            first=no_senda[0],
        )
    if any(week.path_pct is not None and week.p_inferior is None for week in weeks):
        unknown = tr("the level or the senda of the last check")
        what = listed(merged(x_gaps) or [unknown])
        yield tr(
            "The chance of NE inferior is only bounded in some weeks, for lack of {what}.",
            what=what,
        )
    if len(weeks) > TESTED_WEEKS:
        yield tr(
            "The outlook's accuracy is measured only up to {tested_weeks} weeks.",
            tested_weeks=TESTED_WEEKS,
        )
