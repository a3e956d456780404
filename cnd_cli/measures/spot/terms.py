"""The draft's dates and its label."""

from datetime import date, timedelta

from cnd_cli.core.rules import Rules
from cnd_cli.measures.results import Measure, measure, outside_dates
from cnd_cli.translation.messages import runs_text, tr

NAME = "spot-cap"
_TITLE = tr("Spot cap")


def covers(rules: Rules, day: date) -> bool:
    """The period of application (art. 3)."""
    return rules.day("spot_cap.first_day", day) <= day <= rules.day("spot_cap.last_day", day)


def check_covers(rules: Rules, day: date) -> None:
    if not covers(rules, day):
        span = rules.day("spot_cap.first_day", day), rules.day("spot_cap.last_day", day)
        raise outside_dates(day, tr("the draft spot cap"), runs_text([span]))


def spot_measure(rules: Rules, day: date) -> Measure:
    resolution = rules.text("spot_cap.resolution", day)
    return measure(NAME, _TITLE, resolution, draft=True, outside=not covers(rules, day))


def implementation_due(rules: Rules, day: date) -> date:
    """The end of CND's and ASIC's time to implement the rules (art. 11)."""
    allowed = timedelta(days=rules.integer("spot_cap.implementation_days", day))
    return rules.day("spot_cap.first_day", day) + allowed
