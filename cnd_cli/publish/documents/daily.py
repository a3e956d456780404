"""The daily report of a risk period (annex 3, sections 4 and 5). Each part stands on its own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from cnd_cli.core.calendar import DAY
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules
from cnd_cli.core.serial import english
from cnd_cli.core.text import Text, unique
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.publish.documents import storage_parts
from cnd_cli.publish.documents.context import confirmation_column, context_on
from cnd_cli.publish.documents.missing import Part, attempt, storage_gaps, thermal_gaps
from cnd_cli.publish.documents.model import Document, KeyFigure, Section
from cnd_cli.publish.documents.phrases import gwh, joined, say
from cnd_cli.publish.documents.readings import storage_readings
from cnd_cli.publish.documents.thermal_words import answer
from cnd_cli.publish.documents.wording import MME_AND_CREG
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.statute.regime import Regime
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.storage.eve.history import History
from cnd_cli.storage.eve.net import NetStored, net_stored
from cnd_cli.storage.maximum import MaximumStorage, maximum_storage
from cnd_cli.storage.maximum.quantity import ORDER_NOTE
from cnd_cli.storage.programme import Tracking, track
from cnd_cli.storage.programme.adjustments import in_force
from cnd_cli.storage.programme.cycle import Cycle, friday_before

_STORAGE = Text("maximum storage", "la Cantidad Máxima a Embalsar")
_NET = Text("net stored energy", "la Cantidad Neta Embalsada")
_TRACKING = Text("the thermal follow-up", "el seguimiento de la generación térmica")
_LACKING = Text("Data is missing", "Faltan datos")


@dataclass(frozen=True)
class _Parts:
    """A part with neither a result nor an error is not due."""

    storage: Part[MaximumStorage]
    net: Part[NetStored]
    tracking: Part[Tracking]
    # The earlier days whose storage is not known.
    unknown_days: tuple[Text, ...]

    @property
    def known_net(self) -> NetStored | None:
        """An empty ledger is no zero where some days are unknown."""
        net = self.net.result
        return net if net and (net.resources or not self.unknown_days) else None


def _storage_is_ordered(regime: Regime, tomorrow: date) -> bool:
    """As far as is known today: tomorrow's own check and decisions are still to come."""
    starts = regime.pending is not None and regime.pending.start == tomorrow
    return (regime.running is not None or starts) and not regime.rationing


def _storage(data: Dataset, rules: Rules, day: date, history: Part[History]) -> MaximumStorage:
    tomorrow = day + DAY
    market = adjusted_market_day(data, rules, tomorrow)
    table = Cycle(data, rules, day).table_in_force(tomorrow)
    week = in_force(data, table.days, day)
    total_gwh = week.days[tomorrow.weekday()].thermal_gwh
    undelivered_gwh = history.required().ledger.undelivered_gwh()
    storage = maximum_storage(data, rules, market, total_gwh, undelivered_gwh)
    warnings = unique([*table.warnings, *week.warnings, *storage.warnings])
    return replace(storage, risk_period=True, warnings=warnings)


def _parts(data: Dataset, rules: Rules, day: date, regime: Regime) -> _Parts:
    history = attempt(_NET, lambda: History(data, rules, adjusted_market_day, day + DAY), tuple)
    net = attempt(_NET, lambda: net_stored(data, history.required().ledger, day - DAY), tuple)
    storage: Part[MaximumStorage] = Part(None)
    if _storage_is_ordered(regime, day + DAY):
        storage = attempt(
            _STORAGE,
            lambda: _storage(data, rules, day, history),
            lambda: storage_gaps(data, rules, day + DAY),
        )
    tracking: Part[Tracking] = Part(None)
    if period := regime.running or regime.ended:
        tracking = attempt(
            _TRACKING,
            lambda: track(data, rules, day),
            lambda: thermal_gaps(data, rules, friday_before(max(day - DAY, period.start))),
        )
    return _Parts(storage, net, tracking, history.result.warnings if history.result else ())


