"""The ledger built day by day: commitments as recorded, else as sent, else computed."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import ROUND_DOWN, Decimal

from cnd_cli.core.calendar import DAY, MONDAY, days, weekday_of
from cnd_cli.core.catalogue.decisions import DECISIONS
from cnd_cli.core.catalogue.market import COMMITMENTS, DELIVERIES, Delivery, RecordedCommitment
from cnd_cli.core.catalogue.sent import SENT_ORDERS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO
from cnd_cli.core.names import fold
from cnd_cli.core.old_releases import repeats_first_release
from cnd_cli.core.rules import Rules
from cnd_cli.core.sent import is_archived, order_sent
from cnd_cli.dispatch.offers import LoadDay
from cnd_cli.programme import ThermalTable
from cnd_cli.programme.adjustments import in_force
from cnd_cli.programme.cycle import Cycle
from cnd_cli.programme.tracking_result import Predispatched
from cnd_cli.statute.order_days import is_ordered
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.eve.ledger import Commitment, Ledger
from cnd_cli.storage.eve.recorded import above_reserves, outside_period, own_offer_cop_mwh
from cnd_cli.storage.maximum import MaximumStorage, maximum_storage
from cnd_cli.translation.messages import days_text, joined, tr
from cnd_cli.translation.text import Text, quoted

_KWH_IN_GWH = Decimal("0.000001")


class History:
    """What stands on the eve of `day`, when that day's storage is ordered.

    By then the eve's own storage has been ordered, but its deliveries are not yet known.
    `load_adopted` prices recorded commitments, where `load_day` holds a what-if. A report gives
    its own date as `sent_before`, so that it never rests on itself.
    """

    def __init__(
        self,
        data: Dataset,
        rules: Rules,
        load_day: LoadDay,
        day: date,
        load_adopted: LoadDay | None = None,
        sent_before: date = date.max,
        timeline: Timeline | None = None,
    ) -> None:
        self._data = data.as_of(day)
        self._rules = rules
        self._load_day = load_day
        self._load_adopted = load_adopted or load_day
        self._sent_before = sent_before
        self.cycle = Cycle(data, rules, day, timeline)
        self.timeline = self.cycle.timeline
        self.ledger = Ledger()
        # Each day computed, in order.
        self.computed: list[MaximumStorage] = []
        self._gaps: dict[date, Text] = {}
        self._unsent: list[date] = []
        self._outside: list[date] = []
        self._above_reserves: list[Text] = []
        self._tables: dict[date, ThermalTable] = {}
        # For each day ordered, the EVE that was undelivered when its order was made.
        self._undelivered: dict[date, Mapping[str, Decimal]] = {}
        extracts = (DECISIONS, COMMITMENTS, DELIVERIES, SENT_ORDERS)
        starts = [self._data.first_day(extract) for extract in extracts]
        for past in days(min(filter(None, starts), default=day), day - DAY):
            ordered = self._commitments(past)
            self.deliver(past - DAY)
            self.ledger.commit(ordered)

    def deliver(self, day: date) -> None:
        for delivery in _in_order(self._data.on(DELIVERIES, day)):
            try:
                self.ledger.deliver(delivery)
            except InputError as error:
                raise InputError(joined([error, *self.warnings])) from None

    def predispatched(self, day: date) -> Predispatched | None:
        """The thermal of a past day's pre-dispatch: as its order gave it, or else computed."""
        if order := order_sent(self._data, day, self._sent_before):
            return Predispatched(order.thermal_gwh, order.source)
        if day not in self._undelivered or is_archived(self._data, day - DAY):
            return None
        try:
            storage = next((s for s in self.computed if s.day == day), None) or self._storage(day)
        except InputError:
            return None
        return Predispatched(storage.thermal_gwh or ZERO)

    def _is_ordered(self, day: date) -> bool:
        if repeats_first_release(self._rules, day):
            return self.cycle.is_ordered(day)
        return is_ordered(self.timeline, self._rules, day)

    def _commitments(self, day: date) -> list[Commitment]:
        order = order_sent(self._data, day, self._sent_before)
        sent = commitments_of(MaximumStorage.as_sent(order)) if order else []
        if order or self._is_ordered(day):
            self._undelivered[day] = self.ledger.undelivered_gwh()
        if recorded := self._data.on(COMMITMENTS, day):
            return self._recorded([row for row in recorded if row.stored_gwh], sent)
        if order or day not in self._undelivered:
            return sent
        if is_archived(self._data, day - DAY):
            self._unsent.append(day)
            return []
        try:
            self.computed.append(self._storage(day))
        except MissingDataError as error:
            self._gaps[day] = error.text
            return []
        return commitments_of(self.computed[-1])

    def _storage(self, day: date) -> MaximumStorage:
        market = self._load_day(self._data, self._rules, day)
        undelivered_gwh = self._undelivered[day]
        return maximum_storage(self._data, self._rules, market, self._total(day), undelivered_gwh)

    def _total(self, day: date) -> Decimal:
        """The day's Generación Térmica Total. A week's table is computed once."""
        monday = weekday_of(day, MONDAY)
        if monday not in self._tables:
            self._tables[monday] = self.cycle.table_in_force(day)
        return in_force(self._data, self._tables[monday].days, day).days[day.weekday()].thermal_gwh

    def _recorded(
        self, rows: Sequence[RecordedCommitment], sent: Sequence[Commitment]
    ) -> list[Commitment]:
        if not rows:
            return []
        if rows[0].day not in self._undelivered:
            self._outside.append(rows[0].day)
        self._above_reserves += above_reserves(self._data, rows, self.ledger.undelivered_gwh())
        ordered = {fold(commitment.resource): commitment.offer_cop_mwh for commitment in sent}

        def price_cop_mwh(row: RecordedCommitment) -> Decimal:
            if row.offer_cop_mwh is not None:
                return row.offer_cop_mwh
            if fold(row.resource) in ordered:
                return ordered[fold(row.resource)]
            return own_offer_cop_mwh(self._data, self._rules, self._load_adopted, row)

        return [
            Commitment(row.day, row.resource, row.stored_gwh, price_cop_mwh(row), True, row.source)
            for row in rows
        ]

    @property
    def opening(self) -> list[MaximumStorage]:
        """Under an archive, the orders that had to be computed: those from before it began."""
        return self.computed if is_archived(self._data) else []

    @property
    def warnings(self) -> tuple[Text, ...]:
        no_order = tr(
            "No order was published for {unsent}, so nothing is committed on those days.[[ If "
            "water was stored, record it in compromisos_eve.]]",
            unsent=days_text(self._unsent),
        )
        before_archive = tr(
            "The orders for {opening} were made before [[the archive began|these publications "
            "began]], and are recomputed from today's data.[[ Record them in compromisos_eve if "
            "they were otherwise.]]",
            opening=days_text(storage.day for storage in self.opening),
        )
        return (
            *self.unknown_days,
            *[no_order] * bool(self._unsent),
            *[before_archive] * bool(self.opening),
            *outside_period(self._data, self._outside),
            *self._above_reserves,
        )

    @property
    def unknown_days(self) -> tuple[Text, ...]:
        if not self._gaps:
            return ()
        return (
            tr(
                "What was stored on {when} is unknown and left out, so net stored energy may be "
                "too low and remaining energy too high.[[ Record it in compromisos_eve, or supply "
                "what those days lack.]] {error}",
                when=days_text(self._gaps),
                error=next(iter(self._gaps.values())),
            ),
        )


def commitments_of(storage: MaximumStorage) -> list[Commitment]:
    """Each resource's share, in whole kWh."""
    shares = ((r, r.stored_gwh.quantize(_KWH_IN_GWH, ROUND_DOWN)) for r in storage.resources)
    source = storage.sent.source if storage.sent else None
    return [
        Commitment(
            storage.day, r.name, gwh, r.offer_cop_mwh, False, source, source and r.conversion
        )
        for r, gwh in shares
        if gwh > 0
    ]


def _in_order(deliveries: Sequence[Delivery]) -> list[Delivery]:
    whole_days = {fold(row.resource): row for row in deliveries if row.period is None}
    for row in deliveries:
        if row.period is not None and (whole := whole_days.get(fold(row.resource))):
            raise InputError(
                "{source}: {resource} delivers in period {period} of {day}, and for that whole "
                "day[[ in {other}]].[[ Keep one of the two forms.]]",
                source=row.source,
                resource=quoted(row.resource),
                period=row.period,
                day=row.day,
                other=whole.source,
            )
    return sorted(deliveries, key=lambda row: (fold(row.resource), row.period or 0))
