"""Checks on a terminal."""

from decimal import Decimal
from typing import TYPE_CHECKING

from cnd_cli.core.text import number
from cnd_cli.core.trace import Step
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition, ReservoirLevel

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.statute.replay import Replay

_STYLES = {
    Condition.NORMAL: "bold green",
    Condition.VIGILANCIA: "bold yellow",
    Condition.RIESGO: "bold red",
}


def _figure(value: Decimal | None, places: int = 3) -> str | None:
    return None if value is None else number(value, places)


def _regime_line(check: Check) -> str | None:
    regime = check.regime
    if regime.running:
        return f"A risk period has been running since {regime.running.start}."
    if regime.pending:
        return f"A risk period is confirmed, and starts on {regime.pending.start}."
    if regime.ended:
        return f"The risk period that began on {regime.ended.start} ends with this check."
    if check.condition is Condition.RIESGO:
        return "No risk period: decisiones.yaml records no confirmation by CREG."
    return None


def draw_check(screen: "Screen", check: Check, tree: Step | None) -> None:
    title = f"{check.day:%A} {check.day}: {check.condition}"
    screen.line(title, _STYLES.get(check.condition or Condition.NO_APLICA, "bold"))
    if line := _regime_line(check):
        screen.line(line)
    screen.line()
    raw, pbp, hsin = check.ne.raw, check.pbp, check.hsin
    real, senda, x, mean = (
        _figure(value) or "?"
        for value in (raw.volume_pct, raw.path_pct, raw.x.x_pp, pbp.mean_cop_kwh)
    )
    reservoir = f"{real} % on {raw.day}; senda {senda} %, X {x} points"
    rows: list[tuple[str, str | None, str]] = [("NE", check.ne.level, reservoir)]
    if raw.level is ReservoirLevel.ALERTA and check.ne.level is ReservoirLevel.INFERIOR:
        rows.append(("", "", "a raw alerta, for the second check running"))
    below = f"{pbp.known_below} of {len(pbp.days)} days below scarcity; mean {mean} COP/kWh"
    if pbp.days_missing:
        below += f"; {pbp.days_missing} unknown"
    inflows = f"of the mean inflows, {hsin.first_day} to {hsin.last_day}"
    share = None if hsin.pct is None else f"{number(hsin.pct)} %"
    screen.table(
        ("Index", "Level", "Why"), [*rows, ("PBP", pbp.level, below), ("HSIN", share, inflows)]
    )
    if tree:
        screen.line()
        screen.tree(tree)


def draw_replay(screen: "Screen", replay: "Replay") -> None:
    headers = ["Check", "Vol %", "Senda %", "X", "Raw NE", "NE", "PBP", "HSIN %", "Condition"]
    rows = []
    for check in replay.checks:
        raw = check.ne.raw
        row = [
            check.day,
            _figure(raw.volume_pct),
            _figure(raw.path_pct, 2),
            _figure(raw.x.x_pp),
            raw.level,
            check.ne.level,
            check.pbp.level,
            _figure(check.hsin.pct, 1),
            f"{check.condition or '-'}{'*' * check.risk_period}",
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
    if replay.official is not None:
        screen.line("The official record agrees on {} of {} checks.".format(*replay.agreement))
