"""Checks on a terminal."""

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING

from cnd_cli.core.calendar import TUESDAY
from cnd_cli.core.doubt import Screened
from cnd_cli.core.trace import Step
from cnd_cli.statute.check import Check
from cnd_cli.statute.explain import hsin_text, or_unknown
from cnd_cli.statute.levels import ANY_FINDING, Condition, ReservoirLevel, either
from cnd_cli.statute.regime import Ending
from cnd_cli.statute.threshold import Threshold, XSource
from cnd_cli.translation.messages import Figure, formula, joined, tr, trc
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.operations.statute import Evaluation
    from cnd_cli.statute.replay import Replay

_STYLES = {
    Condition.NORMAL: "bold green",
    Condition.VIGILANCIA: "bold yellow",
    Condition.RIESGO: "bold red",
}


def _x_text(x: Threshold, places: int = 3) -> Text | Figure | None:
    if x.is_narrowed:
        low, high = (Figure(bound, places) for bound in x.range_pp)
        return trc("run", "{first} to {last}", first=low, last=high)
    return None if x.x_pp is None else Figure(x.x_pp)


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


def _regime_line(check: Check) -> Text | None:
    regime, is_risk = check.regime, check.condition is Condition.RIESGO
    if regime.running:
        return tr("A risk period has been running since {start}.", start=regime.running.start)
    if regime.pending:
        return tr("A risk period is confirmed, and starts on {start}.", start=regime.pending.start)
    if ending := regime.last_ending:
        if regime.ended and not ending.decision:
            return tr(
                "The risk period that began on {start} ends with this check.",
                start=regime.ended.start,
            )
        return joined(
            [
                _ending_line(ending),
                tr("Another needs a new confirmation by CREG.") if is_risk else None,
            ]
        )
    return (
        tr("No risk period: decisiones.yaml records no confirmation by CREG.") if is_risk else None
    )


def draw_evaluation(screen: "Screen", result: "Evaluation") -> None:
    draw_check(screen, result.check, result.tree, result.screened, result.later_ending)


def draw_check(
    screen: "Screen",
    check: Check,
    tree: Step | None,
    screened: Screened | None = None,
    later_ending: Ending | None = None,
) -> None:
    weekday = (
        trc("heading", "Tuesday") if check.day.weekday() == TUESDAY else trc("heading", "Friday")
    )
    title = formula("{} {}: {}", weekday, check.day, check.condition)
    if screened and screened.decisive:
        title = tr("{title}, IN DOUBT", title=title)
    screen.line(title, _STYLES.get(check.condition or Condition.NO_APLICA, "bold"))
    if later_ending:
        screen.line(tr("{ending} That is after this check.", ending=_ending_line(later_ending)))
    elif line := _regime_line(check):
        screen.line(line)
    screen.line()
    raw, pbp, hsin = check.ne.raw, check.pbp, check.hsin
    real, senda, mean = map(or_unknown, (raw.volume_pct, raw.path_pct, pbp.mean_cop_kwh))
    reservoir = tr(
        "{real} % on {day}; senda {senda} %, X {x} points",
        real=real,
        day=raw.day,
        senda=senda,
        x=_x_text(raw.x) or "?",
    )
    if raw.x.source is XSource.PUBLISHED:
        reservoir = tr("{reservoir} (published)", reservoir=reservoir)
    rows: list[tuple[object, ...]] = [("NE", check.ne.level, reservoir)]
    if raw.level is ReservoirLevel.ALERTA and check.ne.level is ReservoirLevel.INFERIOR:
        rows.append(("", "", tr("a raw alerta, for the second check running")))
    below = tr(
        "{known_below} of {count} days below scarcity; mean {mean} COP/kWh",
        known_below=pbp.known_below,
        count=len(pbp.days),
        mean=mean,
    )
    if pbp.days_missing:
        below = tr("{below}; {days_missing} unknown", below=below, days_missing=pbp.days_missing)
    inflows = tr(
        "of the mean inflows, {first_day} to {last_day}",
        first_day=hsin.first_day,
        last_day=hsin.last_day,
    )
    rows += [("PBP", pbp.level, below), ("HSIN", hsin_text(hsin), inflows)]
    screen.table((tr("Index"), tr("Level"), tr("Why")), rows)
    if screened and screened.notes:
        screen.line()
        for note in screened.notes:
            screen.line(note, "yellow")
    if tree:
        screen.line()
        screen.tree(tree)


def _condition_cell(check: Check, screened: Screened | None) -> Text:
    is_narrowed = check.missing and len(check.possible) < len(ANY_FINDING)
    condition = either(check.possible) if is_narrowed else check.condition or "-"
    parts: list[object] = [joined([condition, "*" * check.risk_period], "")]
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


def draw_replay(
    screen: "Screen", replay: "Replay", screened: Mapping[date, Screened] | None = None
) -> None:
    headers: list[Text | str] = [
        tr("Check"),
        "Vol %",
        "Senda %",
        "X",
        tr("Raw NE"),
        "NE",
        "PBP",
        "HSIN %",
    ]
    headers += [tr("Condition")] if replay.official is None else [tr("Condition"), tr("Official")]
    doubted = {day: found for day, found in (screened or {}).items() if found.doubts}
    rows = []
    for check in replay.checks:
        raw = check.ne.raw
        row = [
            check.day,
            Figure(raw.volume_pct),
            Figure(raw.path_pct, 2),
            _x_text(raw.x, 1),
            raw.level,
            check.ne.level,
            check.pbp.level,
            Figure(check.hsin.pct, 1),
            _condition_cell(check, doubted.get(check.day)),
        ]
        if replay.official is not None:
            differs = tr("(differs)") if replay.agrees(check) is False else None
            row.append(joined([replay.official.get(check.day, "-"), differs]))
        rows.append(row)
    screen.table(headers, rows)
    if not rows:
        screen.line(tr("No check falls in this span."))
    if any(check.risk_period for check in replay.checks):
        screen.line(tr("* in a risk period"))
    if doubted:
        screen.line(tr("(?) an input is doubted; (IN DOUBT) the answer hangs on it"))
    if replay.official is not None:
        agreed, count = replay.agreement
        screen.line(
            tr(
                "The official record agrees on {agreed} of {count} checks.",
                agreed=agreed,
                count=count,
            )
        )
