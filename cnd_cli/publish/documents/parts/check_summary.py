"""A check in words: the condition and why, its key figures, and the state of the risk period."""

from cnd_cli.core.text import Text
from cnd_cli.publish.documents.model import KeyFigure
from cnd_cli.publish.documents.parts.check_figures import (
    alert_persisted,
    hsin_pct,
    hsin_value,
    level_places,
    x_phrase,
)
from cnd_cli.publish.documents.parts.figures import (
    Figure,
    joined,
    pct,
    say,
)
from cnd_cli.publish.documents.parts.names import level_name
from cnd_cli.statute.check import Check
from cnd_cli.statute.levels import Condition, ReservoirLevel
from cnd_cli.statute.price_index import PriceIndex
from cnd_cli.statute.regime import Regime, RiskPeriod
from cnd_cli.statute.reservoir_index import ReservoirIndex


def as_typed(limit: Figure) -> Figure:
    """A legal limit, with the decimals that it was written with."""
    decimals = str(limit.value).partition(".")[2].rstrip("0")
    return Figure(limit.value, len(decimals), limit.unit)


def summary(check: Check) -> Text:
    """Of a check that has a condition, and so a reservoir level and an index NE."""
    assert check.condition is not None
    if check.condition is Condition.RACIONAMIENTO:
        return Text(
            "The system is under programmed rationing, so the rationing statute applies in place "
            "of the shortage-risk statute. The indices are given for information only.",
            "El sistema está en racionamiento programado, por lo que rige el Estatuto de "
            "Racionamiento y no el de riesgo de desabastecimiento. Los índices son solo "
            "informativos.",
        )
    return joined([_condition_and_cause(check, check.condition), reservoir_sentence(check.ne)])


def _condition_and_cause(check: Check, condition: Condition) -> Text:
    opening = {
        Condition.NORMAL: Text("The condition is normal", "La condición es normal"),
        Condition.VIGILANCIA: Text("The condition is vigilancia", "La condición es de vigilancia"),
        Condition.RIESGO: Text("The condition is riesgo", "La condición es de riesgo"),
        Condition.NO_APLICA: Text("The condition is no aplica", "La condición es «no aplica»"),
    }[condition]
    if check.ne.level is ReservoirLevel.SUPERIOR:
        cause = Text("index NE is superior", "el índice NE está en nivel superior")
    elif check.ne.level is ReservoirLevel.INFERIOR:
        cause = say(
            "index NE is inferior and index PBP is {level}: {count}",
            "el índice NE está en nivel inferior y el índice PBP en nivel {level}: {count}",
            level=check.pbp.level,
            count=price_count(check.pbp),
        )
    else:
        cause = _inflow_cause(check)
    return say("{what} because {why}.", "{what} porque {why}.", what=opening, why=cause)


def _inflow_cause(check: Check) -> Text:
    ne = Text("index NE is in alerta", "el índice NE está en nivel de alerta")
    values = {
        "hsin": hsin_pct(check.hsin),
        "limit": as_typed(pct(check.hsin.threshold_pct)),
    }
    if check.hsin.pct is None:
        return say(
            "{ne} and inflows (HSIN) are {side} {limit} of their historical mean whatever the "
            "missing days hold ({bound})",
            "{ne} y los aportes (HSIN) {side} {limit} de su media histórica, sean cuales sean los "
            "días que faltan ({bound})",
            ne=ne,
            side=Text("under", "son menos del")
            if check.hsin.is_low
            else Text("not under", "no son menos del"),
            limit=values["limit"],
            bound=hsin_value(check.hsin),
        )
    if check.hsin.is_low:
        return say(
            "{ne} and inflows (HSIN) are {hsin} of their historical mean, under {limit}",
            "{ne} y los aportes (HSIN) son el {hsin} de su media histórica, menos del {limit}",
            ne=ne,
            **values,
        )
    return say(
        "inflows (HSIN) are {hsin} of their historical mean, not under {limit}, while {ne}",
        "los aportes (HSIN) son el {hsin} de su media histórica, no menos del {limit}, y {ne}",
        ne=ne,
        **values,
    )


def price_count(pbp: PriceIndex) -> Text:
    counted = say(
        "the peak price was below the scarcity price on {below} of the last {days} days",
        "el precio de punta fue menor que el de escasez en {below} de los últimos {days} días",
        below=str(pbp.known_below),
        days=str(len(pbp.days)),
    )
    lacking = say("({n} without data)", "({n} sin datos)", n=str(pbp.days_missing))
    return joined([counted, lacking if pbp.days_missing else None])


def reservoir_sentence(ne: ReservoirIndex) -> Text:
    raw, places = ne.raw, level_places(ne.raw)
    return say(
        "On {day} the reservoir held {level} of its useful capacity{position}.",
        "El {day} el embalse estaba al {level} de su capacidad útil{position}.",
        day=raw.day,
        level=pct(raw.volume_pct, places),
        position=_position(ne, places),
    )


