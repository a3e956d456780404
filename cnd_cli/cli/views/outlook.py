"""An outlook on a terminal."""

from decimal import Decimal

from cnd_cli.outlook.result import Outlook, OutlookWeek
from cnd_cli.publish.blocks import (
    Blocks,
    Bullets,
    Heading,
    Paragraph,
    Table,
    Tone,
    Value,
)
from cnd_cli.translation.messages import Figure, formula, joined, tr, trc
from cnd_cli.translation.text import Text

_LEVELS = (trc("outlook", "Low"), tr("Median"), trc("outlook", "High"))
_HEADERS = (tr("Check"), *_LEVELS, "Senda", "X", tr("Under senda"), tr("NE inferior"))


def _chance(week: OutlookWeek, *shares: Decimal | None) -> Text | None:
    """One chance, or the two ends of its range."""
    ends = dict.fromkeys(week.percent(share) for share in shares if share is not None)
    return formula("{} %", joined(ends, tr(" to "))) if ends else None


def _row(week: OutlookWeek) -> list[Value]:
    figures = (week.p10_pct, week.p50_pct, week.p90_pct, week.path_pct, week.x_pp)
    chances = (_chance(week, week.p_at_or_below_path), _chance(week, *week.p_inferior_range or ()))
    return [week.day, *(Figure(pct, 1) for pct in figures), *chances]


def outlook_blocks(outlook: Outlook) -> Blocks:
    yield Heading(
        tr(
            "Outlook of {day}, from {level} % on {level_day}",
            day=outlook.day,
            level=Figure(outlook.level_pct, 1),
            level_day=outlook.level_day,
        )
    )
    yield outlook.sentence
    yield outlook.detail
    yield Table.of(None, _HEADERS, map(_row, outlook.weeks))
    oni = tr("with oni") if outlook.uses_oni else tr("without oni")
    yield Paragraph(
        tr(
            "Levels are % of capacity on the Sunday before each check; Low and High are the 10th "
            "and 90th percentiles. Fitted on {history_days:,} days from {history_start}, {oni}.",
            history_days=outlook.history_days,
            history_start=outlook.history_start,
            oni=oni,
        ),
        Tone.NOTE,
    )
    yield Bullets(outlook.assumptions)
