"""What `cnd run`, `cnd reprocess` and `cnd verify` print."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from cnd_cli.cli.call import Call, Format, warn, warning
from cnd_cli.cli.language import current
from cnd_cli.publish.archive.changes import Change, InputChange
from cnd_cli.publish.archive.records import LargeChange
from cnd_cli.publish.archive.verify import Verification
from cnd_cli.publish.blocks import (
    Blocks,
    Heading,
    Paragraph,
    PathLine,
    Section,
    Table,
)
from cnd_cli.publish.correction import when
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.publish.report import PublishReport, Reprocessing
from cnd_cli.publish.run.order_notices import change_lines, change_text
from cnd_cli.publish.run.report import RunReport
from cnd_cli.translation.messages import Figure, formula, joined, tr, trc, trn
from cnd_cli.translation.text import Text, number, unique

_MOST_FIGURES = 12
_MOST_INPUTS = 4
_STATUSES = {
    Status.WRITTEN: trc("status", "written"),
    Status.REVISED: trc("status", "revised"),
    Status.UNCHANGED: trc("status", "unchanged"),
    Status.FAILED: trc("status", "failed"),
    Status.WITHDRAWN: trc("status", "withdrawn"),
    Status.REINSTATED: trc("status", "reinstated"),
    Status.HELD: trc("status", "held"),
}
_ROWS_CHANGED = {
    "revised": trc("rows", "revised"),
    "added": trc("rows", "added"),
    "removed": trc("rows", "removed"),
}


def _status(outcome: Outcome, report: PublishReport) -> Text:
    stopped = outcome.status in (Status.FAILED, Status.HELD)
    changes = not stopped and outcome.status is not Status.UNCHANGED
    words = [_STATUSES[outcome.status]]
    if report.dry_run and changes and (outcome.is_new or outcome.reason):
        words = [tr("would be {status}", status=words[0])]
    if outcome.problems and not stopped:
        words.append(trc("status", "incomplete"))
    if outcome.late and isinstance(report, RunReport):
        words.append(trc("status", "late"))
    return joined(words, ", ")


def _table(outcomes: Sequence[Outcome], report: PublishReport) -> Table:
    return Table.of(
        None,
        (tr("Date"), tr("Document"), "Rev.", tr("Condition"), tr("Status")),
        (
            (o.day, o.kind or trc("documents", "all"), o.revision, o.condition, _status(o, report))
            for o in outcomes
        ),
    )


def _closing(report: PublishReport) -> Text | PathLine:
    if report.dry_run:
        return tr("Dry run: nothing was written.")
    return PathLine(tr("Index:"), report.index)


def _change(change: LargeChange) -> Section:
    headline, *causes = change_lines(change)
    return Section(headline, tuple(Paragraph(formula("  {}", cause)) for cause in causes))


def _is_silent(call: Call, quiet: bool) -> bool:
    """Under --quiet, JSON or CSV that was asked for is still printed."""
    if quiet:
        call.take_file_warnings()
    return quiet and call.format is Format.TABLE


def show_run(call: Call, report: RunReport, quiet: bool, **more: object) -> None:
    """`more` are further keys of the JSON."""

    def blocks() -> Blocks:
        if check := report.check:
            period = tr("in a risk period") if check.risk_period else None
            state = joined([check.condition or tr("no condition"), period], ", ")
            if report.screened.decisive:
                state = tr("held, until a doubtful value is checked")
            yield Heading(tr("Check of {day}: {state}", day=check.day, state=state))
        if report.outcomes:
            yield _table(report.outcomes, report)
        if not report.written and not report.exit_code:
            yield tr("Nothing new is due on {day}.", day=report.day)
        for notice in report.orders.latest:
            if notice.change and (notice in report.orders.new or notice.date == report.day):
                yield _change(notice.change)
        yield _closing(report)

    def briefly(about_files: list[Text]) -> Iterator[Text]:
        fresh = (text for text in report.brief_warnings if text not in report.standing)
        return map(warning, unique([*about_files, *fresh]))

    if quiet and report.exit_code:
        # A file that was not recognised is often the cause of the failure.
        for message in call.take_file_warnings():
            warn(message)
    if _is_silent(call, quiet):
        changes = (change_text(notice.change) for notice in report.orders.new if notice.change)
        for notice in unique(
            [*report.news, *report.new_notes, *report.orders.new_warnings, *changes]
        ):
            warn(notice)
    else:
        summarise = briefly if call.format is Format.TABLE else None
        call.emit(report.as_json() | more, report.rows(), blocks(), summarise)


def _line(name: object, before: Any, after: Any) -> Text:
    """Numbers have three decimals, or as many more as tell them apart."""
    figures = [side for side in (before, after) if isinstance(side, float | Decimal)]
    places = next((n for n in range(3, 12) if len({number(f, n) for f in figures}) == 2), 3)

    def shown(value: Any) -> object:
        if isinstance(value, bool):
            return trc("flag", "true") if value else trc("flag", "false")
        if value is None:
            return trc("value", "none")
        return Figure(value, places) if isinstance(value, float | Decimal) else value

    return formula("{name}: {was} -> {now}", name=name, was=shown(before), now=shown(after))


def _figure_lines(figures: Sequence[Change]) -> Iterator[Text]:
    # Conditions and levels first: they matter more than any number.
    values = sorted(
        (change for change in figures if not change.is_wording),
        key=lambda change: (not change.name.endswith(("condition", "level")), "[" in change.name),
    )
    yield from (_line(c.name, c.before, c.after) for c in values[:_MOST_FIGURES])
    if values[_MOST_FIGURES:]:
        yield tr("and {n} more", n=len(values) - _MOST_FIGURES)
    warnings = [change for change in figures if change.name in ("warnings", "problems")]
    yield from (joined(["+", c.after] if c.after else ["-", c.before]) for c in warnings)
    if not (values or warnings):
        yield from (_line(c.name, c.before, c.after) for c in figures[:_MOST_FIGURES])


def _input_lines(inputs: Sequence[InputChange]) -> Iterator[Text]:
    for series, how in dict.fromkeys((change.extract, change.how) for change in inputs):
        changes = [change for change in inputs if (change.extract, change.how) == (series, how)]
        if len(changes) > _MOST_INPUTS:
            rows = tr(
                "{series}: {n} rows {how}", series=series, n=len(changes), how=_ROWS_CHANGED[how]
            )
            yield joined([rows, when(changes) if changes[0].day else None], ", ")
            continue
        for change in changes:
            line = _line(joined([series, change.day, change.row]), change.before, change.after)
            yield formula("{line}  ({source})", line=line, source=change.source)


def _differences(outcome: Outcome) -> Blocks:
    differences = outcome.differences
    # The figures' keys and the kept warnings are in English alone; the correction's words are not.
    figures = differences.figures if current() == "en" else ()
    parts = {
        tr("Figures"): list(_figure_lines(figures)),
        tr("Inputs"): list(_input_lines(differences.inputs)),
        tr("Rules"): [_line(c.name, c.before, c.after) for c in differences.rules],
    }
    yield Heading(tr("{document}, revision {n}", document=outcome.label, n=outcome.revision))
    if not figures:
        each = tr("--format json has each change.") if differences.figures else None
        yield joined([" ", outcome.reason, each])
    for title, lines in parts.items():
        if lines:
            yield formula("  {title}", title=title)
        for line in lines:
            yield formula("    {line}", line=line)


def show_reprocessing(call: Call, report: Reprocessing, quiet: bool) -> None:
    def blocks() -> Blocks:
        if news := [o for o in report.outcomes if o.status is not Status.UNCHANGED]:
            yield _table(news, report)
            for outcome in news:
                if outcome.status in (Status.REVISED, Status.WITHDRAWN):
                    yield from _differences(outcome)
        counts = Counter(outcome.status for outcome in report.outcomes)
        parts = [
            trc("tally", "{n} {status}", n=counts[status], status=word)
            for status, word in _STATUSES.items()
            if counts[status]
        ]
        tally = joined(parts or [tr("nothing is due")], ", ")
        yield Heading(
            tr(
                "From {first} to {last}: {tally}.",
                first=report.first,
                last=report.last,
                tally=tally,
            )
        )
        yield _closing(report)

    if not _is_silent(call, quiet):
        call.emit(report.as_json(), report.rows(), blocks())


def show_verification(call: Call, result: Verification) -> None:
    def blocks() -> Blocks:
        verdict, count = tr("Intact"), result.recomputed
        if result.findings:
            verdict = tr("Problems: {n}", n=len(result.findings))
            yield Table.of(
                None,
                (tr("Problem"), tr("File")),
                ((f.problem, joined([f.path, f.detail], "  ")) for f in result.findings),
            )
        recomputed = trn("{n} recomputed", "{n} recomputed", count) if count else None
        counts = joined([result.publications, recomputed], ", ")
        yield Heading(tr("{verdict}. Publications: {counts}.", verdict=verdict, counts=counts))

    call.emit(result.as_json(), result.as_json()["findings"], blocks())
