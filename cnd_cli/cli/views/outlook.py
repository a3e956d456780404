"""An outlook on a terminal."""

from decimal import Decimal
from typing import TYPE_CHECKING

from cnd_cli.core.text import number
from cnd_cli.outlook.result import Outlook, OutlookWeek

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen

_HEADERS = ("Check", "Low", "Median", "High", "Senda", "X", "Under senda", "NE inferior")


def _figure(value: Decimal | None) -> str | None:
    return None if value is None else number(value, 1)


def _chance(week: OutlookWeek, *shares: Decimal | None) -> str | None:
    """One chance, or the two ends of its range."""
    ends = dict.fromkeys(week.percent(share) for share in shares if share is not None)
    return f"{' to '.join(ends)} %".rjust(len(_HEADERS[-1])) if ends else None


def _row(week: OutlookWeek) -> list[object]:
    figures = (week.p10_pct, week.p50_pct, week.p90_pct, week.path_pct, week.x_pp)
    chances = (_chance(week, week.p_at_or_below_path), _chance(week, *week.p_inferior_range or ()))
    return [week.day, *map(_figure, figures), *chances]


def draw_outlook(screen: "Screen", outlook: Outlook) -> None:
    screen.heading(
        f"Outlook of {outlook.day}, from {number(outlook.level_pct, 1)} % on {outlook.level_day}"
    )
    screen.line(outlook.sentence.en)
    screen.line()
    screen.table(_HEADERS, map(_row, outlook.weeks))
    screen.line()
    screen.line(
        "Levels are % of capacity on the Sunday before each check; Low and High are the 10th and "
        f"90th percentiles. Fitted on {outlook.history_days:,} days from {outlook.history_start}, "
        f"{'with' if outlook.uses_oni else 'without'} oni.",
        "dim",
    )
    screen.line(" ".join(text.en for text in outlook.assumptions), "dim")
