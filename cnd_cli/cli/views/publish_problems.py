"""What stopped `cnd run` or `cnd reprocess`, on standard error: each cause once."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from pathlib import Path

from cnd_cli.cli.call import tell, warning
from cnd_cli.cli.language import current
from cnd_cli.core.calendar import today
from cnd_cli.publish.outcome import Outcome, Status, lapsed
from cnd_cli.publish.report import PublishReport
from cnd_cli.publish.run.report import RunReport
from cnd_cli.statute import supply
from cnd_cli.translation.messages import days_text, formula, joined, tr
from cnd_cli.translation.text import Text

_MOST_CAUSES = 20
# Runs of dates, and the date in a file's name, which alone tell apart the errors of one cause.
_DAYS = re.compile(r"\d{4}-\d\d(-\d\d)?((, | to )\d{4}-\d\d-\d\d)*( and \d+ more)?|\d{4}(?=\.txt)")
_ENTRY = re.compile(r"^( *)- ", re.MULTILINE)


def _say(fails: bool, first: Text, *more: object) -> None:
    tell(joined([tr("error: {message}", message=first) if fails else warning(first), *more], "\n"))


def _subject(outcomes: Sequence[Outcome]) -> Text:
    kinds = joined(dict.fromkeys(o.kind or tr("what is due") for o in outcomes), ", ")
    return joined([days_text(o.day for o in outcomes), kinds])


def _about(outcomes: Sequence[Outcome], text: Text) -> Text:
    return formula("{subject}: {text}", subject=_subject(outcomes), text=text)


def _indent_of_decisions(folder: Path) -> int:
    """The lines to paste must line up with the file's other entries."""
    with suppress(OSError):
        text = (folder / "decisiones.yaml").read_text(encoding="utf-8-sig", errors="replace")
        if entry := _ENTRY.search(text):
            return len(entry[1])
    return 0


def _show_hold(report: PublishReport, folder: Path) -> None:
    run = report if isinstance(report, RunReport) else None
    screened = reduce(or_, (outcome.screened for outcome in report.held))
    text = screened.hold(min(run.day if run else today(), today()), _indent_of_decisions(folder))
    _say(True, tr("Held by a doubtful value: {documents}.", documents=_subject(report.held)), text)
    if run and run.remedy and not run.drifts:
        stands = tr("What is published stands meanwhile. If the value is true, confirm it and run:")
        _say(False, stands, f"  {run.remedy}")


def _show_drift(report: RunReport) -> None:
    groups: dict[Text, list[Outcome]] = {}
    for drift in report.drifts:
        groups.setdefault(drift.text, []).append(Outcome(*drift.name.key, Status.UNCHANGED))
    lines = [_about(outcomes, text) for text, outcomes in groups.items()]
    if not report.drift_fails:
        lines.append(lapsed(max(drift.since for drift in report.drifts)))
    remedy = tr("If DATA is right, publish the correction:")
    _say(report.drift_fails, joined(lines, "\n"), remedy, f"  {report.remedy}")


def _causes(outcomes: Sequence[Outcome]) -> Iterator[tuple[list[Outcome], list[Text]]]:
    causes: dict[tuple[bool, str], tuple[list[Outcome], list[Text]]] = {}
    for outcome in outcomes:
        for problem in outcome.problems:
            cause = (not outcome.exit_code, _DAYS.sub("", problem.en))
            affected, problems = causes.setdefault(cause, ([], []))
            affected.append(outcome)
            problems.append(problem)
    return (causes[cause] for cause in sorted(causes, key=lambda cause: cause[0]))


def _show_undecided(outcomes: Sequence[Outcome], folder: Path) -> None:
    checks = {o.check.day: o.check for o in outcomes if o.check}.values()
    lines = supply.table_lines(supply.needs(checks), str(folder), language=current())
    first = tr("{n} checks have no condition, for lack of these.", n=len(checks))
    stands = tr("What is published stands.") if any(o.reason for o in outcomes) else None
    _say(True, _about(outcomes, first), *lines, stands)


def show(report: PublishReport, folder: Path, quiet: bool) -> None:
    if report.held:
        _show_hold(report, folder)
    if isinstance(report, RunReport) and report.drifts and (report.drift_fails or not quiet):
        _show_drift(report)
    told = [
        o for o in report.outcomes if o.status is not Status.HELD and (o.exit_code or not quiet)
    ]
    undecided = [outcome for outcome in told if outcome.check and outcome.exit_code]
    if len({outcome.check.day for outcome in undecided if outcome.check}) > 1:
        _show_undecided(undecided, folder)
        told = [outcome for outcome in told if not (outcome.check and outcome.exit_code)]
    causes = list(_causes(told))
    same = tr("The same holds for the later days; --format json has each.")
    for outcomes, problems in causes[:_MOST_CAUSES]:
        first = outcomes[0]
        more = [same if len(set(problems)) > 1 else None, None if first.is_new else first.reason]
        _say(bool(first.exit_code), joined([_about(outcomes, problems[0]), *more]))
    if left := len(causes[_MOST_CAUSES:]):
        _say(False, tr("There are {n} more causes; --format json lists them all.", n=left))
