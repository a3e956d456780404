"""What the operator is mailed, each once: changes of condition, holds, failures, odd orders."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from cnd_cli.core.calendar import MONDAY, WEEK, weekday_of
from cnd_cli.mail.outbox import Outbox, is_demo
from cnd_cli.mail.record import Topic
from cnd_cli.mail.settings import OPERATOR
from cnd_cli.publish.archive.check_history import ArchivedCheck, archived_checks, state_of
from cnd_cli.publish.archive.layout import Key
from cnd_cli.publish.archive.records import Words, sha256
from cnd_cli.publish.documents.names import CONDITIONS
from cnd_cli.publish.run.catch_up import GAP_RETRIED_FOR, LOOK_BACK, gaps
from cnd_cli.publish.run.order_notices import change_lines
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import days_text, formula, joined, tr
from cnd_cli.translation.text import Text

# Troubles, by what tells each from any other.
Troubles = Mapping[str, Text]


def tell_of_the_archive(outbox: Outbox) -> None:
    if outbox.is_demo:
        return
    _tell_of_conditions(outbox)
    advice = tr("Run `cnd run` to see the value, and what to do about it.")
    tell(outbox, "retencion", tr("Publication held by a doubtful value"), _holds(outbox), advice)
    advice = tr("Run `cnd status` to see what to do next.")
    tell(outbox, "falla", tr("Publication failed or is in doubt"), dict(_failures(outbox)), advice)
    advice = tr(
        "It is published, and nothing is held. If an input is wrong, mend it: `cnd status` then "
        "gives the command that corrects it."
    )
    tell(outbox, "orden", tr("A table or an order to check"), dict(_of_orders(outbox)), advice)


def tell(outbox: Outbox, group: str, subject: Text, troubles: Troubles, advice: Text) -> None:
    """Those that are new. One that has ended is forgotten, so that it is told if it comes back."""
    record = outbox.record
    if not outbox.mail.to[OPERATOR]:
        return
    standing = {f"{group} {sha256(ascii(k).encode())[:16]}": text for k, text in troubles.items()}
    news = [text for key, text in standing.items() if key not in record.told]
    record.told = sorted({*standing, *(k for k in record.told if not k.startswith(f"{group} "))})
    if news:
        _queue(outbox, group, subject, [*dict.fromkeys(news), advice])


def _queue(outbox: Outbox, group: str, subject: Text, paragraphs: Sequence[Text]) -> None:
    name, record = f"{outbox.day}-operador-{group}", outbox.record
    if turn := sum(letter.name.startswith(name) for letter in record.letters):
        name += f"-{turn + 1}"
    letter = record.add(name, Topic.ALERT, outbox.day, joined(paragraphs).en, outbox.mail.domain)
    letter.words = tuple(map(Words.of, (subject, *paragraphs)))
    outbox.queue(letter, [letter], (OPERATOR,), current=True)


def _is_sure(archived: ArchivedCheck) -> bool:
    is_drifted = archived.note and archived.note.state == "drifted"
    is_real = not (archived.publication and is_demo(archived.publication))
    return bool(archived.check.condition and is_real and not is_drifted)


def _tell_of_conditions(outbox: Outbox) -> None:
    known = [
        m for m in archived_checks(outbox.archive) if m.check.date <= outbox.day and _is_sure(m)
    ]
    before, news_from = outbox.record.check, outbox.day - LOOK_BACK
    # A check too old to be news must not pass for told, or its change never would be.
    if not known or known[-1].check.date < max(news_from, before.date if before else date.min):
        return
    outbox.record.check = known[-1].check
    if not outbox.record.opened_on:
        news_from = weekday_of(outbox.day, MONDAY)
    recent = [archived for archived in known if archived.check.date >= news_from]
    if before is None:
        older = known[: len(known) - len(recent)]
        before = older[-1].check if older else None
    else:
        # The check that was last told is among them, since a correction may have changed it.
        recent = [archived for archived in recent if archived.check.date >= before.date]
    lines, subject = list[Text](), None
    earlier = [before, *(archived.check for archived in recent)]
    for was, (now, publication, _) in zip(earlier, recent, strict=False):
        if state_of(now) == (state_of(was) if was else CONDITIONS[Condition.NORMAL]):
            continue
        subject = tr("System condition on {day}: {state}", day=now.date, state=state_of(now))
        lines.append(
            tr("{now}. It was: {before}.", now=subject, before=state_of(was))
            if was
            else formula("{now}.", now=subject)
        )
        if publication and publication.manifest and publication.name.day == now.date:
            lines.append(publication.manifest.summary.text)
    if subject and outbox.mail.to[OPERATOR]:
        _queue(outbox, "condicion", subject, lines)


def _holds(outbox: Outbox) -> Troubles:
    """By doubted value, which may hold one more document every day."""
    held = defaultdict(list)
    for note in outbox.archive.noted("held"):
        # One that reprocessing left years back is history.
        if outbox.day - note.date <= GAP_RETRIED_FOR:
            for value in note.reason.split(", "):
                held[value].append(note.date)
    return {
        value: tr(
            "{value} is in doubt, and holds back what is due on {days}.",
            value=value,
            days=days_text(days),
        )
        for value, days in held.items()
    }


def _of_orders(outbox: Outbox) -> Iterator[tuple[str, Text]]:
    """The warnings and large changes of recent tables and orders, as the runs noted them."""
    for notice in outbox.archive.notices:
        key = notice.name.key
        if outbox.day - WEEK < notice.date <= outbox.day and outbox.archive.standing(key):
            if notice.change:
                for number, line in enumerate(change_lines(notice.change)):
                    yield f"{notice.name} {number}", line
            for words in notice.warnings:
                yield f"{notice.name} {words.en}", about(key, words.text)


def about(key: Key, problem: object) -> Text:
    day, kind = key
    return joined([joined([kind.heading if kind else None, day], ", "), problem], ": ")


def _failures(outbox: Outbox) -> Iterator[tuple[str, Text]]:
    archive = outbox.archive
    for key, since in gaps(archive):
        note, latest = archive.note(key, "failed"), archive.latest(key)
        problems = latest.manifest.problems if latest and latest.manifest else ()
        if outbox.day - since <= LOOK_BACK and key[0] <= outbox.day:
            problem = note.text if note else joined(words.text for words in problems)
            yield f"gap {key[0]} {key[1]}", about(key, problem)
    for note in archive.noted("drifted"):
        now = state_of(note.check) if note.check else CONDITIONS[None]
        problem = tr("DATA no longer bears out what was published. It now gives: {now}.", now=now)
        yield f"drift {note.date} {note.kind}", about(note.key, problem)
