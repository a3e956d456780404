"""An outlook. It is also a row, so that a publication can keep it in place of its history."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.schema import Extract, Source
from cnd_cli.core.serialise import english
from cnd_cli.translation.messages import Figure, formula, joined, tr
from cnd_cli.translation.text import Text, number

# The horizon that the backtest covers, and the default.
TESTED_WEEKS = 12
MOST_WEEKS = 26
_NEAR_WEEKS = 4


class OutlookWeek(NamedTuple):
    """One Tuesday's check. The levels are those of `period_end`, the Sunday before it."""

    day: date
    period_end: date
    # From the outlook's `level_day`. Zero or less where the level is already known.
    days_ahead: int
    p10_pct: Decimal
    p50_pct: Decimal
    p90_pct: Decimal
    path_pct: Decimal | None
    x_pp: Decimal | None
    x_source: str | None
    p_at_or_below_path: Decimal | None
    p_inferior: Decimal | None
    # The shares of paths that are inferior whatever X is, and that may be.
    p_inferior_range: tuple[Decimal, Decimal] | None

    @property
    def floor_pct(self) -> Decimal | None:
        """The senda less X: the foot of the alert band."""
        return None if self.path_pct is None or self.x_pp is None else self.path_pct - self.x_pp

    def percent(self, share: Decimal) -> str:
        """One of its chances, to show. Paths cannot tell a rare thing from an impossible one."""
        shown = number(share * 100, 0)
        return {"0": "<1", "100": ">99"}.get(shown, shown) if self.days_ahead > 0 else shown

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "period_end": self.period_end,
            "days_ahead": self.days_ahead,
            "level_pct": {"p10": self.p10_pct, "p50": self.p50_pct, "p90": self.p90_pct},
            "path_pct": self.path_pct,
            "p_at_or_below_path": self.p_at_or_below_path,
            "p_inferior": self.p_inferior,
            "p_inferior_range": self.p_inferior_range and list(self.p_inferior_range),
            "x_pp": self.x_pp,
            "x_source": self.x_source,
        }

    def as_row(self) -> dict[str, Any]:
        """The JSON, flat: `level_pct.p10` is `level_pct_p10`."""
        row = self.as_json()
        first = {key: row.pop(key) for key in ("date", "period_end", "days_ahead")}
        levels = {f"level_pct_{name}": pct for name, pct in row.pop("level_pct").items()}
        low, high = row.pop("p_inferior_range") or (None, None)
        return first | levels | row | {"p_inferior_low": low, "p_inferior_high": high}


def _range(week: OutlookWeek) -> dict[str, Figure]:
    return {"low": Figure(week.p10_pct, 1), "high": Figure(week.p90_pct, 1)}


def _course(weeks: Sequence[OutlookWeek]) -> Text | None:
    """Its side of the senda, where four paths in five agree. None if a week has no senda."""
    chances = [week.p_at_or_below_path for week in weeks if week.p_at_or_below_path is not None]
    if len(chances) < len(weeks):
        return None
    is_above, is_under = ([p * 5 <= 1 for p in chances], [p * 5 >= 4 for p in chances])
    if all(is_above):
        return tr("be above the senda")
    if all(is_under):
        return tr("be under the senda")
    if is_above[-1]:
        return tr("end up above the senda")
    return tr("end up under the senda") if is_under[-1] else tr("end up near the senda")


class Outlook(NamedTuple):
    day: date
    # Where the paths start: the last level known before `day`.
    level_day: date
    level_pct: Decimal
    history_start: date
    history_days: int
    uses_oni: bool
    weeks: tuple[OutlookWeek, ...]
    assumptions: tuple[Text, ...]
    warnings: tuple[Text, ...]
    source: Source = Source("cnd outlook")

    @property
    def sentence(self) -> Text:
        """The next weeks, in one easy sentence."""
        near = self.weeks[:_NEAR_WEEKS]
        values = {"day": near[-1].period_end, **_range(near[-1])}
        if course := _course(near):
            return tr(
                "In the next weeks the reservoir will probably {course}, and on {day} it should "
                "hold between {low} and {high} %.",
                course=course,
                **values,
            )
        return tr("On {day} the reservoir should hold between {low} and {high} %.", **values)

    @property
    def detail(self) -> Text:
        """The last week's level, and the odds over all the weeks."""
        last = self.weeks[-1]
        levels = tr(
            "At the check of {day} the reservoir should be between {low} and {high} % (four "
            "chances in five)",
            day=last.day,
            **_range(last),
        )
        return formula("{}.", joined((levels, self._odds()), "; "))

    def _odds(self) -> Text | None:
        """Of inferior where X allows it for every week with a senda, else of reaching the senda."""
        under = {w: w.p_at_or_below_path for w in self.weeks if w.p_at_or_below_path is not None}
        inferior = {w: w.p_inferior for w in self.weeks if w.p_inferior is not None}
        if not under:
            return None
        chances, event = under, tr("being at or under the senda")
        if inferior.keys() == under.keys():
            chances = inferior
            event = tr("NE counting as inferior (riesgo, if PBP stays bajo)")
        peak = max(chances, key=chances.__getitem__)
        chance, until = peak.percent(chances[peak]), max(chances).day
        if chance in ("0", "<1"):
            return tr(
                "up to {until}, the chance of {event} is under 1 % at each check",
                until=until,
                event=event,
            )
        return tr(
            "up to {until}, the chance of {event} is highest on {day}, at {chance} %",
            until=until,
            event=event,
            day=peak.day,
            chance=chance,
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "summary": self.sentence.en,
            "detail": self.detail.en,
            "start": {"date": self.level_day, "level_pct": self.level_pct},
            "history": {
                "from": self.history_start,
                "days": self.history_days,
                "oni": self.uses_oni,
            },
            "weeks": [week.as_json() for week in self.weeks],
            "assumptions": english(self.assumptions),
            "warnings": english(self.warnings),
        }


# Not in the catalogue, so that no file of DATA can pass for one.
KEPT_OUTLOOK = Extract(
    "perspectiva", tr("An outlook as published"), Outlook, (), ("day",), folder=None
)