def _position(ne: ReservoirIndex, places: int) -> Text:
    raw = ne.raw
    assert raw.volume_pct is not None
    above_senda = raw.path_pct is not None and raw.volume_pct > raw.path_pct
    if raw.level is ReservoirLevel.SUPERIOR and not above_senda:
        return say(
            ", and from {limit} up these rules count it as superior whatever the senda",
            ", y desde el {limit} estas reglas lo consideran superior sin importar la senda",
            limit=as_typed(pct(raw.always_superior_pct)),
        )
    assert raw.path_pct is not None
    values = {
        "gap": Figure(abs(raw.volume_pct - raw.path_pct), places),
        "senda": pct(raw.path_pct, places),
    }
    if above_senda:
        return say(
            ", {gap} points above the senda ({senda})",
            ", {gap} puntos por encima de la senda ({senda})",
            **values,
        )
    side = say(
        "{gap} points below the senda ({senda})",
        "{gap} puntos por debajo de la senda ({senda})",
        **values,
    )
    if raw.volume_pct == raw.path_pct:
        side = Text("exactly on the senda", "exactamente el nivel de la senda")
    return joined([", ", side, _band(ne, places)], "")


def _band(ne: ReservoirIndex, places: int) -> Text | None:
    if ne.raw.level is None:
        return Text(
            ", which after the previous week's level is inferior whatever X is",
            ", lo que, tras el nivel de la semana anterior, es inferior sea cual sea X",
        )
    x = x_phrase(ne.raw.x, places)
    if x is None:
        return None
    if ne.raw.level is ReservoirLevel.INFERIOR:
        return say(
            " and beyond the alert band ({x})",
            " y fuera de la franja de alerta ({x})",
            x=x,
        )
    within = say(
        " and within the alert band ({x})",
        " y dentro de la franja de alerta ({x})",
        x=x,
    )
    again = Text(
        ", which counts as inferior after two weekly checks in a row",
        ", lo que cuenta como nivel inferior tras dos verificaciones semanales seguidas",
    )
    return joined([within, again if ne.level is ReservoirLevel.INFERIOR else None], "")


def key_figures(check: Check) -> tuple[KeyFigure, ...]:
    raw, pbp, places = check.ne.raw, check.pbp, level_places(check.ne.raw)
    ne_detail = x_phrase(raw.x, places) or Text("X lacks data", "Faltan datos para X")
    if alert_persisted(check.ne):
        ne_detail = Text("An alerta that persists", "Alerta que persiste")
    below = say(
        "{below} of {days} days below the scarcity price",
        "{below} de {days} días bajo el precio de escasez",
        below=str(pbp.known_below),
        days=str(len(pbp.days)),
    )
    if pbp.level is None:
        below = say("{n} days lack data", "{n} días sin datos", n=str(pbp.days_missing))
    limit = say("Limit: {limit}", "Umbral: {limit}", limit=as_typed(pct(check.hsin.threshold_pct)))
    return (
        KeyFigure(
            Text("Reservoir", "Embalse útil"),
            pct(raw.volume_pct, places),
            say("Senda: {senda}", "Senda: {senda}", senda=pct(raw.path_pct, places)),
        ),
        KeyFigure(Text("Index NE", "Índice NE"), level_name(check.ne.level), ne_detail),
        KeyFigure(Text("Index PBP", "Índice PBP"), level_name(pbp.level), below),
        KeyFigure(
            Text("Inflows (HSIN)", "Aportes (HSIN)"),
            hsin_value(check.hsin),
            Text("Data is missing", "Faltan datos") if check.hsin.pct is None else limit,
        ),
    )


def cited(reference: str) -> str:
    return f" ({reference})" if reference else ""


def _confirmed(period: RiskPeriod) -> Text:
    return say(
        "CREG confirmed the risk on {day}{reference}.",
        "La CREG confirmó el riesgo el {day}{reference}.",
        day=period.confirmation.day,
        reference=cited(period.confirmation.reference),
    )


def regime_status(regime: Regime, condition: Condition | None) -> tuple[Text, ...]:
    """Where the authorities' decisions leave things. A finding alone starts nothing."""
    lines = []
    if regime.rationing:
        lines.append(
            say(
                "Programmed rationing has been in force since {day}{reference}.",
                "Rige un racionamiento programado desde el {day}{reference}.",
                day=regime.rationing.day,
                reference=cited(regime.rationing.reference),
            )
        )
    if regime.running:
        running = say(
            "A risk period has run since {day}.",
            "Hay un período de riesgo en curso desde el {day}.",
            day=regime.running.start,
        )
        lines.append(joined([running, _confirmed(regime.running)]))
    elif regime.pending:
        starts = say(
            "The risk period starts on Monday {day}.",
            "El período de riesgo comienza el lunes {day}.",
            day=regime.pending.start,
        )
        lines.append(joined([_confirmed(regime.pending), starts]))
    elif regime.ended:
        lines.append(
            say(
                "The risk period that began on {day} ends on this date.",
                "En esta fecha termina el período de riesgo que comenzó el {day}.",
                day=regime.ended.start,
            )
        )
    elif condition is Condition.RIESGO and regime.last_ending:
        lines.append(
            say(
                "The last risk period ended on {day}. No later confirmation by CREG is recorded.",
                "El último período de riesgo terminó el {day}. No consta una confirmación "
                "posterior de la CREG.",
                day=regime.last_ending.day,
            )
        )
    elif condition is Condition.RIESGO:
        lines.append(
            Text(
                "No confirmation by CREG is recorded, so no risk period has started.",
                "No consta la confirmación de la CREG: no ha comenzado un período de riesgo.",
            )
        )
    return tuple(lines)
