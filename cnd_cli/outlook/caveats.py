"""What an outlook assumes, what it warns of, and when it refuses."""

from collections.abc import Iterator, Sequence
from datetime import date

from cnd_cli.core.calendar import DAY, month_start
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.messages import tr
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.core.text import Text, day_text, days_text, number
from cnd_cli.outlook.history import SERIES, History
from cnd_cli.outlook.model import Paths
from cnd_cli.outlook.result import TESTED_WEEKS, OutlookWeek
from cnd_cli.statute.gaps import Gap, listed, merged

_USUAL_DELAY_DAYS = 3


def _fetch_line(first: date, day: date) -> str:
    names = ",".join(series.name for series in SERIES)
    return f"  cnd fetch DATA --from {first} --to {day - DAY} --only {names}"


def too_little_history(history: History, rules: Rules, day: date) -> MissingDataError:
    first = month_start(day, -12 * rules.integer("outlook.advised_history_years", day))
    return MissingDataError(
        f"Too little history for an outlook: DATA has volume, capacity and inflows on "
        f"{history.known_days:,} days before {day}, and it takes "
        f"{rules.integer('outlook.least_history_days', day):,}, mostly in unbroken runs. "
        f"This gets enough:\n{_fetch_line(first, day)}"
    )


def refuse_if_lacking(history: History, rules: Rules, day: date) -> None:
    if history.known_days < rules.integer("outlook.least_history_days", day):
        raise too_little_history(history, rules, day)
    if (day - history.last_day).days > rules.integer("outlook.oldest_level_days", day):
        after = history.last_day + DAY
        raise MissingDataError(
            f"The last level before {day} is that of {history.last_day}, too old to start an "
            f"outlook from. Give --date {after}, or get the days since:\n{_fetch_line(after, day)}"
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
    of_x = Text(
        f"Where X is computed, it takes the maintenance listed so far and a capacity that stays "
        f"at {number(capacity.value, 0)} GWh.",
        f"Donde se calcula, X toma los mantenimientos registrados y una capacidad que sigue en "
        f"{number(capacity.value, 0, 'es')} GWh.",
    )
    return (*always, of_x)


def about_history(history: History, paths: Paths, has_oni: bool, day: date) -> Iterator[Text]:
    if (age := (day - history.last_day).days) > _USUAL_DELAY_DAYS:
        yield Text(
            f"The outlook starts from the level of {history.last_day}, {age} days old.",
            f"La perspectiva parte del nivel del {day_text(history.last_day)}, de hace {age} días.",
        )
    if history.set_aside:
        days = days_text(history.set_aside)
        yield Text(
            f"The outlook leaves out an unlikely level or inflow on {days.en}.",
            f"La perspectiva omite un nivel o un aporte inverosímil de {days.es}.",
        )
    if history.bridged:
        days = days_text(history.bridged, most=3)
        yield Text(
            f"For the outlook alone, a straight line stands in for the level or inflows of "
            f"{days.en}.",
            f"Solo para la perspectiva, se interpolan el nivel o los aportes de {days.es}.",
        )
    if not paths.uses_inflows:
        yield tr("AporEner lacks the last weeks, so the outlook does without inflows.")
    if has_oni and not paths.uses_oni:
        yield tr(
            "The outlook does without oni, which lacks the last months or much of the history."
        )


def about_capacity(capacity: Daily | None, history: History) -> Iterator[Text]:
    if capacity and capacity.day < history.last_day:
        yield Text(
            f"The outlook's first level is over the last capacity known, that of {capacity.day}.",
            f"El nivel inicial de la perspectiva usa la última capacidad conocida, la del "
            f"{day_text(capacity.day)}.",
        )


def about_weeks(weeks: Sequence[OutlookWeek], x_gaps: Sequence[Gap]) -> Iterator[Text]:
    if no_senda := [week.period_end for week in weeks if week.path_pct is None]:
        count, first = len(no_senda), no_senda[0]
        yield Text(
            f"senda lacks {count} of the Sundays, the first on {first}: those have levels only.",
            f"A la senda le faltan {count} de los domingos, desde el {day_text(first)}: de ellos "
            "solo se da el nivel.",
        )
    if any(week.path_pct is not None and week.p_inferior is None for week in weeks):
        unknown = tr("the level or the senda of the last check")
        what = listed(merged(x_gaps) or [unknown])
        yield Text(
            f"The chance of NE inferior is only bounded in some weeks, for lack of {what.en}.",
            f"En algunas semanas solo se acota la probabilidad de NE inferior: falta {what.es}.",
        )
    if len(weeks) > TESTED_WEEKS:
        yield Text(
            f"The outlook's accuracy is measured only up to {TESTED_WEEKS} weeks.",
            f"El acierto de la perspectiva solo se ha medido hasta {TESTED_WEEKS} semanas.",
        )
