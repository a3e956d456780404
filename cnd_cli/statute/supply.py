"""What is missing for one check or for a span, said once, with how to get it."""

import shlex
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from cnd_cli.core.calendar import DAY, WEEK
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

_MOST_RUNS = 3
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
    def what(self) -> str:
        """Days needed once a week would be hundreds of runs, so those are counted instead."""
        days = self.gap.days
        runs, counted = _runs(days, DAY.days), ""
        if len(runs) > _MOST_RUNS:
            runs, counted = _runs(days, WEEK.days), f"{len(days)} days in "
        longest = sorted(sorted(runs, key=lambda run: run[0] - run[1])[:_MOST_RUNS])
        shown = ", ".join(" to ".join(map(str, dict.fromkeys(run))) for run in longest)
        more = f" and {len(runs) - _MOST_RUNS} shorter" if len(runs) > _MOST_RUNS else ""
        return f"{self.gap.label} for {counted}{shown}{more}"

    def how(self, folder: str) -> str:
        gap, folder = self.gap, shlex.quote(folder)
        published = f"or X in {PUBLISHED_X.name}.csv (templates: cnd init {folder})"
        if gap.series == MAINTENANCE.name:
            return f"{gap.series}.csv, its header alone if there is none, {published}"
        if gap.part == SENDA_THERMAL:
            return f"that column of the senda, {published}"
        names = _FETCHED_AS.get(gap.series, gap.series)
        return f"cnd fetch {folder} --only {names} --from {min(gap.days)} --to {max(gap.days)}"


def _runs(days: Collection[date], step_days: int) -> list[tuple[date, date]]:
    runs: list[tuple[date, date]] = []
    for day in sorted(days):
        if runs and (day - runs[-1][1]).days <= step_days:
            runs[-1] = runs[-1][0], day
        else:
            runs.append((day, day))
    return runs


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
    found: Sequence[Need], folder: str = "DATA", width: int | None = None, counts: bool = True
) -> list[str]:
    """Where a row is wider than `width`, its remedy goes on a line of its own."""
    rows = [("Open checks", "Missing", "How to get it")]
    rows += [(str(need.open_checks), need.what, need.how(folder)) for need in found]
    starts = [(f"  {count:>11}" if counts else "") + f"  {what}" for count, what, _ in rows]
    left = max(map(len, starts))
    lines = [f"{start:<{left}}  {row[2]}" for start, row in zip(starts, rows, strict=True)]
    if width is None or max(map(len, lines)) <= width:
        return lines
    lines = [f"{starts[0]}, and how to get it"]
    for start, row in zip(starts[1:], rows[1:], strict=True):
        lines += [start, " " * (17 if counts else 4) + row[2]]
    return lines


def open_check_lines(check: Check, folder: str = "DATA", width: int | None = None) -> list[str]:
    """Why one check has no condition."""
    return [
        could_be(check.day, check.possible).en,
        *(turn_text(turn).en for turn in check.turns),
        *table_lines([Need(gap, 1) for gap in check.missing], folder, width, counts=False),
    ]
