"""A document as computed, with all that it read, and how it differs from a publication."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.sent import SentOrder
from cnd_cli.core.dataset import Dataset, Reads, Usage
from cnd_cli.core.rules import Rules
from cnd_cli.outlook.result import KEPT_OUTLOOK
from cnd_cli.publish import correction, documents
from cnd_cli.publish.archive import changes, input_snapshot, layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.layout import Name
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.archive.sent import rows_of
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.documents.model import NOTE_KEY
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.translation.text import Text


def _terms(order: SentOrder | None) -> list[tuple[str, Decimal, Decimal]] | None:
    """What an order commits, to the kWh."""
    if order is None:
        return None
    shares = [(s.resource, round(s.stored_gwh, 6), s.offer_cop_mwh) for s in order.shares]
    return [("", order.total_gwh, Decimal(0)), *shares]


@dataclass(frozen=True)
class Draft:
    name: Name
    document: documents.Document
    result: StoredResult
    data: Dataset
    usage: Usage
    asked: Reads
    rules: changes.WatchedRules

    def with_outlook(
        self, document: documents.Document
    ) -> tuple[documents.Document, input_snapshot.Tables]:
        """And the rows to keep, in which the outlook stands for the years behind it."""
        from cnd_cli.publish.documents.parts.outlook import (
            outlook_for,
            with_outlook,
            without_outlook,
        )

        outlook = outlook_for(document, self.data, self.rules)
        if outlook is None:
            return without_outlook(document, self.rules), input_snapshot.tables_used(self.usage)
        watched, usage = self.data.recording()
        document = with_outlook(document, outlook, watched)
        for extract, by_day in self.usage.items():
            usage.setdefault(extract, {}).update(by_day)
        return document, input_snapshot.tables_used(usage) | {KEPT_OUTLOOK: [outlook]}

    @property
    def _orders(self) -> dict[date, SentOrder]:
        is_daily = self.name.kind is DocumentKind.DAILY
        return {o.day: o for o in rows_of(self.name, self.result.figures)} if is_daily else {}

    @property
    def opening_orders(self) -> tuple[date, ...]:
        return tuple(day for day in self._orders if day <= self.name.day)

    def differences(self, previous: Publication, sent: SentOrder | None) -> Differences:
        """`sent` is the order that stands of that publication, from whichever revision."""
        before = StoredResult.read(previous.read(layout.KEPT_RESULT))
        assert previous.manifest is not None
        # The keys and wording of a later release are no reason to issue a correction.
        is_current = not previous.manifest.is_earlier_release
        kept = {NOTE_KEY: None, **before.figures}
        figures = tuple(changes.figure_changes(kept, self.result.figures, "", is_current))
        if not any(is_current or change.is_figure or change.is_note for change in figures):
            return Differences()
        tables = input_snapshot.read_inputs(previous.read(layout.KEPT_INPUTS))
        rules = input_snapshot.read_rules(previous.read(layout.KEPT_RULES))
        tables.pop(KEPT_OUTLOOK, None)
        used = input_snapshot.tables_used(self.usage)
        inputs = changes.input_changes(tables, used, self.data.as_of(self.name.day))
        return Differences(
            figures,
            tuple(inputs),
            tuple(changes.rule_changes(rules, self.rules)),
            sent is not None and _terms(sent) != _terms(self._orders.get(sent.day)),
        )

    def corrects(
        self, previous: Publication, differences: Differences, sent: SentOrder | None, on: date
    ) -> Iterator[Text]:
        """What the revision made `on` that day says of the one before."""
        before, manifest = StoredResult.read(previous.read(layout.KEPT_RESULT)), previous.manifest
        assert manifest is not None
        if not differences.figures:
            yield correction.REISSUED
            return
        if len(self.document.problems) < len(manifest.problems):
            yield correction.COMPLETED
        yield from correction.condition_changed(manifest.condition, self.document.condition)
        if sent and differences.moves_an_order:
            in_time = on < sent.day or manifest.written_ahead
            yield correction.order_corrected(sent, self._orders.get(self.name.day + DAY), in_time)
        yield from correction.key_figures_changed(before.key_figures, self.result.key_figures)
        if self.name.kind is DocumentKind.THERMAL_TABLE:
            was, now = (rows_of(self.name, r.figures)[0] for r in (before, self.result))
            yield from correction.table_corrected(was, now)
        yield from correction.causes(differences)


def draft_of(name: Name, data: Dataset, rules: Rules) -> Draft:
    traced, asked = data.tracing()
    watched, usage = traced.recording()
    noting = changes.WatchedRules(rules.name, rules.parameters, rules.compare_with, rules.release)
    document = documents.build(name.kind, name.day, watched, noting, False)
    return Draft(name, document, StoredResult.of(document), data, usage, asked, noting)
