"""The menu for one assignment, or for a table of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.catalogue.measures.menu import ASSIGNMENTS, Assignment, MonthlyOef, Reply
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.names import fold
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import english
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import by_plant, row_for, table_text
from cnd_cli.measures.menu.charge import PaymentHorizon, horizon, menu_charge, monthly_oef_mwh
from cnd_cli.measures.menu.election import Deadlines, ReplyStatus, confirmed_on, deadlines, election
from cnd_cli.measures.menu.periods import (
    MENU_NAMES,
    Menu,
    menu_for,
    oef_months,
    span_of,
    start_date,
)
from cnd_cli.measures.results import Measure, MeasureResult, in_words, measure, plain
from cnd_cli.translation.messages import formula, joined, tr
from cnd_cli.translation.text import Text, quoted, unique

_TITLE = tr("Transition menu")
# Beyond these, a figure was most likely typed in another unit or with a thousands point.
_LIKELY_PRICE_COP_KWH = (10, 20_000)
_LIKELY_TRM = (100, 100_000)


@dataclass(frozen=True)
class Calculation:
    """What all assignments share. Without `oef`, every month has 1 MWh."""

    day: date
    lower_cop_kwh: Decimal
    trm_cop_usd: Decimal
    oef: Sequence[MonthlyOef] | None = None
    # The draft has no date of entry into force, so there are deadlines only if one is given.
    in_force: date | None = None
    notice_on: Mapping[Menu, date | None] = field(default_factory=dict)


@dataclass(frozen=True)
class Quote:
    resource: str | None
    agent: str | None
    first_period: str | None
    last_period: str | None
    original_charge_usd_mwh: Decimal
    scarcity_cop_kwh: Decimal
    step: Step
    menu: Menu | None = None
    eligible: bool | None = None
    reason: str | None = None
    charge_usd_mwh: Decimal | None = None
    original_value_usd: Decimal | None = None
    menu_value_usd: Decimal | None = None
    status: ReplyStatus | None = None
    starts_on: date | None = None


@dataclass(frozen=True)
class Accepted:
    """A line of the list that ASIC publishes."""

    resource: str | None
    agent: str | None
    menu: Menu | None


@dataclass(frozen=True)
class MenuResult(MeasureResult):
    measure: Measure
    date: date
    lower_cop_kwh: Decimal
    trm_cop_usd: Decimal
    equal_months: bool
    assignments: tuple[Quote, ...]
    deadlines: tuple[Deadlines, ...]
    accepted: tuple[Accepted, ...]
    warnings: tuple[Text, ...]
    step: Step

    def as_json(self) -> dict[str, Any]:
        """A lone assignment's figures also stand at the top."""
        single = plain(self.assignments[0]) if len(self.assignments) == 1 else {}
        keys = ("charge_usd_mwh", "original_value_usd", "menu_value_usd")
        return {key: single.get(key) for key in keys} | super().as_json()


def charge_only(
    rules: Rules, given: Calculation, charge_usd_mwh: Decimal, scarcity_cop_kwh: Decimal
) -> MenuResult:
    """Article 3 for a pair of charge and scarcity price, whatever its plant and period."""
    bare = Quote(
        None, None, None, None, charge_usd_mwh, scarcity_cop_kwh, Step(tr("Charge, USD/MWh"))
    )
    quote = _priced(bare, _horizon(rules, given), _measure(rules, given.day))
    return _result(rules, given, [quote], _deadlines(rules, given), ())


def transition_menu(
    rules: Rules, given: Calculation, rows: Sequence[Assignment], replies: Sequence[Reply] | None
) -> MenuResult:
    """`replies` is None where they are not known, which is not the same as silence."""
    if not rows:
        raise MissingDataError(
            "No assignments. Supply them in {table}.", table=table_text(ASSIGNMENTS)
        )
    plants = by_plant(rows)
    _check_groups(plants)
    for reply in replies or ():
        row_for(reply, plants, ASSIGNMENTS, tr("it has replied"))
    terms, due = _horizon(rules, given), _deadlines(rules, given)
    quotes = []
    for row in sorted(rows, key=lambda row: (fold(row.resource), span_of(row))):
        quote = eligibility(row, rules, given.day)
        if quote.eligible:
            quote = _priced(quote, terms, _measure(rules, given.day))
        if quote.eligible and quote.menu in due and replies is not None:
            quote = _decided(quote, row, replies, due[quote.menu], rules, given.day)
        quotes.append(quote)
    return _result(rules, given, quotes, due, replies or ())


def eligibility(row: Assignment, rules: Rules, day: date) -> Quote:
    """Open to the plants with lower variable prices, for OEF of the menus' periods."""
    menu, reason = menu_for(span_of(row), rules, day), None
    if not row.lower_group:
        reason = tr("not in the lower group")
    elif menu is None:
        reason = tr("its OEF end too early")
    says = MENU_NAMES[menu] if menu and not reason else tr("not eligible: {reason}", reason=reason)
    article = _measure(rules, day).article(2 if menu is Menu.LONG else 1)
    return Quote(
        row.resource or None,
        row.agent,
        row.first_period,
        row.last_period or row.first_period,
        row.charge_usd_mwh,
        row.scarcity_cop_kwh,
        Step(
            formula("{}: {}", joined((row.resource, row.first_period)), says),
            (),
            article,
            row.source,
        ),
        menu,
        reason is None,
        english([reason])[0] if reason else None,
    )


def _measure(rules: Rules, day: date) -> Measure:
    return measure("menu", _TITLE, rules.text("menu.resolution", day), draft=True, outside=False)


