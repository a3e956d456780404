"""Checks on a terminal."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING

from cnd_cli.core.calendar import TUESDAY
from cnd_cli.core.doubt import Screened
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, Table, Tone, Value
from cnd_cli.publish.documents.figures import span
from cnd_cli.publish.documents.parts import check_summary
from cnd_cli.publish.documents.parts.check_figures import x_value
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import ANY_FINDING, Condition, either
from cnd_cli.statute.regime import Ending
from cnd_cli.translation.messages import Figure, formula, joined, tr, trc
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.operations.statute import Evaluation
    from cnd_cli.statute.replay import Replay

_TONES: dict[Condition | None, Tone] = {
    Condition.NORMAL: Tone.GOOD,
    Condition.VIGILANCIA: Tone.WARNING,
    Condition.RIESGO: Tone.ALARM,
}


def _ending_line(ending: Ending) -> Text:
    start, decision = ending.period.start, ending.decision
    how = tr("with that day's check")
    if decision:
        how = (
            tr("by fin_riesgo ({reference})", reference=decision.reference)
            if decision.reference
            else tr("by fin_riesgo")
        )
    if ending.day < start:
        return tr(
            "The risk period confirmed for {start} ended before it began: on {day}, {how}.",
            start=start,
            day=ending.day,
            how=how,
        )
    return tr(
        "The risk period that began on {start} ended on {day}, {how}.",
        start=start,
        day=ending.day,
        how=how,
    )


def _regime_lines(result: "Evaluation") -> Iterable[Text]:
    """The reports' words, but for a period that is over: an operator is told what ended it."""
    regime, condition = result.check.regime, result.check.condition
    if later := result.later_ending:
        return [tr("{ending} That is after this check.", ending=_ending_line(later))]
    ending = regime.last_ending
    if ending and not regime.confirmed and (ending.decision or not regime.ended):
        again = tr("Another needs a new confirmation by CREG.")
        return [joined([_ending_line(ending), again if condition is Condition.RIESGO else None])]
    return check_summary.regime_status(regime, condition)


def evaluation_blocks(result: "Evaluation") -> Blocks:
    check, screened = result.check, result.screened
    weekday = (
        trc("heading", "Tuesday") if check.day.weekday() == TUESDAY else trc("heading", "Friday")
    )
    title = formula("{} {}: {}", weekday, check.day, check.condition)
    if screened.decisive:
        title = tr("{title}, IN DOUBT", title=title)
    yield Heading(title, _TONES.get(check.condition, Tone.PLAIN))
    yield check_summary.summary(check)
    yield from _regime_lines(result)
    yield from check_summary.key_figures(check)
    terms = tr(
        "Mean PBP: {mean} COP/kWh. HSIN is of {days}.",
        mean=Figure(check.pbp.mean_cop_kwh, 2),
        days=span(check.hsin.first_day, check.hsin.last_day),
    )
    yield Paragraph(terms, Tone.NOTE)
    yield from (Paragraph(note, Tone.WARNING) for note in screened.notes)
    yield result.tree


def _condition_cell(check: Check, screened: Screened | None, replay: "Replay") -> Text:
    is_narrowed = check.missing and len(check.possible) < len(ANY_FINDING)
    condition = either(check.possible) if is_narrowed else check.condition or "-"
    parts: list[object] = [joined([condition, "*" * check.risk_period], "")]
    if replay.official and check.day in replay.official:
        official = replay.official[check.day]
        said = {
            True: formula("="),
            False: tr("(differs: official {condition})", condition=official),
            None: tr("(official {condition})", condition=official),
        }
        parts.append(said[replay.agrees(check)])
    turns = [
        formula("X = {}", Figure(turn.x_pp))
        if turn.level_day == check.period_end
        else tr("last week's X = {x}", x=Figure(turn.x_pp))
        for turn in check.turns
    ]
    if turns:
        parts.append(tr("(turns at {turns})", turns=joined(turns, ", ")))
    if screened:
        parts.append(tr("(IN DOUBT)") if screened.decisive else "(?)")
    return joined(parts)


def replay_blocks(replay: "Replay", screened: Mapping[date, Screened]) -> Blocks:
    doubted = {day: found for day, found in screened.items() if found.doubts}

    def row(check: Check) -> tuple[Value, ...]:
        raw = check.ne.raw
        x = x_value(raw.x, 1 if raw.x.is_narrowed else 3)
        levels = (Figure(raw.volume_pct), Figure(raw.path_pct, 2), x, raw.level, check.ne.level)
        condition = _condition_cell(check, doubted.get(check.day), replay)
        return (check.day, *levels, check.pbp.level, Figure(check.hsin.pct, 1), condition)

    indices = ("Vol %", "Senda %", "X", tr("Raw NE"), "NE", "PBP", "HSIN %")
    yield Table.of(None, (tr("Date"), *indices, tr("Condition")), map(row, replay.checks))
    if not replay.checks:
        yield tr("No check falls in this span.")
    if any(check.risk_period for check in replay.checks):
        yield tr("* in a risk period")
    if doubted:
        yield tr("(?) an input is doubted; (IN DOUBT) the answer hangs on it")
    if replay.official is not None:
        agreed, count = replay.agreement
        yield tr(
            "The official record agrees on {agreed} of {count} checks, marked =.",
            agreed=agreed,
            count=count,
        )
