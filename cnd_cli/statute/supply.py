"""What is missing for one check or for a span, said once, with how to get it."""

import shlex
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cnd_cli.core.calendar import WEEK
from cnd_cli.core.catalogue.weekly import (
    ACTIVATION_PRICE_COP_KWH,
    MAINTENANCE,
    MARGINAL_SCARCITY_PRICE_COP_KWH,
    PREDISPATCH,
    PUBLISHED_X,
    THERMAL_PLANTS,
)
from cnd_cli.statute.check import Check, could_be, turn_text
from cnd_cli.statute.gaps import Gap, merged
from cnd_cli.statute.threshold import SENDA_THERMAL
from cnd_cli.translation.messages import joined, runs_text, shown, tr, trc
from cnd_cli.translation.text import Language, Text, day_runs

_MOST_RUNS = 3
_HEADERS = (tr("Open checks"), trc("supply", "Missing"), tr("How to get it"))
# What `cnd fetch --only` calls a table, where that is not its own name.
_FETCHED_AS = {
    PREDISPATCH.name: "iMAR",
    THERMAL_PLANTS.name: "CapEfecNeta",
    ACTIVATION_PRICE_COP_KWH.name: (
        f"{ACTIVATION_PRICE_COP_KWH.name},{MARGINAL_SCARCITY_PRICE_COP_KWH.name}"
    ),
}


@dataclass(frozen=True)
class Need:
    gap: Gap
    # The checks with no condition that it bears on.
    open_checks: int

    @property
    def what(self) -> Text:
        """Days needed once a week would be hundreds of runs, so those are counted instead."""
        days = self.gap.days
        runs = day_runs(days)
        if is_counted := len(runs) > _MOST_RUNS:
            runs = day_runs(days, WEEK.days)
        when = runs_text(sorted(sorted(runs, key=lambda run: run[0] - run[1])[:_MOST_RUNS]))
        if is_counted:
            when = tr("{count} days in {when}", count=len(days), when=when)
        if (more := len(runs) - _MOST_RUNS) > 0:
            when = tr("{when} and {more} shorter", when=when, more=more)
        return tr("{series} for {days}", series=self.gap.label, days=when)

    def how(self, folder: str) -> Text | str:
        gap, folder = self.gap, shlex.quote(folder)
        published = tr(
            "or X in {table}.csv (templates: cnd init {folder} --all)",
            table=PUBLISHED_X.name,
            folder=folder,
        )
        if gap.series == MAINTENANCE.name:
            return tr(
                "{series}.csv, its header alone if there is none, {published}",
                series=gap.series,
                published=published,
            )
        if gap.part == SENDA_THERMAL:
            return tr("that column of the senda, {published}", published=published)
        names = _FETCHED_AS.get(gap.series, gap.series)
        return f"cnd fetch {folder} --only {names} --from {min(gap.days)} --to {max(gap.days)}"


def needs(checks: Iterable[Check]) -> list[Need]:
    """All that the checks lack, a table to a row. What leaves most of them open comes first."""
    gaps: list[Gap] = []
    opened: Counter[str] = Counter()
    for check in checks:
        gaps += check.gaps
        opened.update({_whole_days(gap).label for gap in check.missing})
    found = [Need(gap, opened[gap.label]) for gap in merged(map(_whole_days, gaps))]
    return sorted(found, key=lambda need: -need.open_checks)


def _whole_days(gap: Gap) -> Gap:
    """A day's prices come in one file, whichever of its periods are missing."""
    return gap._replace(part="") if gap.part and gap.series == PREDISPATCH.name else gap


def table_lines(
    found: Sequence[Need],
    folder: str = "DATA",
    width: int | None = None,
    counts: bool = True,
    language: Language = "en",
) -> list[str]:
    """Where a row is wider than `width`, its remedy goes on a line of its own."""
    cells = [_HEADERS, *((need.open_checks, need.what, need.how(folder)) for need in found)]
    rows = [[shown(cell, language) for cell in row] for row in cells]
    margin = len(rows[0][0]) + 2 if counts else 0
    starts = [(count.rjust(margin) if counts else "") + f"  {what}" for count, what, _ in rows]
    left = max(map(len, starts))
    lines = [f"{start:<{left}}  {row[2]}" for start, row in zip(starts, rows, strict=True)]
    if width is None or max(map(len, lines)) <= width:
        return lines
    lines = [tr("{missing}, and how to get it", missing=starts[0]).say(language)]
    for start, row in zip(starts[1:], rows[1:], strict=True):
        lines += [start, " " * (margin + 4) + row[2]]
    return lines


def why_open(check: Check, folder: str = "DATA", width: int | None = None) -> Text:
    """Why one check has no condition, in lines."""
    found = [Need(gap, 1) for gap in check.missing]
    table = Text.of(lambda language: "\n".join(table_lines(found, folder, width, False, language)))
    return joined([could_be(check.day, check.possible), *map(turn_text, check.turns), table], "\n")
