"""The archive as an input: its assumptions, thermal tables and its orders to store, as rows.

A publication's name tells which days it binds, so only those that a result asks for are opened.
"""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from typing import Any

from cnd_cli.core.calendar import DAY, days, monday_after
from cnd_cli.core.catalogue.sent import (
    ARCHIVED,
    SENT_ASSUMPTIONS,
    SENT_ORDERS,
    SENT_TABLES,
    Archived,
    SentAssumptions,
    SentOrder,
    SentTable,
)
from cnd_cli.core.dataset import ByDay, Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.files import ARCHIVE_MARKER
from cnd_cli.core.schema import Source
from cnd_cli.core.sent import sent_assumptions, sent_orders, sent_table
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import DamagedError, Manifest
from cnd_cli.publish.archive.result import sentences_of
from cnd_cli.publish.kinds import DocumentKind, week_of_table
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

Figures = Mapping[str, Any]
_BINDING = (DocumentKind.ASSUMPTIONS, DocumentKind.THERMAL_TABLE, DocumentKind.DAILY)
# How far before its first report the orders that format 1 does not list are looked for.
_LONGEST_OPENING = 366 * DAY


def rows_of(name: Name, figures: Figures) -> list[Any]:
    """The table or the orders of a document."""
    return _Issue(name).rows_of({"figures": figures})


@dataclass
class _Issue:
    """A revision of a document that binds: in the archive, or on its way there."""

    name: Name
    stored: Publication | None = None

    @cached_property
    def manifest(self) -> Manifest | None:
        return self.stored.manifest if self.stored else None

    def rows_of(self, kept_result: Figures) -> list[Any]:
        name, manifest = self.name, self.manifest
        figures, said = kept_result["figures"], sentences_of(kept_result)
        # A rehearsal may have used up the first numbers.
        is_first = manifest is not None and not manifest.supersedes
        source = Source(str(name.folder), rank=1 if is_first else name.revision)
        match name.kind:
            case DocumentKind.ASSUMPTIONS:
                issued_on = manifest.run_date if manifest and not is_first else name.day
                return [sent_assumptions(figures, issued_on, source, said)]
            case DocumentKind.THERMAL_TABLE:
                return [sent_table(figures, name.day, source, said)]
            case DocumentKind.DAILY:
                return sent_orders(figures, name.day, source)
        return []

    @cached_property
    def rows(self) -> list[Any] | None:
        """None where both copies of its figures are damaged."""
        assert self.stored is not None
        with suppress(DamagedError):
            return self.rows_of(json.loads(self.stored.read(layout.KEPT_RESULT)))
        with suppress(DamagedError):
            return self.rows_of({"figures": json.loads(self.stored.read(f"{self.name}.json"))})
        return None


