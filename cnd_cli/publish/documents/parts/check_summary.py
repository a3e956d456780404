"""A check in words: the condition and why, its key figures, and the state of the risk period."""

from collections.abc import Iterator
from decimal import Decimal

from cnd_cli.publish.blocks import KeyFigure
from cnd_cli.publish.documents.figures import pct
from cnd_cli.publish.documents.names import level_name
from cnd_cli.publish.documents.parts.check_figures import (
    alert_persisted,
    hsin_pct,
    hsin_value,
    level_places,
    x_phrase,
)
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition, ReservoirLevel
from cnd_cli.statute.price_index import PriceIndex
from cnd_cli.statute.regime import Regime, RiskPeriod
from cnd_cli.statute.reservoir_index import ReservoirIndex
from cnd_cli.statute.timeline import ASSUMED
from cnd_cli.translation.messages import Figure, joined, tr, trc
from cnd_cli.translation.text import Text


def as_typed(limit: Figure) -> Figure:
    """A legal limit, with the decimals that it was written with."""
    decimals = f"{Decimal(str(limit.value)):f}".partition(".")[2].rstrip("0")
    return Figure(limit.value, len(decimals), limit.unit)


def summary(check: Check) -> Text:
    """Of a check that has a condition, and so a reservoir level and an index NE."""
    assert check.condition is not None
    if check.condition is Condition.RACIONAMIENTO:
        return tr(
            "The system is under programmed rationing, so the rationing statute applies in place "
            "of the shortage-risk statute. The indices are given for information only."
        )
    return joined([_condition_and_cause(check, check.condition), reservoir_sentence(check.ne)])


def _condition_and_cause(check: Check, condition: Condition) -> Text:
    opening = {
        Condition.NORMAL: tr("The condition is normal"),
        Condition.VIGILANCIA: tr("The condition is vigilancia"),
        Condition.RIESGO: tr("The condition is riesgo"),
        Condition.NO_APLICA: tr("The condition is no aplica"),
    }[condition]
    if check.ne.level is ReservoirLevel.SUPERIOR:
        cause = tr("index NE is superior")
    elif check.ne.level is ReservoirLevel.INFERIOR:
        cause = tr(
            "index NE is inferior and index PBP is {level}: {count}",
            level=check.pbp.level,
            count=price_count(check.pbp),
        )
    else:
        cause = _inflow_cause(check)
    return tr("{what} because {why}.", what=opening, why=cause)


def _inflow_cause(check: Check) -> Text:
    ne = tr("index NE is in alerta")
    values = {"hsin": hsin_pct(check.hsin), "limit": as_typed(pct(check.hsin.threshold_pct))}
    if check.hsin.pct is None:
        return tr(
            "{ne} and inflows (HSIN) are {side} {limit} of their historical mean whatever the "
            "missing days hold ({bound})",
            ne=ne,
            side=trc("HSIN", "under") if check.hsin.is_low else trc("HSIN", "not under"),
            limit=values["limit"],
            bound=hsin_value(check.hsin),
        )
    if check.hsin.is_low:
        return tr(
            "{ne} and inflows (HSIN) are {hsin} of their historical mean, under {limit}",
            ne=ne,
            **values,
        )
    return tr(
        "inflows (HSIN) are {hsin} of their historical mean, not under {limit}, while {ne}",
        ne=ne,
        **values,
    )


def price_count(pbp: PriceIndex) -> Text:
    counted = tr(
        "the peak price was below the scarcity price on {below} of the last {days} days",
        below=pbp.known_below,
        days=len(pbp.days),
    )
    lacking = tr("({n} without data)", n=pbp.days_missing)
    return joined([counted, lacking if pbp.days_missing else None])


def reservoir_sentence(ne: ReservoirIndex) -> Text:
    raw, places = ne.raw, level_places(ne.raw)
    return tr(
        "On {day} the reservoir held {level} of its useful capacity{position}.",
        day=raw.day,
        level=pct(raw.volume_pct, places),
        position=_position(ne, places),
    )


