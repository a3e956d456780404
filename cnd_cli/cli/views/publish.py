"""What `cnd run`, `cnd reprocess` and `cnd verify` print."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.cli.call import Call, Format, warn
from cnd_cli.cli.screen import Screen
from cnd_cli.core.text import number
from cnd_cli.publish.archive.verify import Verification
from cnd_cli.publish.changes import Change, InputChange
from cnd_cli.publish.correction import when
from cnd_cli.publish.outcome import Outcome, Report, Status
from cnd_cli.statute.check import Check

_MOST_FIGURES = 12
_MOST_INPUTS = 4


def _status(outcome: Outcome, dry_run: bool) -> str:
    stopped = outcome.status in (Status.FAILED, Status.HELD)
    changes = not stopped and outcome.status is not Status.UNCHANGED
    would = dry_run and changes and (outcome.is_new or outcome.reason)
    words = [f"would be {outcome.status}" if would else str(outcome.status)]
    if outcome.problems and not stopped:
        words.append("incomplete")
    return ", ".join(words)


def _row(outcome: Outcome) -> dict[str, Any]:
    fields = ("date", "kind", "status", "revision", "condition", "late", "complete", "reason")
    whole = outcome.as_json()
    return {field: whole[field] for field in fields} | {
        "problems": " | ".join(outcome.problems),
        "folder": str(outcome.paths[0].parent) if outcome.paths else None,
    }


def _table(screen: Screen, outcomes: Sequence[Outcome], dry_run: bool, lateness: bool) -> None:
    screen.table(
        ("Date", "Document", "Rev.", "Condition", "Status"),
        (
            (
                o.day,
                o.kind or "all",
                o.revision,
                o.condition,
                _status(o, dry_run) + (", late" if lateness and o.late else ""),
            )
            for o in outcomes
        ),
    )


def _closing(screen: Screen, report: Report) -> None:
    screen.line("Dry run: nothing was written." if report.dry_run else f"Index: {report.index}")


def _is_silent(call: Call, quiet: bool) -> bool:
    """Under --quiet, JSON or CSV that was asked for is still printed."""
    if quiet:
        call.take_file_warnings()
    return quiet and call.format is Format.TABLE


def show_run(call: Call, report: Report, day: date, check: Check | None, quiet: bool) -> None:
    def draw(screen: Screen) -> None:
        if check and report.screened.decisive:
            screen.heading(f"Check of {check.day}: held, until a doubtful value is checked")
        elif check:
            period = ", in a risk period" if check.risk_period else ""
            screen.heading(f"Check of {check.day}: {check.condition or 'no condition'}{period}")
        if report.outcomes:
            _table(screen, report.outcomes, report.dry_run, lateness=True)
        if not report.written and not report.exit_code:
            screen.line(f"Nothing new is due on {day}.")
        _closing(screen, report)

    if quiet and report.exit_code:
        # A file that was not recognised is often the cause of the failure.
        for message in call.take_file_warnings():
            warn(message)
    if _is_silent(call, quiet):
        for notice in (text for text, is_news in report.notices.items() if is_news):
            warn(notice)
        return
    payload = {
        "date": day,
        "condition": check.condition if check and not report.screened.decisive else None,
        "check": check.as_json() | {"doubts": report.screened.as_json()} if check else None,
        **report.as_json(),
    }
    told = {problem for outcome in report.outcomes for problem in outcome.problems}
    payload["warnings"] += [w.en for w in check.warnings if w.en not in told] if check else []
    call.emit(payload, map(_row, report.outcomes), draw)


def _pair(before: Any, after: Any) -> tuple[Any, Any]:
    """Numbers with three decimals, or as many more as tell them apart."""

    def shown(value: Any, places: int) -> Any:
        if isinstance(value, bool):
            return str(value).lower()
        return number(value, places) if isinstance(value, float | Decimal) else value

    pairs = [(shown(before, places), shown(after, places)) for places in range(3, 12)]
    return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])


def _line(name: str, before: Any, after: Any) -> str:
    was, now = ("none" if side is None else side for side in _pair(before, after))
    return f"    {name}: {was} -> {now}"


def _figure_lines(figures: Sequence[Change]) -> Iterator[str]:
    # Conditions and levels first: they matter more than any number.
    values = sorted(
        (change for change in figures if not change.is_wording),
        key=lambda change: (not change.name.endswith(("condition", "level")), "[" in change.name),
    )
    yield from (_line(c.name, c.before, c.after) for c in values[:_MOST_FIGURES])
    if values[_MOST_FIGURES:]:
        yield f"    and {len(values) - _MOST_FIGURES} more"
    warnings = [change for change in figures if change.name in ("warnings", "problems")]
    yield from (f"    + {c.after}" if c.after else f"    - {c.before}" for c in warnings)
    if not (values or warnings):
        yield from (_line(c.name, c.before, c.after) for c in figures[:_MOST_FIGURES])


def _input_lines(inputs: Sequence[InputChange]) -> Iterator[str]:
    for series, how in dict.fromkeys((change.extract, change.how) for change in inputs):
        changes = [change for change in inputs if (change.extract, change.how) == (series, how)]
        if len(changes) > _MOST_INPUTS:
            dates = when(changes).en
            yield f"    {series}: {len(changes)} rows {how}" + (f", {dates}" if dates else "")
            continue
        for change in changes:
            name = " ".join(str(part) for part in (series, change.day, change.row) if part)
            yield f"{_line(name, change.before, change.after)}  ({change.source})"


def _draw_differences(screen: Screen, outcome: Outcome) -> None:
    differences = outcome.differences
    parts = {
        "Figures": list(_figure_lines(differences.figures)),
        "Inputs": list(_input_lines(differences.inputs)),
        "Rules": [_line(c.name, c.before, c.after) for c in differences.rules],
    }
    screen.line()
    screen.heading(f"{outcome.label}, revision {outcome.revision}")
    if not differences.figures:
        screen.line(f"  {outcome.reason}")
    for title, lines in parts.items():
        for line in (f"  {title}", *lines) if lines else ():
            screen.line(line)


def _change_rows(outcome: Outcome) -> Iterator[dict[str, Any]]:
    """A row for each change, or one for a document that has none."""
    differences = outcome.differences
    blank = dict.fromkeys(("change", "name", "input_date", "before", "after", "source"))
    changes = [{"change": "figure", **change.as_json()} for change in differences.figures]
    changes += [{"change": "rule", **change.as_json()} for change in differences.rules]
    changes += [
        {
            "change": "input",
            "name": f"{change.extract} {change.row}".strip(),
            "input_date": change.day,
            "before": change.before,
            "after": change.after,
            "source": change.source,
        }
        for change in differences.inputs
    ]
    row = _row(outcome) | ({"reason": ""} if changes else {})
    return (row | blank | change for change in changes or [{}])


def show_reprocessing(call: Call, report: Report, first: date, last: date, quiet: bool) -> None:
    def draw(screen: Screen) -> None:
        counts = Counter(outcome.status for outcome in report.outcomes)
        tally = ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])
        if news := [o for o in report.outcomes if o.status is not Status.UNCHANGED]:
            _table(screen, news, report.dry_run, lateness=False)
            for outcome in news:
                if outcome.status in (Status.REVISED, Status.WITHDRAWN):
                    _draw_differences(screen, outcome)
            screen.line()
        screen.heading(f"From {first} to {last}: {tally or 'nothing is due'}.")
        _closing(screen, report)

    if not _is_silent(call, quiet):
        rows = (row for outcome in report.outcomes for row in _change_rows(outcome))
        call.emit({"from": first, "to": last, **report.as_json()}, rows, draw)


def show_verification(call: Call, result: Verification) -> None:
    def draw(screen: Screen) -> None:
        if result.findings:
            screen.table(
                ("Problem", "File"),
                ((f.problem, f"{f.path}  {f.detail}".strip()) for f in result.findings),
            )
        recomputed = f", {result.recomputed} recomputed" if result.recomputed else ""
        verdict = f"Problems: {len(result.findings)}" if result.findings else "Intact"
        screen.heading(f"{verdict}. Publications: {result.publications}{recomputed}.")

    call.emit(result.as_json(), [finding.as_json() for finding in result.findings], draw)
