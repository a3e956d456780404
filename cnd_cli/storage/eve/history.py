"""The ledger built day by day: commitments as recorded, or else as they would have been ordered."""

from collections.abc import Sequence
from datetime import date
from decimal import ROUND_DOWN, Decimal

from cnd_cli.core.calendar import DAY, MONDAY, days, weekday_of
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.market import (
    COMMITMENTS,
    DELIVERIES,
    OFFER_PRICES,
    Delivery,
    RecordedCommitment,
)
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text, days_text, fold, quoted
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.eve.ledger import Commitment, Ledger
from cnd_cli.storage.maximum import MaximumStorage, maximum_storage
from cnd_cli.storage.programme import ThermalTable, programmed_day
from cnd_cli.storage.programme.adjustments import in_force

_KWH_IN_GWH = Decimal("0.000001")


class History:
    """What stands on the eve of `day`, when that day's storage is ordered.

    By then the eve's own storage has been ordered, but its deliveries are not yet known.
    """

    def __init__(self, data: Dataset, rules: Rules, load_day: LoadDay, day: date) -> None:
        self._data = data.as_of(day)
        self._rules = rules
        self._load_day = load_day
        self.timeline = Timeline(self._data, rules)
        self.ledger = Ledger()
        # Each day computed, in order.
        self.computed: list[MaximumStorage] = []
        self._gaps: dict[date, str] = {}
        self._tables: dict[date, ThermalTable] = {}
        starts = (self._data.first_day(e) for e in (DECISIONS, COMMITMENTS, DELIVERIES))
        for past in days(min(filter(None, starts), default=day), day - DAY):
            ordered = self._commitments(past)
            self.deliver(past - DAY)
            self.ledger.commit(ordered)

    def deliver(self, day: date) -> None:
        for delivery in _in_order(self._data.on(DELIVERIES, day)):
            try:
                self.ledger.deliver(delivery)
            except InputError as error:
                raise InputError(" ".join([str(error), *(w.en for w in self.warnings)])) from None

    def _commitments(self, day: date) -> list[Commitment]:
        if recorded := self._data.on(COMMITMENTS, day):
            return [self._recorded(row) for row in recorded if row.stored_gwh]
        if not self.timeline.in_risk_period(day) or self.timeline.in_rationing(day):
            return []
        try:
            market = self._load_day(self._data, self._rules, day)
            undelivered = self.ledger.undelivered_gwh()
            storage = maximum_storage(
                self._data, self._rules, market, self._total(day), undelivered
            )
        except MissingDataError as error:
            self._gaps[day] = str(error)
            return []
        self.computed.append(storage)
        return commitments_of(storage)

    def _total(self, day: date) -> Decimal:
        """The day's Generación Térmica Total. A week's table is computed once."""
        monday = weekday_of(day, MONDAY)
        if monday not in self._tables:
            self._tables[monday] = programmed_day(self._data, self._rules, day).table
        return in_force(self._data, self._tables[monday].days, day).days[day.weekday()].thermal_gwh

    def _recorded(self, row: RecordedCommitment) -> Commitment:
        offer_cop_mwh = row.offer_cop_mwh
        if offer_cop_mwh is None:
            offers = {fold(o.resource): o for o in self._data.on(OFFER_PRICES, row.day)}
            if fold(row.resource) not in offers:
                raise MissingDataError(
                    f"{row.source}: {quoted(row.resource)} has no price, and DATA has no offer of "
                    f"its own for {row.day}. Fill in Precio_COP_MWh."
                )
            offer_cop_mwh = offers[fold(row.resource)].offer_cop_mwh
        return Commitment(row.day, row.resource, row.stored_gwh, offer_cop_mwh, recorded=True)

    @property
    def warnings(self) -> tuple[Text, ...]:
        if not self._gaps:
            return ()
        when = days_text(self._gaps)
        return (
            Text(
                f"What was stored on {when.en} is unknown and left out, so net stored energy may "
                "be too low and remaining energy too high. Record it in compromisos_eve, or supply "
                f"what those days lack. {next(iter(self._gaps.values()))}",
                f"No se conoce lo embalsado en estas fechas: {when.es}. No se incluye, por lo que "
                "la cantidad neta puede estar subestimada y la energía remanente, sobrestimada.",
            ),
        )


def commitments_of(storage: MaximumStorage) -> list[Commitment]:
    """Each resource's share, in whole kWh."""
    shares = ((r, r.stored_gwh.quantize(_KWH_IN_GWH, ROUND_DOWN)) for r in storage.resources)
    return [Commitment(storage.day, r.name, gwh, r.offer_cop_mwh) for r, gwh in shares if gwh > 0]


def _in_order(deliveries: Sequence[Delivery]) -> list[Delivery]:
    whole_days = {fold(row.resource): row for row in deliveries if row.period is None}
    for row in deliveries:
        if row.period is not None and (whole := whole_days.get(fold(row.resource))):
            raise InputError(
                f"{row.source}: {quoted(row.resource)} delivers in period {row.period} of "
                f"{row.day}, and for that whole day in {whole.source}. Keep one of the two forms."
            )
    return sorted(deliveries, key=lambda row: (fold(row.resource), row.period or 0))
