"""Spares computing a publication again while nothing that it asked for has changed.

Each computation notes the tables and days that it asked for, also where it found no row. The
journal keeps them with a fingerprint of what was there. A publication with no such record, as
those of earlier releases, is computed in full.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from importlib import metadata
from typing import Any

from cnd_cli import __version__
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.sent import ARCHIVED, SENT
from cnd_cli.core.dataset import Dataset, joined_spans
from cnd_cli.core.errors import InputError
from cnd_cli.core.fault import Fault
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.changes import figure_changes
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.layout import Key, Name
from cnd_cli.publish.archive.records import Computation, Program, sha256
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.archive.sent import Sent
from cnd_cli.publish.revision.draft import Draft, draft_of

# Those whose release can change a file's bytes, a solver's choice among equals, or a holiday.
_LIBRARIES = ("highspy", "holidays", "typst", "xlsxwriter")


@cache
def this_program() -> Program:
    return Program(version=__version__, libraries={n: metadata.version(n) for n in _LIBRARIES})


class Computations:
    """`up_to` is the document before which what was sent is read: as a rule, the one itself."""

    def __init__(self, archive: Archive, data: Dataset, sent: Sent) -> None:
        self._archive, self._data, self._sent = archive, data, sent
        # Those of this command, for the journal.
        self.new: dict[Name, Computation] = {}
        self._of_rules: dict[str, str] = {}
        self._of_tables: dict[str, str] = {}
        # By the identity of a day's rows, which are held so that it is not given to others.
        self._of_rows: dict[int, tuple[str, Sequence[Any]]] = {}

    def known(self, name: Name, rules: Rules, up_to: Key) -> Computation | None:
        """The last computation, if another would give the same."""
        last = self.new.get(name) or self._archive.computed.get(str(name))
        is_same = last and last.fingerprint == self._fingerprint(last.asked, rules, up_to)
        return last if is_same else None

    def of(self, publication: Publication, rules: Rules) -> Computation:
        """What DATA now gives for it. Raises CndError where it gives nothing."""
        name = publication.name
        if known := self.known(name, rules, name.key):
            return known
        draft = draft_of(name, self._sent.before(self._data, name.key), rules)
        return self.compare(publication, draft, rules, name.key)

    def add(self, draft: Draft, rules: Rules, up_to: Key) -> None:
        """Note the computation from which a revision is being published."""
        self.new[draft.name] = self._computation(draft, rules, up_to)

    def compare(
        self, publication: Publication, draft: Draft, rules: Rules, up_to: Key
    ) -> Computation:
        """Note a later computation of a publication, and how the two differ."""
        before = StoredResult.read(publication.read(layout.KEPT_RESULT)).figures
        assert publication.manifest is not None
        more_problems = len(draft.document.problems) - len(publication.manifest.problems)
        changes = figure_changes(before, draft.result.figures, new_keys=False)
        found = {
            "has_other_figures": more_problems <= 0 and any(c.is_figure for c in changes),
            "has_fewer_problems": more_problems < 0,
        }
        self.new[publication.name] = self._computation(draft, rules, up_to).model_copy(update=found)
        return self.new[publication.name]

    def _computation(self, draft: Draft, rules: Rules, up_to: Key) -> Computation:
        asked = " ".join(
            sorted(
                f"{extract.name}:" + ",".join(f"{a}/{b}" for a, b in joined_spans(spans))
                for extract, spans in draft.asked.items()
            )
        )
        return Computation(asked=asked, fingerprint=self._fingerprint(asked, rules, up_to))

    def _fingerprint(self, asked: str, rules: Rules, up_to: Key) -> str:
        if rules.name not in self._of_rules:
            self._of_rules[rules.name] = sha256(input_snapshot.rules_bytes(rules))
        parts = [repr(this_program()), self._of_rules[rules.name]]
        reads_sent = False
        for table in asked.split():
            name, _, spans = table.partition(":")
            if name == ARCHIVED.name:
                # All that is asked of it is whether the archive had begun by a day.
                since = self._sent.since(up_to[0])
                parts += (f"{a < since <= b and since} {since > b}" for a, b in _spans(spans))
            elif name in SENT:
                reads_sent = True
            else:
                if table not in self._of_tables:
                    self._of_tables[table] = self._of_table(CATALOGUE.get(name), spans)
                parts.append(self._of_tables[table])
        parts += self._sent.state_before(up_to) if reads_sent else ()
        return sha256(" ".join(parts).encode())

    def _of_table(self, extract: Extract[Any] | None, spans: str) -> str:
        try:
            if extract is None or not self._data.has(extract):
                return "absent"
        except InputError as error:
            return ascii(error.text.en)
        found = (part for span in _spans(spans) for part in self._data.contents(extract, *span))
        return sha256("".join(map(self._of_part, found)).encode())

    def _of_part(self, part: Sequence[Any] | Fault) -> str:
        if isinstance(part, Fault):
            return ascii((part.message.en, part.first, part.last, part.known))
        if id(part) not in self._of_rows:
            # A line's number is in no figure, and moves when others are added above it.
            rows = [(r[:-1], r.source.file, r.source.rank, r.source.line > 0) for r in part]
            self._of_rows[id(part)] = sha256(ascii(rows).encode()) if rows else "", part
        return self._of_rows[id(part)][0]


def _spans(text: str) -> Iterator[tuple[date, date]]:
    for span in filter(None, text.split(",")):
        first, _, last = span.partition("/")
        yield date.fromisoformat(first), date.fromisoformat(last)