def _storage_sentence(part: Part[MaximumStorage], tomorrow: date) -> Text:
    storage = part.result
    if storage is None:
        sentence = ("No storage is ordered for {day}.", "No se ordena embalsar el {day}.")
        if part.error:
            sentence = (
                "The maximum storage for {day} could not be computed.",
                "No fue posible calcular la cantidad a embalsar el {day}.",
            )
        return say(*sentence, day=tomorrow)
    values: dict[str, Any] = {
        "total": gwh(storage.total_gwh),
        "withheld": gwh(storage.max_storage_gwh),
        "equivalent": gwh(storage.equivalent_gwh),
    }
    if not storage.reached:
        return say(
            "Withholding all that can be withheld, {withheld} ({equivalent} for the SIN), leaves "
            "the ideal pre-dispatch {short} short of the total thermal generation of {total}.",
            "Aun reteniendo todo lo posible, {withheld} ({equivalent} equivalentes para el SIN), "
            "al predespacho ideal le faltan {short} para la Generación Térmica Total de {total}.",
            short=gwh(storage.shortfall_gwh),
            **values,
        )
    if not storage.max_storage_gwh:
        return say(
            "The ideal pre-dispatch already reaches the total thermal generation of {total}, so "
            "nothing is stored.",
            "El predespacho ideal ya alcanza la Generación Térmica Total de {total}, por lo que no "
            "se embalsa.",
            **values,
        )
    return say(
        "To reach the total thermal generation of {total}, hydro resources withhold {withheld}, "
        "which is {equivalent} of equivalent energy for the SIN.",
        "Para alcanzar la Generación Térmica Total de {total} se retienen {withheld} de generación "
        "hidráulica, que son {equivalent} de energía equivalente para el SIN.",
        **values,
    )


def _headline(part: Part[MaximumStorage], tomorrow: date) -> Text:
    amount = Text("not known", "sin determinar") if part.error else Text("none", "ninguna")
    return say(
        "Maximum storage for {day}: {amount}",
        "Cantidad Máxima a Embalsar el {day}: {amount}",
        day=tomorrow,
        amount=gwh(part.result.equivalent_gwh) if part.result else amount,
    )


def _key_figures(parts: _Parts, day: date) -> tuple[KeyFigure, ...]:
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result
    not_due = Text("Does not apply", "No aplica")
    for_day = say("For {day}", "Para el {day}", day=day + DAY)
    why_not = _LACKING if parts.storage.error else not_due
    total_gwh = storage.total_gwh if storage else None
    if parts.storage.error and tracking:
        total_gwh = next((r.programmed_gwh for r in tracking.days if r.day == day + DAY), None)
    through = say("Through {day}", "Hasta el {day}", day=day - DAY)
    if parts.unknown_days or not net:
        through = Text("Some days are missing", "Faltan días") if net else _LACKING
    so_far = _LACKING if parts.tracking.error else not_due
    if tracking:
        so_far = say("Since {day}", "Desde el {day}", day=tracking.table.monday)
    return (
        KeyFigure(
            Text("To store, SIN equivalent", "A embalsar (equiv. SIN)"),
            gwh(storage.equivalent_gwh if storage else None),
            for_day if storage else why_not,
        ),
        KeyFigure(
            Text("Total thermal", "Térmica total"),
            gwh(total_gwh),
            why_not if total_gwh is None else for_day,
        ),
        KeyFigure(
            Text("Net, SIN equivalent", "Neta (equiv. SIN)"),
            gwh(net.equivalent_gwh if net else None),
            through,
        ),
        KeyFigure(
            Text("Real less programmed", "Real menos programada"),
            gwh(tracking.running_gwh if tracking else None),
            so_far,
        ),
    )