def _position(ne: ReservoirIndex, places: int) -> Text:
    raw = ne.raw
    assert raw.volume_pct is not None
    above_senda = raw.path_pct is not None and raw.volume_pct > raw.path_pct
    if raw.level is ReservoirLevel.SUPERIOR and not above_senda:
        return tr(
            ", and from {limit} up these rules count it as superior whatever the senda",
            limit=as_typed(pct(raw.always_superior_pct)),
        )
    assert raw.path_pct is not None
    values = {
        "gap": Figure(abs(raw.volume_pct - raw.path_pct), places),
        "senda": pct(raw.path_pct, places),
    }
    if above_senda:
        return tr(", {gap} points above the senda ({senda})", **values)
    side = tr("{gap} points below the senda ({senda})", **values)
    if raw.volume_pct == raw.path_pct:
        side = tr("exactly on the senda")
    return joined([", ", side, _band(ne, places)], "")


def _band(ne: ReservoirIndex, places: int) -> Text | None:
    if ne.raw.level is None:
        return tr(", which after the previous week's level is inferior whatever X is")
    x = x_phrase(ne.raw.x, places)
    if x is None:
        return None
    if ne.raw.level is ReservoirLevel.INFERIOR:
        return tr(" and beyond the alert band ({x})", x=x)
    within = tr(" and within the alert band ({x})", x=x)
    again = tr(", which counts as inferior after two weekly checks in a row")
    return joined([within, again if ne.level is ReservoirLevel.INFERIOR else None], "")


def key_figures(check: Check) -> tuple[KeyFigure, ...]:
    raw, pbp, places = check.ne.raw, check.pbp, level_places(check.ne.raw)
    ne_detail = x_phrase(raw.x, places) or tr("X lacks data")
    if alert_persisted(check.ne):
        ne_detail = tr("An alerta that persists")
    below = tr(
        "{below} of {days} days below the scarcity price",
        below=pbp.known_below,
        days=len(pbp.days),
    )
    if pbp.level is None:
        below = tr("{n} days lack data", n=pbp.days_missing)
    limit = tr("Limit: {limit}", limit=as_typed(pct(check.hsin.threshold_pct)))
    return (
        KeyFigure(
            tr("Reservoir"),
            pct(raw.volume_pct, places),
            tr("Senda: {senda}", senda=pct(raw.path_pct, places)),
        ),
        KeyFigure(tr("Index NE"), level_name(check.ne.level), ne_detail),
        KeyFigure(tr("Index PBP"), level_name(pbp.level), below),
        KeyFigure(
            tr("Inflows (HSIN)"),
            hsin_value(check.hsin),
            tr("Data is missing") if check.hsin.pct is None else limit,
        ),
    )


def cited(reference: str) -> str:
    return f" ({reference})" if reference else ""


def _confirmed(period: RiskPeriod) -> Text:
    if period.confirmation.source == ASSUMED:
        day = period.confirmation.day
        return tr("CREG's confirmation on {day} is assumed, not recorded.", day=day)
    return tr(
        "CREG confirmed the risk on {day}{reference}.",
        day=period.confirmation.day,
        reference=cited(period.confirmation.reference),
    )


def regime_status(regime: Regime, condition: Condition | None) -> Iterator[Text]:
    """Where the authorities' decisions leave things. A finding alone starts nothing."""
    if rationing := regime.rationing:
        yield tr(
            "Programmed rationing has been in force since {day}{reference}.",
            day=rationing.day,
            reference=cited(rationing.reference),
        )
    if regime.running:
        running = tr("A risk period has run since {day}.", day=regime.running.start)
        yield joined([running, _confirmed(regime.running)])
    elif regime.pending:
        starts = tr("The risk period starts on Monday {day}.", day=regime.pending.start)
        yield joined([_confirmed(regime.pending), starts])
    elif regime.ended:
        yield tr("The risk period that began on {day} ends on this date.", day=regime.ended.start)
    elif condition is Condition.RIESGO and regime.last_ending:
        yield tr(
            "The last risk period ended on {day}. No later confirmation by CREG is recorded.",
            day=regime.last_ending.day,
        )
    elif condition is Condition.RIESGO:
        yield tr("No confirmation by CREG is recorded, so no risk period has started.")
