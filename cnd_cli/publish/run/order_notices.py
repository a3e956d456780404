"""What the operator is told of each table and order: its new warnings, and why it changed.

A notice is made once and kept in the journal, so that no later run solves anything for it.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, WEEK, days, today
from cnd_cli.core.errors import InputError
from cnd_cli.core.serialise import english
from cnd_cli.publish.archive.contents import Archive, Publication
from cnd_cli.publish.archive.records import LargeChange, OrderNotice
from cnd_cli.publish.archive.writer import Writer
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.revision.builder import RevisionBuilder
from cnd_cli.translation.messages import formula, joined
from cnd_cli.translation.text import Text

_KINDS = (DocumentKind.THERMAL_TABLE, DocumentKind.DAILY)
# A warning that comes back after this long is told again, and no result is set against an older.
_REMEMBERED = 3 * WEEK


class OrderNotices(NamedTuple):
    # Those that this run is the first to tell.
    new: tuple[OrderNotice, ...] = ()
    # Those of the latest table and the latest order of the last seven days.
    latest: tuple[OrderNotice, ...] = ()
    # All that those two print, whether or not it was told before.
    warnings: tuple[Text, ...] = ()

    @property
    def new_warnings(self) -> list[Text]:
        return [words.text for notice in self.new for words in notice.warnings]

    def as_json(self) -> dict[str, Any]:
        return {
            "large_changes": [_as_json(n, n.change) for n in self.latest if n.change],
            "order_warnings": english(self.warnings),
        }


def _as_json(notice: OrderNotice, change: LargeChange) -> dict[str, Any]:
    return {
        **notice.model_dump(include={"date", "kind", "revision"}),
        **change.model_dump(exclude={"causes", "headline", "remark"}),
        "causes": [c.model_dump(exclude={"words"}) | {"text": c.words.en} for c in change.causes],
        "text": change_text(change).en,
    }


def change_lines(change: LargeChange) -> list[Text]:
    causes = (cause.words.text for cause in change.causes)
    return [change.headline.text, *causes, change.remark.text]


def change_text(change: LargeChange) -> Text:
    first, *others = change_lines(change)
    return joined([first, *(formula("  {}", line) for line in others)], "\n")


def _standing(
    archive: Archive, first: date, last: date, *kinds: DocumentKind
) -> Iterator[Publication]:
    found = (archive.standing((day, kind)) for day in days(first, last) for kind in kinds)
    return filter(None, found)


def note_orders(writer: Writer, builder: RevisionBuilder) -> OrderNotices:
    """Only the latest of each kind is explained: an earlier one can no longer be acted on."""
    archive, day = writer.archive, builder.run_date
    recent = list(_standing(archive, day - WEEK + DAY, day, *_KINDS))
    latest = {found.name.kind: found for found in recent}.values()
    notices = {notice.name: notice for notice in archive.notices}
    told = {w.en for n in notices.values() if day - n.date <= _REMEMBERED for w in n.warnings}
    new = []
    for found in recent:
        name, manifest = found.name, found.manifest
        if manifest is None or name in notices:
            continue
        # A report that lacks its order fails the run, which says why.
        if manifest.problems and not builder.order_sent(name.key):
            continue
        notices[name] = notice = OrderNotice(
            date=name.day,
            kind=name.kind,
            revision=name.revision,
            warnings=tuple(words for words in manifest.warnings if words.en not in told),
            change=_change(found, archive, builder) if found in latest else None,
        )
        told.update(words.en for words in manifest.warnings)
        new.append(notice)
        if day <= today():
            writer.notify(notice)
    printed = (
        words.text for found in latest if found.manifest for words in found.manifest.warnings
    )
    return OrderNotices(
        tuple(new),
        tuple(notices[found.name] for found in latest if found.name in notices),
        tuple(dict.fromkeys(printed)),
    )


def _change(found: Publication, archive: Archive, builder: RevisionBuilder) -> LargeChange | None:
    from cnd_cli.publish.run.causes.explanation import large_change
    from cnd_cli.publish.run.causes.results import SentResult

    day, kind, _ = found.name
    earlier = list(_standing(archive, day - _REMEMBERED, day - DAY, kind))
    # The run tells of a damaged publication by itself.
    with suppress(InputError):
        if now := SentResult.of(found, builder):
            for last in filter(None, (SentResult.of(other, builder) for other in earlier[::-1])):
                return large_change(now, last, builder) if last.sent.day < now.sent.day else None
    return None
