"""The seasons, and article 5's deadlines for the senda of each."""

from dataclasses import asdict, dataclass
from datetime import date, timedelta
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Season:
    name: str
    first_day: date
    last_day: date

    @property
    def label(self) -> str:
        years = dict.fromkeys((self.first_day.year, self.last_day.year))
        return f"{self.name} {'-'.join(map(str, years))}"


def season_of(rules: Rules, day: date) -> Season:
    """Art. 5.b: invierno or verano, as CREG 025/1995 defines them."""
    months = {
        rules.integer("senda.winter_first_month", day): "invierno",
        rules.integer("senda.summer_first_month", day): "verano",
    }
    if len(months) == 1:
        raise InputError("The rules start winter and summer in the same month. Change one.")
    starts = sorted(date(day.year + n, month, 1) for n in (-1, 0, 1) for month in months)
    first = max(start for start in starts if start <= day)
    return Season(months[first.month], first, min(s for s in starts if s > day) - DAY)


@dataclass(frozen=True)
class SendaCalendar:
    day: date
    season: Season
    next_season: Season
    proposals_due: date
    assumptions_due: date
    publication_due: date
    # When the proposals were sent, if the user said; CREG's days then count from it.
    sent_on: date | None
    warnings: tuple[Text, ...]

    @property
    def steps(self) -> list[tuple[date, int, str, Text]]:
        """Each step's last day, the days left to it, its article and what it is."""
        sent = (
            tr("proposals sent on {day}", day=self.sent_on) if self.sent_on else tr("at the latest")
        )
        steps = (
            (self.proposals_due, "5.c", tr("CNO and CND send their proposals to CREG")),
            (self.assumptions_due, "5.d", tr("CREG gives the assumptions ({sent})", sent=sent)),
            (self.publication_due, "5.e", tr("CND publishes the senda")),
            (self.next_season.first_day, "5.b", tr("The season starts")),
        )
        return [(due, (due - self.day).days, article, step) for due, article, step in steps]

    def csv_rows(self) -> list[dict[str, Any]]:
        label = self.next_season.label
        return [
            {"season": label, "due": due, "days_left": left, "step": step.en, "article": article}
            for due, left, article, step in self.steps
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "season": asdict(self.season),
            "next_season": asdict(self.next_season),
            "proposals_due": self.proposals_due,
            "proposals_sent_on": self.sent_on,
            "assumptions_due": self.assumptions_due,
            "publication_due": self.publication_due,
            "warnings": english(self.warnings),
        }


def senda_calendar(rules: Rules, day: date, sent_on: date | None = None) -> SendaCalendar:
    """Art. 5.c to 5.e, for the season after `day`'s. All days are calendar days."""
    season = season_of(rules, day)
    coming = season_of(rules, season.last_day + DAY)
    proposals_due = season.last_day.replace(day=rules.integer("senda.proposal_last_day", day))
    if sent_on and not season.first_day <= sent_on <= season.last_day:
        raise UsageError(
            "Proposals for {season} cannot have been sent on {sent_on}: give a day from {first} to "
            "{last}, or a --date in that day's season.",
            season=coming.label,
            sent_on=sent_on,
            first=season.first_day,
            last=season.last_day,
        )
    warnings = tuple(standing_warnings(rules, day))
    if sent_on and sent_on > proposals_due:
        warnings += (
            tr(
                "Proposals sent on {sent_on} were late: they were due by {proposals_due}.",
                sent_on=sent_on,
                proposals_due=proposals_due,
            ),
        )
    return SendaCalendar(
        day,
        season,
        coming,
        proposals_due,
        (sent_on or proposals_due) + timedelta(rules.integer("senda.assumptions_days", day)),
        coming.first_day - timedelta(rules.integer("senda.publication_days_before", day)),
        sent_on,
        warnings,
    )


def senda_expiry_warning(data: Dataset, rules: Rules, day: date) -> Text | None:
    """Says so when the folder's senda has run out, or will within the days of notice."""
    horizon = day + timedelta(rules.integer("senda.expiry_notice_days", day))
    last = data.last_day(SENDA)
    if last is None or last >= horizon:
        return None
    due = senda_calendar(rules, last)
    ends = tr("ran out on {last}", last=last) if last < day else tr("runs out on {last}", last=last)
    if last < due.season.last_day:
        remedy = tr(
            "Add the rest of {season}, to {last}.",
            season=due.season.label,
            last=due.season.last_day,
        )
    else:
        remedy = tr(
            "Add that of {season}: proposals by {proposals}, publication by {publication}.",
            season=due.next_season.label,
            proposals=due.proposals_due,
            publication=due.publication_due,
        )
    return tr(
        "The senda {ends}, and X and the thermal table need it a week ahead. {remedy}",
        ends=ends,
        remedy=remedy,
    )
