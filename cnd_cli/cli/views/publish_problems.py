"""What stopped `cnd run` or `cnd reprocess`, on standard error: each cause once."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from pathlib import Path

from cnd_cli.core.calendar import today
from cnd_cli.core.text import days_text, printable
from cnd_cli.publish.outcome import Outcome, Report, Status
from cnd_cli.statute import supply

_MOST_CAUSES = 20
# Runs of dates, and the date in a file's name, which alone tell apart the errors of one cause.
_DAYS = re.compile(r"\d{4}-\d\d(-\d\d)?((, | to )\d{4}-\d\d-\d\d)*( and \d+ more)?|\d{4}(?=\.txt)")
_ENTRY = re.compile(r"^( *)- ", re.MULTILINE)


def _say(fails: bool, first: str, *more: str) -> None:
    for line in (f"{'error' if fails else 'warning'}: {first}", *more):
        print(printable(line), file=sys.stderr)


def _subject(outcomes: Sequence[Outcome]) -> str:
    kinds = ", ".join(dict.fromkeys(o.kind or "what is due" for o in outcomes))
    return f"{days_text(o.day for o in outcomes).en} {kinds}"


def _indent_of_decisions(folder: Path) -> int:
    """The lines to paste must line up with the file's other entries."""
    with suppress(OSError):
        text = (folder / "decisiones.yaml").read_text(encoding="utf-8-sig", errors="replace")
        if entry := _ENTRY.search(text):
            return len(entry[1])
    return 0


def _show_hold(report: Report, folder: Path) -> None:
    screened = reduce(or_, (outcome.screened for outcome in report.held))
    text = screened.hold(min(report.day or today(), today()), _indent_of_decisions(folder))
    assert text is not None
    _say(True, f"Held by a doubtful value: {_subject(report.held)}.", *text.en.split("\n"))
    if report.remedy and not report.drifts:
        stands = "What is published stands meanwhile. If the value is true, confirm it and run:"
        _say(False, stands, f"  {report.remedy}")


def _show_drift(report: Report) -> None:
    groups: dict[str, list[Outcome]] = {}
    for drift in report.drifts:
        groups.setdefault(drift.text, []).append(Outcome(*drift.name.key, Status.UNCHANGED))
    lines = [f"{_subject(outcomes)}: {text}" for text, outcomes in groups.items()]
    if not report.drift_fails:
        since = max(drift.since for drift in report.drifts)
        lines.append(f"Known since {since}, so it no longer fails the run.")
    remedy = "If DATA is right, publish the correction:"
    _say(report.drift_fails, *lines, remedy, f"  {report.remedy}")


def _causes(outcomes: Sequence[Outcome]) -> Iterator[tuple[list[Outcome], list[str]]]:
    causes: dict[tuple[bool, str], tuple[list[Outcome], list[str]]] = {}
    for outcome in outcomes:
        for problem in outcome.problems:
            cause = (not outcome.exit_code, _DAYS.sub("", problem))
            affected, problems = causes.setdefault(cause, ([], []))
            affected.append(outcome)
            problems.append(problem)
    return (causes[cause] for cause in sorted(causes, key=lambda cause: cause[0]))


def _show_undecided(outcomes: Sequence[Outcome], folder: Path) -> None:
    checks = {o.check.day: o.check for o in outcomes if o.check}.values()
    lines = supply.table_lines(supply.needs(checks), str(folder))
    first = f"{_subject(outcomes)}: {len(checks)} checks have no condition, for lack of these."
    stands = ["What is published stands."] * any(outcome.reason for outcome in outcomes)
    _say(True, first, *lines, *stands)


def show(report: Report, folder: Path, quiet: bool) -> None:
    if report.held:
        _show_hold(report, folder)
    if report.drifts and (report.drift_fails or not quiet):
        _show_drift(report)
    told = [
        o for o in report.outcomes if o.status is not Status.HELD and (o.exit_code or not quiet)
    ]
    undecided = [outcome for outcome in told if outcome.check and outcome.exit_code]
    if len({outcome.check.day for outcome in undecided if outcome.check}) > 1:
        _show_undecided(undecided, folder)
        told = [outcome for outcome in told if not (outcome.check and outcome.exit_code)]
    causes = list(_causes(told))
    for outcomes, problems in causes[:_MOST_CAUSES]:
        line = f"{_subject(outcomes)}: {problems[0]}"
        if len(set(problems)) > 1:
            line += " The same holds for the later days; --format json has each."
        if outcomes[0].reason and not outcomes[0].is_new:
            line += f" {outcomes[0].reason}"
        _say(bool(outcomes[0].exit_code), line)
    if more := causes[_MOST_CAUSES:]:
        _say(False, f"There are {len(more)} more causes; --format json lists them all.")
