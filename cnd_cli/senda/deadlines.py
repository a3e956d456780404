"""CND's own deadlines for the next senda (art. 5.c and e), as they draw near."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.senda.seasons import Season, senda_calendar
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Deadline:
    day: date
    days_left: int
    article: str
    season: Season
    step: Text

    @property
    def text(self) -> Text:
        when = tr("in {n} days", n=self.days_left)
        when = {0: tr("today"), 1: tr("tomorrow")}.get(self.days_left, when)
        return tr(
            "Senda of {season}: {step} by {day}, {when} (CREG 209/2020 art. {article}).",
            season=self.season.label,
            step=self.step,
            day=self.day,
            when=when,
            article=self.article,
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "season": self.season.label,
            "due": self.day,
            "days_left": self.days_left,
            "step": self.step.en,
            "article": self.article,
        }


def coming_deadlines(data: Dataset, rules: Rules, day: date) -> tuple[Deadline, ...]:
    """Those within the days of notice. None is left once DATA has the whole coming senda."""
    found = senda_calendar(rules, day)
    notice_days = rules.integer("senda.deadline_notice_days", day)
    propose = tr("send CND's proposal to CREG")
    publish = tr("publish it, with its supporting document")
    steps = ((found.proposals_due, "5.c", propose), (found.publication_due, "5.e", publish))
    near = tuple(
        Deadline(due, (due - day).days, article, found.next_season, step)
        for due, article, step in steps
        if 0 <= (due - day).days <= notice_days
    )
    return () if near and _is_known(data, found.next_season) else near


def _is_known(data: Dataset, season: Season) -> bool:
    try:
        return all(data.one(SENDA, day) for day in (season.first_day, season.last_day))
    except InputError:
        return False
