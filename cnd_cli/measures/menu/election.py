"""The deadlines, and what an agent's reply or silence amounts to (arts. 1.b and 2.b)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from cnd_cli.core.calendar import DAY, SATURDAY, is_holiday
from cnd_cli.core.catalogue.measures.menu import Reply
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.core.trace import Step
from cnd_cli.measures.menu.periods import MENU_NAMES, Menu
from cnd_cli.translation.messages import tr


class ReplyStatus(StrEnum):
    ACCEPTED = "accepted"
    PENDING = "pending"
    DECLINED = "declined"
    SILENT = "refused_by_silence"
    LATE = "refused_as_late"
    UNSIGNED = "refused_as_unsigned"


@dataclass(frozen=True)
class Deadlines:
    menu: Menu
    in_force: date
    notice_due: date
    # The day on which ASIC gave the charges, if known. Otherwise its deadline stands in.
    notice_on: date | None
    reply_due: date
    step: Step


def business_days_after(day: date, count: int) -> date:
    """Counting from the next day: Monday to Friday, less Colombia's holidays."""
    while count:
        day += DAY
        if day.weekday() < SATURDAY and not is_holiday(day):
            count -= 1
    return day


def deadlines(
    menu: Menu, in_force: date, notice_on: date | None, rules: Rules, day: date
) -> Deadlines:
    if notice_on and notice_on < in_force:
        raise InputError(
            "ASIC's notice of {notice_on} is before the entry into force on {in_force}. Mend "
            "either date.",
            notice_on=notice_on,
            in_force=in_force,
        )
    notice_days = rules.integer(f"menu.{menu.name.lower()}_notice_days", day)
    reply_days = rules.integer("menu.reply_days", day)
    notice_due = business_days_after(in_force, notice_days)
    reply_due = business_days_after(notice_on or notice_due, reply_days)
    notice = tr(
        "ASIC's notice: {in_force} + {notice_days} business days = {notice_due}",
        in_force=in_force,
        notice_days=notice_days,
        notice_due=notice_due,
    )
    replies = tr(
        "replies: {notice_on} + {reply_days} business days = {reply_due}",
        notice_on=notice_on or notice_due,
        reply_days=reply_days,
        reply_due=reply_due,
    )
    step = Step(tr("Deadlines of the {menu}", menu=MENU_NAMES[menu]), (Step(notice), Step(replies)))
    return Deadlines(menu, in_force, notice_due, notice_on, reply_due, step)


def confirmed_on(reply: Reply, due: Deadlines) -> date:
    """An agent accepts a charge that ASIC has given (b.ii), so no reply counts before that day."""
    return max(reply.sent_on, due.notice_on or reply.sent_on)


def election(
    replies: Sequence[Reply], due: Deadlines, day: date
) -> tuple[ReplyStatus, Reply | None]:
    """As it stands on `day`. The last signed reply in time decides; anything else is refusal."""
    for reply in replies:
        if reply.sent_on < due.in_force:
            raise InputError(
                "{source}: the reply is dated {sent_on}, before the entry into force on "
                "{in_force}. Mend either date.",
                source=reply.source,
                sent_on=reply.sent_on,
                in_force=due.in_force,
            )
    known = sorted(
        (r for r in replies if confirmed_on(r, due) <= day), key=lambda reply: reply.sent_on
    )
    valid = [reply for reply in known if reply.signed and reply.sent_on <= due.reply_due]
    if valid:
        return ReplyStatus.ACCEPTED if valid[-1].accepts else ReplyStatus.DECLINED, valid[-1]
    last = known[-1] if known else None
    if day <= due.reply_due:
        return ReplyStatus.PENDING, last
    if last is None:
        return ReplyStatus.SILENT, None
    return ReplyStatus.LATE if last.sent_on > due.reply_due else ReplyStatus.UNSIGNED, last
