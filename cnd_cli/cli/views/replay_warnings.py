"""A replay's warnings for standard error: each cause once, however many checks it touches."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from cnd_cli.core.doubt import Doubt
from cnd_cli.core.text import Text
from cnd_cli.operations.checks import ScreenedReplay
from cnd_cli.statute.supply import needs, table_lines

# A screenful. The last line is kept for the error that counts the open checks.
_MOST_LINES = 39
_FIGURE = re.compile(r"\d{4}-\d\d-\d\d|\d[\d,]*\.\d+|line \d+")
_SEE_JSON = "--format json has each check's own"


def replay_warnings(
    result: ScreenedReplay, about_files: Sequence[Text], folder: str, width: int | None
) -> list[str]:
    checks = result.replay.checks
    fixed = [f"note: {text.en}" for text in result.replay.left_out]
    if lacking := needs(checks):
        fixed += ["warning: Data is missing.", *table_lines(lacking, folder, width)]
    doubts = sorted(result.all_screened.doubts, key=lambda doubt: not doubt.decisive)
    faults = _grouped(((c.day, str(c.fault)) for c in checks if c.fault), alike=False)
    notes = _grouped((check.day, note.en) for check in checks for note in check.notes)
    groups = [faults, [doubt.text.en for doubt in doubts], notes, [w.en for w in about_files]]
    lines = []
    for group, room in zip(groups, _shares(groups, _MOST_LINES - len(fixed)), strict=True):
        shown = group if len(group) <= room else group[: room - 1]
        lines += shown
        if rest := len(group) - len(shown):
            lines.append(
                _other_doubts(doubts[-rest:])
                if group is groups[1]
                else f"And {rest} more of this kind: {_SEE_JSON} warnings."
            )
    return [*fixed, *(f"warning: {' '.join(line.splitlines())}" for line in lines)]


def _shares(groups: Sequence[Sequence[str]], room: int) -> list[int]:
    """Lines for each group, evenly. What a short group leaves goes to the longer ones."""
    shares = [0] * len(groups)
    for done, n in enumerate(sorted(range(len(groups)), key=lambda n: len(groups[n]))):
        shares[n] = min(len(groups[n]), room // (len(groups) - done))
        room -= shares[n]
    return shares


def _other_doubts(doubts: Sequence[Doubt]) -> str:
    by_series = ", ".join(f"{n} of {s}" for s, n in Counter(d.series for d in doubts).items())
    decisive = sum(bool(doubt.decisive) for doubt in doubts)
    return f"And {len(doubts)} more doubts ({by_series}), {decisive} decisive: {_SEE_JSON}."


def _grouped(messages: Iterable[tuple[date, str]], alike: bool = True) -> list[str]:
    """With `alike`, messages that differ only in their dates and figures are one."""
    groups: dict[str, dict[date, str]] = {}
    for day, message in messages:
        groups.setdefault(_FIGURE.sub("", message) if alike else message, {})[day] = message
    lines = []
    for by_day in groups.values():
        first, last = min(by_day), max(by_day)
        where = f"Check of {first}"
        if len(by_day) > 1:
            where = f"{len(by_day)} checks, {first} to {last}"
            where += ", the first of them" if len(set(by_day.values())) > 1 else ""
        lines.append(f"{where}: {by_day[first]}")
    return lines
