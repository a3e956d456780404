"""A published table or order as figures, and as a function of its inputs."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.sent import SENT_TABLES, SentOrder, SentTable
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.money import total
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import NO_SOURCE, Column, Daily, Extract, Kind, Source
from cnd_cli.programme.adjustments import in_force
from cnd_cli.programme.cycle import Cycle
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import DamagedError
from cnd_cli.publish.kinds import DocumentKind, week_of_table
from cnd_cli.publish.revision.builder import RevisionBuilder
from cnd_cli.publish.run.causes.search import Compute, Gwh
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import tr

# Among the figures, which are otherwise each resource's share.
TOTAL = ""


class _Undelivered(NamedTuple):
    day: date
    resource: str
    undelivered_gwh: Decimal
    source: Source


# What an order takes from earlier results. As tables, they are put back like any other input.
_DAY, _GWH = Column("Fecha", Kind.DATE), Column("Value", Kind.NUMBER, "GWh")
_THERMAL = Extract("termica_total", tr("the day's thermal total"), Daily, (_DAY, _GWH), ("day",))
_UNDELIVERED = Extract(
    "eve_sin_entregar",
    tr("EVE not yet delivered"),
    _Undelivered,
    (_DAY, Column("Recurso", Kind.TEXT), _GWH),
    ("day", "resource"),
)


@dataclass(frozen=True)
class SentResult:
    publication: Publication
    sent: SentTable | SentOrder

    @classmethod
    def of(cls, publication: Publication, builder: RevisionBuilder) -> "SentResult | None":
        """None for a document that sends neither."""
        day, kind, _ = publication.name
        sent: SentTable | SentOrder | None = builder.order_sent((day, kind))
        if kind is DocumentKind.THERMAL_TABLE:
            sent = builder.sent.over(builder.data, day).one(SENT_TABLES, week_of_table(day))
        return cls(publication, sent) if sent else None

    @property
    def gwh(self) -> Gwh:
        sent = self.sent
        if isinstance(sent, SentTable):
            return {TOTAL: total(row.thermal_gwh for row in sent.days if row.day >= sent.day)}
        return {TOTAL: sent.max_storage_gwh} | {s.resource: s.stored_gwh for s in sent.shares}

    def function(self, builder: RevisionBuilder) -> tuple[Dataset, Compute]:
        """Its inputs, and what computes its figures from them."""
        name = self.publication.name
        data, rules = self._inputs(builder), builder.schedule.rules
        if isinstance(self.sent, SentTable):
            return _table(data.as_of(name.day), rules, name.day, self.sent)
        return _order(data.as_of(name.day), rules, self.sent)

    def _inputs(self, builder: RevisionBuilder) -> Dataset:
        """As they were kept, since DATA may have been mended since. A rehearsal keeps none."""
        with suppress(DamagedError):
            if self.publication.folder.is_dir():
                return Dataset.of(
                    input_snapshot.read_inputs(self.publication.read(layout.KEPT_INPUTS))
                )
        return builder.sent.before(builder.data, self.publication.name.key)


def _table(data: Dataset, rules: Rules, day: date, sent: SentTable) -> tuple[Dataset, Compute]:
    # The risk period stays as it is, whatever is put back.
    timeline = Timeline(data, rules)

    def compute(inputs: Dataset) -> Gwh:
        return {TOTAL: Cycle(inputs, rules, day, timeline).table(sent.computed_on).plan.total_gwh}

    return data, compute


def _order(data: Dataset, rules: Rules, sent: SentOrder) -> tuple[Dataset, Compute]:
    # A run that has only a table to explain is spared these imports.
    from cnd_cli.measures.offer_steps import adjusted_market_day
    from cnd_cli.storage.eve.history import History
    from cnd_cli.storage.maximum import maximum_storage

    day, eve = sent.day, sent.day - DAY
    history = History(data, rules, adjusted_market_day, day, sent_before=eve)
    table = history.cycle.table_in_force(day)
    adjustment = in_force(data, table.days, eve).days[day.weekday()].adjustment
    origin = adjustment or table.sent
    names = {fold(lot.resource): lot.resource for lot in history.ledger.commitments}
    undelivered = [(names.get(k, k), gwh) for k, gwh in history.ledger.undelivered_gwh().items()]
    earlier_results: dict[Extract[Any], list[Any]] = {
        _THERMAL: [Daily(day, sent.total_gwh, origin.source if origin else NO_SOURCE)],
        _UNDELIVERED: [_Undelivered(day, name, gwh, NO_SOURCE) for name, gwh in undelivered],
    }

    def compute(inputs: Dataset) -> Gwh:
        storage = maximum_storage(
            inputs,
            rules,
            adjusted_market_day(inputs, rules, day),
            total(row.value for row in inputs.on(_THERMAL, day)),
            {row.resource: row.undelivered_gwh for row in inputs.on(_UNDELIVERED, day)},
        )
        return {TOTAL: storage.max_storage_gwh} | {r.name: r.stored_gwh for r in storage.resources}

    return data.with_tables(earlier_results), compute