class Sent:
    """`first` is the first day that the command at work publishes, where it is not a run."""

    def __init__(self, archive: Archive, first: date = date.max) -> None:
        self._archive = archive
        self._covered_from = min(first, archive.opened_on or date.max)
        self._issues: dict[Key, list[_Issue]] = {
            key: [_Issue(found.name, found) for found in revisions]
            for key, revisions in archive.revisions.items()
            if key[1] in _BINDING
        }
        self._opening: dict[Key, set[date]] = {}
        for found in archive.notable:
            self._note_opening(found.manifest)

    def _note_opening(self, manifest: Manifest | None) -> None:
        if manifest and manifest.opening_orders:
            self._opening.setdefault(manifest.name.key, set()).update(manifest.opening_orders)

    def add(self, manifest: Manifest, kept_result: bytes) -> bool:
        """A new publication binds the documents after it, even before its files are drawn."""
        if manifest.kind not in _BINDING:
            return False
        issue = _Issue(manifest.name)
        issue.manifest = manifest
        issue.rows = issue.rows_of(json.loads(kept_result))
        self._issues.setdefault(manifest.name.key, []).append(issue)
        self._note_opening(manifest)
        return True

    def add_rehearsals(self) -> None:
        """Let earlier rehearsals bind, as they do only for another rehearsal."""
        for key in self._archive.rehearsals:
            if key[1] in _BINDING and (found := self._archive.rehearsed(key)):
                self._issues.setdefault(key, []).append(_Issue(found.name, found))

    def since(self, day: date) -> date:
        """From when the archive holds all that was sent, as seen from `day`."""
        first = min(day, self._covered_from)
        while (first - DAY, DocumentKind.DAILY) in self._issues:
            first -= DAY
        return first

    def before(self, data: Dataset, key: Key) -> Dataset:
        """`data` with what was sent before this document. So no document reads its own rows."""
        return self._laid(data, self._keys_before(key), key[0])

    def state_before(self, key: Key) -> list[str]:
        """The revisions and withdrawals behind `before`. No name is ever given to other figures."""
        withdrawn = {note.key: f"-{note.since}" for note in self._archive.noted("withdrawn")}
        return sorted(
            f"{issue.name}{withdrawn.get(earlier, '')}"
            for earlier in self._keys_before(key)
            for issue in self._issues[earlier]
        )

    def _keys_before(self, key: Key) -> list[Key]:
        limit = layout.key_order(key)
        return [
            k
            for k in self._issues
            if k[0] < key[0] or (k[0] == key[0] and layout.key_order(k) < limit)
        ]

    def over(self, data: Dataset, day: date) -> Dataset:
        """`data` with all that was sent, for a result dated `day`."""
        dailies = (d for d, kind in self._issues if kind is DocumentKind.DAILY and d <= day)
        return self._laid(data, list(self._issues), max(dailies, default=day))

    def order_of(self, day: date) -> SentOrder | None:
        """The order that stands of the daily report dated `day`."""
        key = (day, DocumentKind.DAILY)
        return next(iter(self._orders({day + DAY: [key]}, day + DAY)), None)

    def _laid(self, data: Dataset, keys: list[Key], day: date) -> Dataset:
        weeks: dict[date, list[Key]] = {}
        proposed: dict[date, list[Key]] = {}
        ordered: dict[date, list[Key]] = {}
        for key in sorted(keys):
            if key[1] is DocumentKind.DAILY:
                for stored_on in self._days_ordered(key):
                    ordered.setdefault(stored_on, []).append(key)
            elif self._archive.note(key, "withdrawn"):
                continue
            elif key[1] is DocumentKind.ASSUMPTIONS:
                proposed.setdefault(monday_after(key[0]), []).append(key)
            else:
                weeks.setdefault(week_of_table(key[0]), []).append(key)
        return data.with_tables(
            {
                ARCHIVED: [Archived(self.since(day), Source(ARCHIVE_MARKER))],
                SENT_ASSUMPTIONS: ByDay(proposed, partial(self._assumptions, proposed)),
                SENT_TABLES: ByDay(weeks, partial(self._table, weeks)),
                SENT_ORDERS: ByDay(ordered, partial(self._orders, ordered)),
            }
        )

    def _days_ordered(self, key: Key) -> set[date]:
        opening = list(self._opening.get(key, ()))
        if self._first_of_format_1 and key == self._first_of_format_1.name.key:
            opening += days(key[0] - _LONGEST_OPENING, key[0])
        return {key[0] + DAY, *opening}

    @cached_property
    def _first_of_format_1(self) -> Publication | None:
        """The archive's first daily report, if the first release wrote it."""
        first = min((key for key in self._issues if key[1] is DocumentKind.DAILY), default=None)
        found = self._issues[first][0].stored if first else None
        return found if found and found.manifest and found.manifest.format_version == 1 else None

    @cached_property
    def _unlisted(self) -> dict[date, SentOrder]:
        from cnd_cli.publish.archive.first_release import opening_orders

        assert self._first_of_format_1 is not None
        # Without them, those days are computed from DATA, with a warning.
        with suppress(InputError):
            return opening_orders(self._first_of_format_1)
        return {}

    def _assumptions(self, weeks: Mapping[date, list[Key]], monday: date) -> list[SentAssumptions]:
        """Every revision, since an approval is of the one that was out on its day."""
        issues = self._issues[weeks[monday][0]]
        if issues[-1].rows is None:
            raise _lost(issues[-1].name, tr("what was proposed for that week"))
        return [row for issue in issues for row in issue.rows or ()]

    def _table(self, weeks: Mapping[date, list[Key]], monday: date) -> list[SentTable]:
        """The latest revision: a correction rules the days that are not yet ordered."""
        *earlier, latest = self._issues[weeks[monday][0]]
        if latest.rows is None:
            raise _lost(latest.name, tr("the table in force"))
        (table,) = latest.rows
        # One that only adds a note or a format is no correction, and leaves an approval good.
        for issue in reversed(earlier):
            if not issue.rows or issue.rows[0].days != table.days:
                break
            table = table._replace(source=table.source._replace(rank=issue.rows[0].source.rank))
        return [table]

    def _orders(self, ordered: Mapping[date, list[Key]], day: date) -> list[SentOrder]:
        return [order for key in ordered[day] for order in list(self._order_history(key, day))[-1:]]

    def _order_history(self, key: Key, day: date) -> Iterator[SentOrder]:
        """The first order for `day`, and those that replaced it before that day began."""
        withdrawal = self._archive.note(key, "withdrawn")
        issues = self._issues.get(key, [])
        if not issues or (withdrawal and withdrawal.since and withdrawal.since < day):
            return
        if issues[0].stored and issues[0].stored is self._first_of_format_1 and day <= key[0]:
            yield from filter(None, [self._unlisted.get(day)])
            return
        if all(issue.rows is None for issue in issues):
            raise _lost(issues[0].name, tr("the order for {day}", day=day))
        stands = False
        for issue in issues:
            manifest = issue.manifest
            for order in (order for order in issue.rows or () if order.day == day):
                if not stands or (manifest and manifest.run_date < day):
                    stands = not (manifest and manifest.is_provisional)
                    yield order


def _lost(name: Name, what: Text) -> InputError:
    return InputError(
        "In the archive, {folder} is damaged, so {what} is not known. Restore it from a backup, "
        "or issue it again with `cnd reprocess` and --from {day} --to {day}.",
        folder=name.folder,
        what=what,
        day=str(name.day),
    )
