"""The sentences in which a new revision says what it corrects."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.sent import SentOrder, SentTable
from cnd_cli.core.titles import TITLES, title_of
from cnd_cli.publish.archive.changes import Change, InputChange
from cnd_cli.publish.blocks import Value
from cnd_cli.publish.documents.figures import gwh
from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.timeline import Timeline
from cnd_cli.translation.messages import (
    NO_VALUE,
    Figure,
    by_audience,
    days_text,
    formula,
    joined,
    tr,
)
from cnd_cli.translation.text import Text

_UNKNOWN = tr("no value")
_MOST_DAYS_NAMED = 4
_INPUT_HEADINGS = {
    "revised": tr("Data revised"),
    "removed": tr("Data no longer available"),
    "added": tr("Data not available or not used before"),
}
REISSUED = tr("It is issued again in another language, format or name; the figures are the same.")
REPLACED = tr("The previous revision is damaged[[ in the archive]], and could not be compared.")
COMPLETED = tr("It supplies parts that the previous revision lacked for want of data.")


@dataclass(frozen=True)
class Differences:
    figures: tuple[Change, ...] = ()
    inputs: tuple[InputChange, ...] = ()
    rules: tuple[Change, ...] = ()
    # An order was sent, and the new revision would give another.
    moves_an_order: bool = False


def _stored_gwh(order: SentOrder) -> Figure:
    return gwh(sum((share.stored_gwh for share in order.shares), Decimal(0)))


def order_stands(order: SentOrder) -> Text:
    return tr(
        "The order sent for {day}, {sent}, stays in the ledger unless [[compromisos_eve records "
        "that day otherwise|other commitments are recorded for that day]].",
        day=order.day,
        sent=_stored_gwh(order),
    )


def order_corrected(sent: SentOrder, right: SentOrder | None, in_time: bool) -> Text:
    values: dict[str, Value] = {
        "day": sent.day,
        "sent": _stored_gwh(sent),
        "right": _stored_gwh(right) if right else tr("none"),
    }
    if in_time and right:
        return tr(
            "The order sent for {day} was {sent}. This one, of {right}, replaces it.", **values
        )
    if in_time:
        return tr(
            "The order sent for {day}, of {sent}, is not called for. It stays in the ledger as "
            "it was ordered.",
            day=sent.day,
            sent=_stored_gwh(sent),
        )
    return tr(
        "The order sent for {day} was {sent}, and should have been {right}. The water stored "
        "stays in the ledger as it was ordered.",
        **values,
    )


def table_corrected(sent: SentTable, right: SentTable) -> Iterator[Text]:
    was, now = ({d.day: d.thermal_gwh for d in t.days if d.day >= t.day} for t in (sent, right))
    days = [
        tr("{d}, {a} and not {b}", d=day, a=gwh(now[day]), b=gwh(was[day]))
        for day in was
        if now.get(day, was[day]) != was[day]
    ]
    if days:
        yield tr(
            "The table that was sent should have been: {days}. It rules the days not yet ordered.",
            days=joined(days, "; "),
        )


def no_longer_due(timeline: Timeline, day: date, kind: DocumentKind) -> Text:
    if timeline.in_rationing(day):
        return tr("It is no longer due: programmed rationing is in force.")
    check = timeline.latest(day)
    period: Text | str = ""
    if timeline.in_risk_period(day):
        period = tr(", in a risk period")
    elif kind is DocumentKind.DAILY:
        period = tr(", and no risk period is running")
    return tr(
        "It is no longer due: the check of {day} gives {condition}{period}.",
        day=check.day,
        condition=str(check.condition),
        period=period,
    )


def condition_changed(before: Condition | None, after: Condition | None) -> Iterator[Text]:
    if before != after:
        yield tr(
            "The condition changes from {before} to {after}.",
            before=CONDITIONS[before],
            after=CONDITIONS[after],
        )


def key_figures_changed(before: Mapping[Text, Text], after: Mapping[Text, Text]) -> Iterator[Text]:
    for label, value in after.items():
        if before.get(label, value) != value:
            was, now = (_UNKNOWN if v.en == NO_VALUE else v for v in (before[label], value))
            yield tr("{label}: before, {was}; now, {now}.", label=label, was=was, now=now)


def when(changes: Sequence[InputChange]) -> Text:
    """The days of some changed rows; empty for a table that has no dates."""
    days = {change.day for change in changes if change.day}
    if len(days) <= _MOST_DAYS_NAMED:
        return days_text(days)
    return tr(
        "{count} days from {first} to {last}", count=str(len(days)), first=min(days), last=max(days)
    )


def _series(changes: Sequence[InputChange]) -> Iterator[Text]:
    for name in dict.fromkeys(change.extract for change in changes):
        days = when([change for change in changes if change.extract == name])
        detail = joined([name, days if days.en else None], ", ")
        told = formula("{} ({})", title_of(name), days) if days.en else title_of(name)
        yield by_audience(
            formula("{} ({})", TITLES[name], detail) if name in TITLES else detail, told
        )


def causes(differences: Differences) -> Iterator[Text]:
    others = [change for change in differences.figures if not change.is_note]
    if len(others) < len(differences.figures):
        yield tr("The filing number, the signer or the operator's comment changes.")
    if count := sum(not change.is_wording for change in others):
        yield tr("Values that change: {count}.", count=count)
    else:
        yield tr("Only the warnings and notes change.") if others else tr("No figure changes.")
    for how, heading in _INPUT_HEADINGS.items():
        if changes := [change for change in differences.inputs if change.how == how]:
            yield formula("{a}: {b}.", a=heading, b=joined(_series(changes), "; "))
    if differences.rules:
        names = joined(map(_parameter, differences.rules), by_audience(", ", "; "))
        yield tr("Parameters changed: {names}.", names=names)


def _parameter(change: Change) -> Text:
    """A reader knows it by the article that sets it."""
    cited = load_rules().parameters[change.name].cited
    told = tr(
        "{cited} (before, {was}; now, {now})", cited=cited, was=change.before, now=change.after
    )
    return by_audience(change.name, told)
