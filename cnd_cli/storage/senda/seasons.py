"""The seasons, and article 5's deadlines for the senda of each."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.weekly import SENDA
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.core.text import Text, day_text
from cnd_cli.statute.standing import standing_warnings


@dataclass(frozen=True)
class Season:
    name: str
    first_day: date
    last_day: date

    @property
    def label(self) -> str:
        years = dict.fromkeys((self.first_day.year, self.last_day.year))
        return f"{self.name} {'-'.join(map(str, years))}"

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "first_day": self.first_day, "last_day": self.last_day}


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

    def csv_rows(self) -> list[dict[str, Any]]:
        sent = f"proposals sent on {self.sent_on}" if self.sent_on else "at the latest"
        steps = (
            (self.proposals_due, "CNO and CND send their proposals to CREG", "5.c"),
            (self.assumptions_due, f"CREG gives the assumptions ({sent})", "5.d"),
            (self.publication_due, "CND publishes the senda", "5.e"),
            (self.next_season.first_day, "The season starts", "5.b"),
        )
        return [
            {"season": self.next_season.label, "due": due, "days_left": (due - self.day).days}
            | {"step": step, "article": article}
            for due, step, article in steps
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "season": self.season.as_json(),
            "next_season": self.next_season.as_json(),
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
            f"Proposals for {coming.label} cannot have been sent on {sent_on}: give a day from "
            f"{season.first_day} to {season.last_day}, or a --date in that day's season."
        )
    warnings = tuple(standing_warnings(rules, day))
    if sent_on and sent_on > proposals_due:
        warnings += (
            Text(
                f"Proposals sent on {sent_on} were late: they were due by {proposals_due}.",
                f"Las propuestas del {day_text(sent_on)} se remitieron tarde: el plazo vencía el "
                f"{day_text(proposals_due)}.",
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
    ends = (
        Text(f"ran out on {last}", f"terminó el {day_text(last)}")
        if last < day
        else Text(f"runs out on {last}", f"termina el {day_text(last)}")
    )
    if last < due.season.last_day:
        remedy = Text(
            f"Add the rest of {due.season.label}, to {due.season.last_day}.",
            f"Agregue el resto de {due.season.label}, hasta el {day_text(due.season.last_day)}.",
        )
    else:
        remedy = Text(
            f"Add that of {due.next_season.label}: proposals by {due.proposals_due}, publication "
            f"by {due.publication_due}.",
            f"Agregue la de {due.next_season.label}: propuestas hasta el "
            f"{day_text(due.proposals_due)}, publicación hasta el {day_text(due.publication_due)}.",
        )
    return Text(
        f"The senda {ends.en}, and X and the thermal table need it a week ahead. {remedy.en}",
        f"La senda {ends.es}, y X y la tabla térmica la necesitan con una semana de anticipación. "
        f"{remedy.es}",
    )
