"""The whole EVE ledger up to a day, with ΔPEVE and its allocation."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import DAY, month_end, month_start
from cnd_cli.core.catalogue.market import (
    COMMITMENTS,
    DELIVERIES,
    HOURLY_DEMAND,
    OFFER_PRICES,
    RESTRICTIONS,
)
from cnd_cli.core.catalogue.sent import SENT_ORDERS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.statute.standing import standing_warnings
from cnd_cli.storage.eve.allocation import MonthAllocation, allocate, monthly_delta_cop
from cnd_cli.storage.eve.history import History
from cnd_cli.storage.eve.ledger import Commitment, Settlement
from cnd_cli.storage.eve.net import NetStored, net_stored
from cnd_cli.storage.maximum import MaximumStorage
from cnd_cli.translation.messages import Figure, days_text, joined, tr
from cnd_cli.translation.text import Text, unique

_TOTALS = ("stored_gwh", "net_gwh", "delta_peve_cop", "allocated_cop", "carried_cop")
_KINDS = {
    "commitments": "commitment",
    "deliveries": "delivery",
    "resources": "balance",
    "months": "month",
}


@dataclass(frozen=True)
class EveStatement:
    commitments: tuple[Commitment, ...]
    settlements: tuple[Settlement, ...]
    net: NetStored
    months: tuple[MonthAllocation, ...]
    measures: tuple[Text, ...]
    warnings: tuple[Text, ...]

    @property
    def delta_peve_cop(self) -> Decimal:
        return total(settlement.delta_peve_cop for settlement in self.settlements)

    @property
    def allocated_cop(self) -> Decimal:
        return total(month.allocated_cop or ZERO for month in self.months)

    @property
    def carried_cop(self) -> Decimal:
        return self.months[-1].carried_out_cop if self.months else ZERO

    def totals_json(self) -> dict[str, Any]:
        whole = self.as_json()
        return {key: whole[key] for key in _TOTALS}

    def csv_rows(self) -> list[dict[str, Any]]:
        """The four lists in one table, told apart by `kind`."""
        whole = self.as_json()
        return [
            {"kind": kind} | {name: value for name, value in item.items() if name != "drawn_from"}
            for key, kind in _KINDS.items()
            for item in whole[key]
        ]

    def explain(self) -> Step:
        net = self.net
        stored = tr("stored = {stored} GWh", stored=Figure(net.stored_gwh))
        delivered = tr("delivered = {delivered} GWh", delivered=Figure(net.delivered_gwh))
        steps = [
            Step(stored, [commitment.explain() for commitment in self.commitments]),
            Step(delivered, [settlement.explain() for settlement in self.settlements]),
        ]
        day, gwh = net.through, Figure(net.net_gwh)
        title = tr("Cantidad Neta Embalsada through {day} = {net} GWh", day=day, net=gwh)
        return Step(title, steps, tr("CREG 209/2020 annex 3, section {n}", n=5))

    def as_json(self) -> dict[str, Any]:
        return self.net.as_json() | {
            "delta_peve_cop": self.delta_peve_cop,
            "allocated_cop": self.allocated_cop,
            "carried_cop": self.carried_cop,
            "commitments": [commitment.as_json() for commitment in self.commitments],
            "deliveries": [settlement.as_json() for settlement in self.settlements],
            "months": [month.as_json() for month in self.months],
            "measures": english(self.measures),
            "warnings": english(self.warnings),
        }


def eve_statement(
    data: Dataset,
    rules: Rules,
    load_day: LoadDay,
    day: date | None = None,
    load_adopted: LoadDay | None = None,
) -> EveStatement:
    """The days before `day`, and the months that have ended. By default, all that DATA covers."""
    through = day - DAY if day else _last_day(data)
    history = History(data, rules, load_day, through + DAY, load_adopted)
    history.deliver(through)
    ledger = history.ledger
    known = {row.month: row for row in data.rows(RESTRICTIONS)}
    ended = {month: row for month, row in known.items() if not day or month_end(month) < day}
    months = allocate(monthly_delta_cop(ledger.settlements), ended, rules)
    net = net_stored(data, ledger, through)
    stored_on = sorted({commitment.day for commitment in ledger.commitments})
    warnings = [
        *(warning for when in stored_on for warning in standing_warnings(rules, when)),
        *history.warnings,
        *_recomputed(history.computed),
        *net.warnings,
        *_unallocated(months, day),
    ]
    return EveStatement(
        tuple(ledger.commitments),
        tuple(ledger.settlements),
        net,
        tuple(months),
        _measures(history.computed),
        unique(warnings),
    )


def _last_day(data: Dataset) -> date:
    lasts = [data.last_day(extract) for extract in (COMMITMENTS, DELIVERIES, SENT_ORDERS)]
    # A day is computed from its demand and its offers. Asking for offers opens an OFEI.
    forecast = data.last_day(HOURLY_DEMAND)
    if forecast and forecast > max(filter(None, lasts), default=date.min):
        lasts.append(data.last_day(OFFER_PRICES, forecast) or forecast)
    if not any(lasts):
        raise MissingDataError(
            "[[DATA|The data]] holds nothing about EVE.[[ Supply compromisos_eve, or the offers, "
            "demanda_horaria and embalses of a risk period. `cnd init DIR --all` writes the "
            "layouts.]]"
        )
    return max(filter(None, lasts))


def _measures(computed: Sequence[MaximumStorage]) -> tuple[Text, ...]:
    applied: dict[Text, list[date]] = {}
    for storage in computed:
        for measure in storage.measures:
            applied.setdefault(measure, []).append(storage.day)
    return tuple(joined([days_text(when), measure], ": ") for measure, when in applied.items())


def _recomputed(computed: Sequence[MaximumStorage]) -> list[Text]:
    doubtful = [storage.day for storage in computed if storage.warnings]
    warning = tr(
        "The storage computed for {when} has warnings of its own[[: `cnd storage --date` shows "
        "them]].",
        when=days_text(doubtful),
    )
    return [warning] if doubtful else []


def _unallocated(months: Sequence[MonthAllocation], day: date | None) -> list[Text]:
    first = next((month.month for month in months if month.allocated_cop is None), None)
    if first is None and months and months[-1].carried_out_cop:
        first = month_start(months[-1].month, 1)
    if first is None or (day and month_end(first) >= day):
        return []
    return [
        tr(
            "ΔPEVE is not allocated from {first:%Y-%m} on, which leaves {left} COP[[: supply that "
            "month in restricciones (Mes,Restricciones_COP,Demanda_GWh)|: that month's "
            "restrictions are not known]].",
            first=first,
            left=Figure(abs(months[-1].carried_out_cop), 2),
        )
    ]
