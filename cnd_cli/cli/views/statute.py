"""Checks on a terminal."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from cnd_cli.core.doubt import Screened
from cnd_cli.core.text import number
from cnd_cli.core.trace import Step
from cnd_cli.statute.check import Check
from cnd_cli.statute.explain import hsin_text
from cnd_cli.statute.levels import ANY_FINDING, Condition, ReservoirLevel, either
from cnd_cli.statute.regime import Ending
from cnd_cli.statute.threshold import Threshold, XSource

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.operations.checks import Evaluation
    from cnd_cli.statute.replay import Replay

_STYLES = {
    Condition.NORMAL: "bold green",
    Condition.VIGILANCIA: "bold yellow",
    Condition.RIESGO: "bold red",
}


def _figure(value: Decimal | None, places: int = 3) -> str | None:
    return None if value is None else number(value, places)


def _x_text(x: Threshold, places: int = 3) -> str | None:
    if x.is_narrowed:
        return "{} to {}".format(*(number(bound, places) for bound in x.range_pp))
    return _figure(x.x_pp)


def _ending_line(ending: Ending) -> str:
    start, decision = ending.period.start, ending.decision
    how = "with that day's check"
    if decision:
        how = f"by fin_riesgo ({decision.reference})" if decision.reference else "by fin_riesgo"
    if ending.day < start:
        return (
            f"The risk period confirmed for {start} ended before it began: on {ending.day}, {how}."
        )
    return f"The risk period that began on {start} ended on {ending.day}, {how}."


def _regime_line(check: Check) -> str | None:
    regime, is_risk = check.regime, check.condition is Condition.RIESGO
    if regime.running:
        return f"A risk period has been running since {regime.running.start}."
    if regime.pending:
        return f"A risk period is confirmed, and starts on {regime.pending.start}."
    if ending := regime.last_ending:
        if regime.ended and not ending.decision:
            return f"The risk period that began on {regime.ended.start} ends with this check."
        return _ending_line(ending) + " Another needs a new confirmation by CREG." * is_risk
    return "No risk period: decisiones.yaml records no confirmation by CREG." if is_risk else None


def draw_evaluation(screen: "Screen", result: "Evaluation") -> None:
    draw_check(screen, result.check, result.tree, result.screened, result.later_ending)


def draw_check(
    screen: "Screen",
    check: Check,
    tree: Step | None,
    screened: Screened | None = None,
    later_ending: Ending | None = None,
) -> None:
    title = f"{check.day:%A} {check.day}: {check.condition}"
    title += ", IN DOUBT" if screened and screened.decisive else ""
    screen.line(title, _STYLES.get(check.condition or Condition.NO_APLICA, "bold"))
    if later_ending:
        screen.line(f"{_ending_line(later_ending)} That is after this check.")
    elif line := _regime_line(check):
        screen.line(line)
    screen.line()
    raw, pbp, hsin = check.ne.raw, check.pbp, check.hsin
    real, senda, mean = (
        _figure(value) or "?" for value in (raw.volume_pct, raw.path_pct, pbp.mean_cop_kwh)
    )
    reservoir = f"{real} % on {raw.day}; senda {senda} %, X {_x_text(raw.x) or '?'} points"
    reservoir += " (published)" if raw.x.source is XSource.PUBLISHED else ""
    rows: list[tuple[str, str | None, str]] = [("NE", check.ne.level, reservoir)]
    if raw.level is ReservoirLevel.ALERTA and check.ne.level is ReservoirLevel.INFERIOR:
        rows.append(("", "", "a raw alerta, for the second check running"))
    below = f"{pbp.known_below} of {len(pbp.days)} days below scarcity; mean {mean} COP/kWh"
    if pbp.days_missing:
        below += f"; {pbp.days_missing} unknown"
    inflows = f"of the mean inflows, {hsin.first_day} to {hsin.last_day}"
    share = hsin_text(hsin)
    screen.table(
        ("Index", "Level", "Why"), [*rows, ("PBP", pbp.level, below), ("HSIN", share, inflows)]
    )
    if screened and screened.notes:
        screen.line()
        for note in screened.notes:
            screen.line(note.en, "yellow")
    if tree:
        screen.line()
        screen.tree(tree)


def _condition_cell(check: Check, screened: Screened | None) -> str:
    cell = str(check.condition or "-")
    if check.missing and len(check.possible) < len(ANY_FINDING):
        cell = either(check.possible)
    cell += "*" * check.risk_period
    turns = [
        ("" if turn.level_day == check.period_end else "last week's ") + f"X = {number(turn.x_pp)}"
        for turn in check.turns
    ]
    cell += f" (turns at {', '.join(turns)})" if turns else ""
    if screened:
        cell += " (IN DOUBT)" if screened.decisive else " (?)"
    return cell


def draw_replay(
    screen: "Screen", replay: "Replay", screened: Mapping[date, Screened] | None = None
) -> None:
    headers = ["Check", "Vol %", "Senda %", "X", "Raw NE", "NE", "PBP", "HSIN %", "Condition"]
    doubted = {day: found for day, found in (screened or {}).items() if found.doubts}
    rows = []
    for check in replay.checks:
        raw = check.ne.raw
        row = [
            check.day,
            _figure(raw.volume_pct),
            _figure(raw.path_pct, 2),
            _x_text(raw.x, 1),
            raw.level,
            check.ne.level,
            check.pbp.level,
            _figure(check.hsin.pct, 1),
            _condition_cell(check, doubted.get(check.day)),
        ]
        if replay.official is not None:
            differs = " (differs)" * (replay.agrees(check) is False)
            row.append(replay.official.get(check.day, "-") + differs)
        rows.append(row)
    screen.table(headers if replay.official is None else [*headers, "Official"], rows)
    if not rows:
        screen.line("No check falls in this span.")
    if any(check.risk_period for check in replay.checks):
        screen.line("* in a risk period")
    if doubted:
        screen.line("(?) an input is doubted; (IN DOUBT) the answer hangs on it")
    if replay.official is not None:
        screen.line("The official record agrees on {} of {} checks.".format(*replay.agreement))