def _horizon(rules: Rules, given: Calculation) -> PaymentHorizon:
    months = oef_months(rules, given.day)
    oef = [Decimal(1)] * len(months) if given.oef is None else monthly_oef_mwh(given.oef, months)
    return horizon(rules, given.day, oef, given.lower_cop_kwh, given.trm_cop_usd)


def _deadlines(rules: Rules, given: Calculation) -> dict[Menu, Deadlines]:
    if given.in_force is None:
        return {}
    notices = given.notice_on
    return {m: deadlines(m, given.in_force, notices.get(m), rules, given.day) for m in Menu}


def _priced(quote: Quote, terms: PaymentHorizon, draft: Measure) -> Quote:
    found = menu_charge(terms, quote.original_charge_usd_mwh, quote.scarcity_cop_kwh)
    return replace(
        quote,
        step=quote.step.with_children(replace(found.step, article=draft.article(3))),
        charge_usd_mwh=found.charge_usd_mwh,
        original_value_usd=found.original_value_usd,
        menu_value_usd=found.menu_value_usd,
    )


def _decided(
    quote: Quote, row: Assignment, replies: Sequence[Reply], due: Deadlines, rules: Rules, day: date
) -> Quote:
    """A reply names a plant, and so holds for all its assignments in that menu."""
    own = [r for r in replies if fold(r.resource) == fold(row.resource) and r.menu == due.menu]
    status, reply = election(own, due, day)
    starts_on = None
    says = tr(
        "{status} on {day}; replies are due by {reply_due}",
        status=in_words(status),
        day=day,
        reply_due=due.reply_due,
    )
    if reply and status is ReplyStatus.ACCEPTED:
        starts_on = start_date(span_of(row), confirmed_on(reply, due), rules, day)
        since = starts_on or tr("no day, the OEF being over")
        says = tr("accepted on {sent_on}: applies from {since}", sent_on=reply.sent_on, since=since)
    step = Step(says, source=reply.source if reply else None)
    return replace(quote, step=quote.step.with_children(step), status=status, starts_on=starts_on)


def _check_groups(plants: Mapping[str, Sequence[Assignment]]) -> None:
    for first, *others in plants.values():
        for row in others:
            if row.lower_group != first.lower_group:
                raise InputError(
                    "{source}: Grupo_Inferior of {resource} differs from that in {first_source}. A "
                    "plant is in one group: mend either.",
                    source=row.source,
                    resource=quoted(row.resource),
                    first_source=first.source,
                )


def _result(
    rules: Rules,
    given: Calculation,
    quotes: Sequence[Quote],
    due: Mapping[Menu, Deadlines],
    replies: Sequence[Reply],
) -> MenuResult:
    draft = _measure(rules, given.day)
    accepted = [
        Accepted(q.resource, q.agent, q.menu) for q in quotes if q.status is ReplyStatus.ACCEPTED
    ]
    steps = [
        replace(each.step, article=draft.article("2.b" if menu is Menu.LONG else "1.b"))
        for menu, each in due.items()
    ]
    return MenuResult(
        draft,
        given.day,
        given.lower_cop_kwh,
        given.trm_cop_usd,
        given.oef is None,
        tuple(quotes),
        tuple(due.values()),
        tuple(dict.fromkeys(accepted)),
        unique([*_doubtful_prices(given, quotes), *_about_replies(given, quotes, replies)]),
        Step(draft.label, [*(quote.step for quote in quotes), *steps]),
    )


def _doubtful_prices(given: Calculation, quotes: Sequence[Quote]) -> Iterator[Text]:
    prices = [
        given.lower_cop_kwh,
        *(quote.scarcity_cop_kwh for quote in quotes if quote.eligible is not False),
    ]
    for price in prices:
        if not _LIKELY_PRICE_COP_KWH[0] <= price <= _LIKELY_PRICE_COP_KWH[1]:
            yield tr(
                "A scarcity price of {price} COP/kWh is unlikely. Check its unit.", price=price
            )
        if price < given.lower_cop_kwh:
            yield tr(
                "The scarcity price of {price} COP/kWh is below PEI, so the charge falls.",
                price=price,
            )
    if not _LIKELY_TRM[0] <= given.trm_cop_usd <= _LIKELY_TRM[1]:
        yield tr(
            "A TRM of {trm} COP/USD is unlikely. Write it as 3700 or 3700.25.",
            trm=given.trm_cop_usd,
        )


def _about_replies(
    given: Calculation, quotes: Sequence[Quote], replies: Sequence[Reply]
) -> Iterator[Text]:
    if replies and given.in_force is None:
        yield tr(
            "The replies are not judged: their deadlines need the entry into force (--in-force)."
        )
    for menu in Menu:
        if not given.notice_on.get(menu) and any(q.status and q.menu is menu for q in quotes):
            yield tr(
                "Replies to the menu {menu} are timed from the last day for ASIC's notice. Give "
                "the real day with {flag}.",
                menu=menu,
                flag=f"--{menu.name.lower()}-notice",
            )
    offered = {(fold(quote.resource or ""), quote.menu) for quote in quotes if quote.eligible}
    for reply in replies:
        notice_on = given.notice_on.get(Menu(reply.menu))
        if notice_on and reply.sent_on < notice_on:
            yield tr(
                "{source}: the reply of {sent_on} is before ASIC's notice of {notice_on}, which "
                "gives the charge to accept. It counts from the day of the notice; check both "
                "dates.",
                source=reply.source,
                sent_on=reply.sent_on,
                notice_on=notice_on,
            )
        if (fold(reply.resource), Menu(reply.menu)) not in offered:
            yield tr(
                "{source}: the plant has no OEF eligible for the menu {menu}, so this reply has no "
                "effect.",
                source=reply.source,
                menu=reply.menu,
            )
