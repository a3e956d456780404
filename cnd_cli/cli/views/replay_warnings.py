"""A replay's warnings for standard error: each cause once, however many checks it touches."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from cnd_cli.cli.call import warning
from cnd_cli.cli.language import current, say
from cnd_cli.core.doubt import Doubt
from cnd_cli.operations.statute import ScreenedReplay
from cnd_cli.statute.supply import needs, table_lines
from cnd_cli.translation.messages import formula, joined, tr
from cnd_cli.translation.text import Text

# A screenful. The last line is kept for the error that counts the open checks.
_MOST_LINES = 39
_FIGURE = re.compile(r"\d{4}-\d\d-\d\d|\d[\d,]*\.\d+|line \d+")


def replay_warnings(
    result: ScreenedReplay, about_files: Sequence[Text], folder: str, width: int | None
) -> list[Text | str]:
    checks = result.replay.checks
    fixed: list[Text | str] = [
        tr("note: {message}", message=text) for text in result.replay.left_out
    ]
    if lacking := needs(checks):
        fixed.append(warning(tr("Data is missing.")))
        fixed += table_lines(lacking, folder, width, language=current())
    doubts = sorted(result.all_screened.doubts, key=lambda doubt: not doubt.decisive)
    faults = _grouped(((c.day, c.fault.text) for c in checks if c.fault), alike=False)
    notes = _grouped((check.day, note) for check in checks for note in check.notes)
    groups = [faults, [doubt.text for doubt in doubts], notes, list(about_files)]
    lines = []
    for group, room in zip(groups, _shares(groups, _MOST_LINES - len(fixed)), strict=True):
        shown = group if len(group) <= room else group[: room - 1]
        lines += shown
        if rest := len(group) - len(shown):
            lines.append(
                _other_doubts(doubts[-rest:])
                if group is groups[1]
                else tr(
                    "And {rest} more of this kind: --format json has each check's own warnings.",
                    rest=rest,
                )
            )
    return [*fixed, *(warning(" ".join(say(line).splitlines())) for line in lines)]


def _shares(groups: Sequence[Sequence[Text]], room: int) -> list[int]:
    """Lines for each group, evenly. What a short group leaves goes to the longer ones."""
    shares = [0] * len(groups)
    for done, n in enumerate(sorted(range(len(groups)), key=lambda n: len(groups[n]))):
        shares[n] = min(len(groups[n]), room // (len(groups) - done))
        room -= shares[n]
    return shares


def _other_doubts(doubts: Sequence[Doubt]) -> Text:
    counts = Counter(doubt.series for doubt in doubts).items()
    by_series = joined(
        (tr("{count} of {series}", count=count, series=series) for series, count in counts), ", "
    )
    decisive = sum(bool(doubt.decisive) for doubt in doubts)
    return tr(
        "And {count} more doubts ({by_series}), {decisive} decisive: --format json has each "
        "check's own.",
        count=len(doubts),
        by_series=by_series,
        decisive=decisive,
    )


def _grouped(messages: Iterable[tuple[date, Text]], alike: bool = True) -> list[Text]:
    """With `alike`, messages that differ only in their dates and figures are one."""
    groups: dict[str, dict[date, Text]] = {}
    for day, message in messages:
        groups.setdefault(_FIGURE.sub("", message.en) if alike else message.en, {})[day] = message
    lines = []
    for by_day in groups.values():
        first, last = min(by_day), max(by_day)
        where = tr("Check of {first}", first=first)
        if len(by_day) > 1:
            where = tr(
                "{count} checks, {first} to {last}", count=len(by_day), first=first, last=last
            )
        if len(set(by_day.values())) > 1:
            where = tr("{where}, the first of them", where=where)
        lines.append(formula("{}: {}", where, by_day[first]))
    return lines