def _sections(parts: _Parts) -> Iterator[Section]:
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result
    if tracking and len(tracking.days) > 1:
        yield Section(None, storage_parts.tracking_charts(tracking), side_by_side=True)
    if storage:
        heading = Text("Maximum storage", "Cantidad Máxima a Embalsar")
        yield Section(heading, storage_parts.storage_blocks(storage))
    if net:
        heading = Text("Net stored energy", "Cantidad Neta Embalsada")
        yield Section(heading, (storage_parts.net_block(net),))
    if tracking:
        heading = Text("Thermal follow-up", "Seguimiento de la generación térmica")
        lead = joined([storage_parts.course(tracking), answer(tracking.in_force)])
        yield Section(heading, storage_parts.tracking_blocks(tracking), lead=lead)


def _rows(parts: _Parts, day: date, regime: Regime) -> Iterator[dict[str, Any]]:
    """One table of several kinds of record: the day's totals, then each part's detail."""
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result

    def record(kind: str, when: date, figures: dict[str, Any]) -> dict[str, Any]:
        flat = {k: v for k, v in figures.items() if not isinstance(v, list | dict)}
        unsaid = ("note", "through", "adjustment")
        return {"record": kind, "date": when, "name": None} | {
            key: value for key, value in flat.items() if key not in unsaid
        }

    totals = storage.as_json() if storage else {}
    yield record("storage", day + DAY, totals | confirmation_column(regime))
    for stored in storage.resources if storage else ():
        yield record("storage_resource", day + DAY, stored.as_json())
    yield record("net", day - DAY, net.as_json() if net else {})
    for balance in net.resources if net else ():
        yield record("net_resource", day - DAY, balance.as_json())
    for row in tracking.days if tracking else ():
        reference = row.adjustment.reference if row.adjustment else None
        yield record("tracking", row.day, row.as_json() | {"adjustment_reference": reference})


def daily_report(data: Dataset, rules: Rules, day: date) -> Document:
    context = context_on(data, rules, day)
    parts = _parts(data, rules, day, context.regime)
    storage, net, tracking = parts.storage.result, parts.known_net, parts.tracking.result
    errors = [part.error for part in (parts.storage, parts.tracking, parts.net) if part.error]
    if errors and not (storage or tracking or (net and net.resources)):
        raise errors[0]
    standing = unique([*standing_warnings(rules, day), *standing_warnings(rules, day + DAY)])
    warnings = unique(
        [
            *standing,
            *parts.unknown_days,
            *(warning for part in (storage, net, tracking) if part for warning in part.warnings),
        ]
    )
    sentences = [_storage_sentence(parts.storage, day + DAY)]
    sentences += [storage_parts.tracking_sentence(tracking)] if tracking else []
    off_course = [storage_parts.course(tracking)] if tracking and tracking.off_course else []
    return Document(
        kind=DocumentKind.DAILY,
        day=day,
        subtitle=Text(
            "Maximum storage, net stored energy and follow-up of thermal generation",
            "Cantidad Máxima a Embalsar, Cantidad Neta Embalsada y seguimiento de la térmica",
        ),
        condition=context.condition,
        headline=_headline(parts.storage, day + DAY),
        summary=joined(sentences),
        key_figures=_key_figures(parts, day),
        sections=tuple(_sections(parts)),
        figures={
            "date": day,
            **context.as_json(),
            "risk_period": context.regime.running is not None,
            "storage": storage.as_json() if storage else None,
            "net_stored": net.as_json() if net else None,
            "tracking": tracking.as_json() if tracking else None,
            "warnings": english(warnings),
        },
        rows=list(_rows(parts, day, context.regime)),
        warnings=warnings,
        status=unique([*standing, *context.status, *off_course, *parts.unknown_days]),
        addressee=MME_AND_CREG,
        readings=(*storage_readings(rules, day + DAY), ORDER_NOTE),
        problems=(*parts.storage.problems, *parts.net.problems, *parts.tracking.problems),
    )
