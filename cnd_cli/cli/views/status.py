"""`cnd status` on one screen. What does not fit is cut short, the longest first."""

import os
import shlex
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from cnd_cli.cli.language import say
from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.money import ZERO
from cnd_cli.operations.status.result import Overview
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, PathLine, Tone
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.outcome import Outcome
from cnd_cli.publish.run.order_notices import change_lines
from cnd_cli.publish.run.suggested_commands import command_line
from cnd_cli.statute.check import Check
from cnd_cli.statute.gaps import listed
from cnd_cli.statute.levels import Condition, PriceLevel, in_order
from cnd_cli.statute.margins import days_to_other_price_level, reservoir_margins
from cnd_cli.translation.messages import (
    Figure,
    any_of,
    as_text,
    days_text,
    formula,
    joined,
    tr,
    trc,
    trn,
)
from cnd_cli.translation.text import Text, unique

_WIDTH = 80
# The shell's prompt takes the twenty-fourth.
_HEIGHT = 23
_LABEL_WIDTH = 13
_SERIES_IN_A_COLUMN = 3
_CUT = "..."
_TONES = {Condition.NORMAL: Tone.GOOD, Condition.RIESGO: Tone.ALARM}
_TROUBLE = Tone.WARNING


class _Row(NamedTuple):
    label: Text
    text: Text
    tone: Tone = Tone.PLAIN
    most_lines: int = 3


def _lacking(check: Check) -> str:
    return ", ".join(dict.fromkeys(gap.series for gap in check.missing))


def _condition(seen: Overview) -> Text:
    check, regime = seen.check, seen.regime
    if check is None:
        return tr("Not known: the data cannot be read.")
    if seen.state == "held":
        return tr("Held: the check of {day} hangs on a doubtful value.", day=check.day)
    said = tr("{condition}, at the check of {day}.", condition=check.condition, day=check.day)
    if check.condition is None:
        said = tr(
            "Open: the check of {day} could be {conditions}. It lacks {series}.",
            day=check.day,
            conditions=any_of(in_order(check.possible), ", "),
            series=_lacking(check),
        )
    period = None
    if regime and regime.rationing:
        period = tr("Programmed rationing since {day}.", day=regime.rationing.day)
    elif regime and regime.running:
        period = tr("Risk period since {day}.", day=regime.running.start)
    elif regime and regime.pending:
        period = tr("A risk period starts on {day}.", day=regime.pending.start)
    elif seen.awaits_creg:
        period = tr("No confirmation by CREG is recorded.")
    elif regime and regime.last_ending and seen.day - regime.last_ending.day < WEEK:
        period = tr("The risk period ended on {day}.", day=regime.last_ending.day)
    return joined([said, period])


def _levels(check: Check) -> Iterator[_Row]:
    level: object = check.ne.level
    if persists := bool(level) and level != check.ne.raw.level:
        level = tr("{level}, as {raw} persists", level=level, raw=check.ne.raw.level)
    margins = [
        (
            tr("{points} points above {level}", points=points, level=margin.level)
            if margin.is_below
            else tr("{points} points below {level}", points=points, level=margin.level)
        )
        for margin in reservoir_margins(check.ne.raw)
        # It is inferior already, however far above that level's edge.
        if not (persists and margin.is_below)
        # A margin must not be rounded to none.
        for points in [Figure(margin.points, 2 if margin.points * 100 >= 1 else 4)]
    ]
    if level or margins:
        yield _Row(formula("NE"), joined([level, joined(margins, ", ") if margins else None], "; "))
    if (count := days_to_other_price_level(check.pbp)) is not None:
        text = trn(
            "alto; bajo with {n} more day below scarcity",
            "alto; bajo with {n} more days below scarcity",
            count,
        )
        if check.pbp.level is PriceLevel.BAJO:
            text = trn(
                "bajo; alto with {n} fewer day below scarcity",
                "bajo; alto with {n} fewer days below scarcity",
                count,
            )
        yield _Row(formula("PBP"), text)


def _outlook(seen: Overview) -> Text:
    if seen.outlook is None:
        why = joined([seen.no_outlook])
        fits = len(say(why)) <= _WIDTH - _LABEL_WIDTH
        return why if fits else tr("None; `cnd outlook` says what it lacks.")
    weeks = seen.outlook.weeks
    last = weeks[-1]
    low, high = Figure(last.p10_pct, 0), Figure(last.p90_pct, 0)
    band = tr("{low} to {high} % on {day}", low=low, high=high, day=last.day)
    # As in the outlook's own sentence: of inferior where X allows it, else of reaching the senda.
    ahead = [w for w in weeks if w.days_ahead > 0 and w.p_at_or_below_path is not None]
    is_inferior = all(week.p_inferior is not None for week in ahead)
    chances = [(w.p_inferior if is_inferior else w.p_at_or_below_path) or ZERO for w in ahead]
    if not chances:
        return band
    event = "NE inferior" if is_inferior else tr("under the senda")
    chance = last.percent(max(chances))
    return tr("{band}; {event}: up to {chance} % likely", band=band, event=event, chance=chance)


def _documents(outcomes: Sequence[Outcome]) -> Text:
    kinds = Counter(o.kind or tr("what is due") for o in outcomes)
    named = (joined([n if n > 1 else None, kind], " x ") for kind, n in kinds.items())
    when = days_text((o.day for o in outcomes), most=2)
    return formula("{when}: {kinds}.", when=when, kinds=joined(named, ", "))


def _due(seen: Overview) -> Text:
    if not seen.due:
        return tr("Nothing can be published.") if seen.held or seen.gaps else tr("Nothing.")
    late, deadlines = sum(o.late for o in seen.due), [seen.deadlines.get(o.key) for o in seen.due]
    first = min((day for day in deadlines if day and day >= seen.day), default=None)
    term = tr("Publish today.") if first == seen.day else tr("Publish by {day}.", day=first)
    return joined(
        [
            trn("{n} is late.", "{n} are late.", late) if late else None,
            term if first else None,
            _documents(seen.due),
        ]
    )


def _coming(seen: Overview) -> Text:
    """The first day with something due, and the next check."""
    by_day: dict[date | None, list[object]] = {}
    for day, items in groupby(seen.coming, lambda item: item.day):
        if not by_day or day == seen.next_check:
            by_day[day] = [
                joined(
                    [
                        tr("perhaps {kind}", kind=item.kind) if item.conditional else item.kind,
                        tr("by {day}", day=item.deadline) if item.deadline != day else None,
                    ]
                )
                for item in items
            ]
    by_day[seen.next_check] = [trc("status", "check"), *by_day.get(seen.next_check, ())]
    return joined(
        formula("{day}: {what}.", day=day, what=joined(what, ", ")) for day, what in by_day.items()
    )


def _troubles(seen: Overview) -> Iterator[tuple[Text, Text]]:
    if seen.error or seen.damage:
        yield tr("Error"), joined([seen.error, seen.damage])
    if doubts := seen.screened.decisive:
        why = (formula("{source}: {why}", source=d.source, why=d.why) for d in doubts)
        count = trn("{n} document.", "{n} documents.", len(seen.held)) if seen.held else None
        yield trc("status", "Held"), joined([count, *why])
    # What an order lacks has rows of its own.
    inputs = seen.order_inputs
    eve = (inputs.day - DAY, DocumentKind.DAILY) if inputs and inputs.stops_the_order else None
    gaps = [gap for gap in seen.gaps if gap.key != eve or gap.problems[1:]]
    if gaps or seen.old_gaps:
        old = tr("No longer retried: {days}.", days=days_text(seen.old_gaps, most=1))
        parts = [_documents(gaps)] if gaps else []
        if gap := max(gaps, key=lambda gap: (gap.exit_code, gap.day), default=None):
            missing = listed(gap.check.missing) if gap.check else None
            parts.append(tr("Supply {what}.", what=missing) if missing else gap.problems[0])
        yield tr("Gaps"), joined([*parts, old if seen.old_gaps else None])
    if seen.run and (seen.run.drifts or seen.run.moved):
        drifts, moved = seen.run.drifts, days_text(seen.run.moved, most=2)
        parts = [trn("{n} document.", "{n} documents.", len(drifts))] if drifts[1:] else []
        parts += [formula("{name}: {text}", name=d.name, text=d.text) for d in drifts[:1]]
        parts += (
            [tr("Other figures for {days}; what was sent stands.", days=moved)]
            if seen.run.moved
            else []
        )
        yield tr("Drift"), joined(parts)
    if seen.mail_error:
        yield tr("Mail"), seen.mail_error
    elif seen.mail:
        counts = Counter(item.status.label for item in seen.mail)
        tally = joined((joined([label, n], ": ") for label, n in counts.items()), ", ")
        names = ", ".join(dict.fromkeys(item.name for item in seen.mail))
        yield tr("Mail"), formula("{tally} ({names})", tally=tally, names=names)


def _senda(seen: Overview) -> _Row:
    senda = seen.senda
    steps = [
        (senda.proposals_due, tr("propose by {day}", day=senda.proposals_due)),
        (senda.publication_due, tr("publish by {day}", day=senda.publication_due)),
    ]
    left = [step for due, step in steps if due >= seen.day] or [tr("its deadlines have passed")]
    text = formula("{season}: {steps}", season=senda.next_season.label, steps=joined(left, ", "))
    return _Row(formula("Senda"), text, _TROUBLE if seen.senda_near else Tone.PLAIN)


def _order_inputs(seen: Overview) -> Iterator[_Row]:
    """A line for each table, with the ways to get it."""
    for number, lack in enumerate(seen.order_inputs.missing if seen.order_inputs else ()):
        how = formula("`cnd init --day`")
        if lack.unfilled:
            how = trn("{n} row still to fill in", "{n} rows still to fill in", len(lack.unfilled))
        elif lack.download:
            how = tr("`cnd fetch` or `cnd init --day`")
        elif not lack.can_be_typed:
            how = tr("add XM's volumes by reservoir")
        older = tr("or older ones serve") if lack.stand_ins else None
        text = formula("{} {}: {}", lack.extract.name, lack.day, joined([how, older], ", "))
        yield _Row(formula("") if number else tr("Order lacks"), text, _TROUBLE)


def _changes(seen: Overview) -> Iterator[_Row]:
    """Each large change, and its largest cause."""
    for notice in seen.run.orders.latest if seen.run else ():
        if change := notice.change:
            was, now = change.before.total_gwh, change.after.total_gwh
            label = tr("Last order") if notice.kind is DocumentKind.DAILY else tr("Last table")
            moved = tr("{now} GWh, from {was}.", now=Figure(now, 1), was=Figure(was, 1))
            yield _Row(label, joined([moved, change_lines(change)[1]]), _TROUBLE)


def _rows(seen: Overview, about_files: Sequence[Text]) -> Iterator[_Row]:
    tone = _TONES.get(seen.condition or Condition.NO_APLICA, Tone.WARNING)
    yield _Row(tr("Condition"), _condition(seen), tone)
    if seen.check and seen.state != "held":
        yield from _levels(seen.check)
    yield _Row(tr("Outlook"), _outlook(seen), most_lines=1)
    if seen.run:
        yield _Row(tr("Due now"), _due(seen), Tone.STRONG if seen.due else Tone.PLAIN)
    if seen.next_check:
        yield _Row(tr("Coming"), _coming(seen))
    yield _senda(seen)
    yield from _changes(seen)
    troubles = [_Row(label, text, _TROUBLE) for label, text in _troubles(seen)]
    troubles += _order_inputs(seen)
    yield from troubles
    if seen.out is None:
        unknown = tr("No --out was given, so nothing is taken as published.")
        yield _Row(trc("status", "Archive"), unknown)
    elif not troubles:
        clear = tr("No holds, gaps or drift.")
        mail = tr("Mail is not set up.") if seen.mail is None else tr("No mail is waiting.")
        yield _Row(trc("status", "Archive"), joined([clear, mail]))
    run = seen.run
    shown = (seen.damage, seen.check and seen.check.problem, run and run.moved_warning)
    every = (*((*run.orders.warnings, *run.brief_warnings) if run else ()), *about_files)
    if warnings := unique(w for w in every if w not in shown):
        count = tr("(1 of {n}; see --format json)", n=len(warnings)) if warnings[1:] else None
        yield _Row(tr("Warnings"), joined([count, warnings[0]]), Tone.NOTE, 2)


def _fitted(rows: Iterable[_Row], height: int) -> Iterator[Paragraph]:
    width = _WIDTH - _LABEL_WIDTH
    said = [(row, " ".join(say(row.text).split("\n"))) for row in rows]
    sizes = [min(row.most_lines, len(textwrap.wrap(text, width))) or 1 for row, text in said]
    while sum(sizes) > height and max(sizes) > 1:
        sizes[max(reversed(range(len(sizes))), key=sizes.__getitem__)] -= 1
    for (row, text), size in zip(said, sizes, strict=True):
        lines = textwrap.wrap(text, width, max_lines=size, placeholder=_CUT, break_on_hyphens=False)
        for n, line in enumerate(lines):
            label = "" if n else say(row.label)
            yield Paragraph(as_text(label.ljust(_LABEL_WIDTH) + line), row.tone)


def _series(seen: Overview) -> list[str]:
    """In columns. The offers, which only a risk period needs, join the title."""
    cells = [
        (s.name, say(s.last_date or trc("value", "none")) + "!" * s.behind) for s in seen.series
    ]
    columns = [
        cells[n : n + _SERIES_IN_A_COLUMN] for n in range(0, len(cells), _SERIES_IN_A_COLUMN)
    ]
    padded = [
        [f"{name:<{max(len(other) for other, _ in column)}} {last:<11}" for name, last in column]
        for column in columns
    ]
    full = [column for column in padded if len(column) == _SERIES_IN_A_COLUMN]
    title = tr("Data up to (! lacks days that are needed):")
    if not any(series.behind for series in seen.series):
        title = tr("Data up to:")
    rest = (cell for column in padded[len(full) :] for cell in column)
    lines = [
        " ".join([say(title), *rest]),
        *("  " + " ".join(row) for row in zip(*full, strict=True)),
    ]
    return [line.rstrip() for line in lines]


def _command(words: Sequence[str]) -> list[str]:
    """Broken with backslashes where the shell takes them, so that it can still be pasted."""
    if os.name == "nt":
        return [f"  {command_line(words)}"]
    lines, room = [" "], _WIDTH - len(" \\")
    for word in words:
        if lines[-1].strip() and len(f"{lines[-1]} {shlex.quote(word)}") > room:
            lines[-1:] = [f"{lines[-1]} \\", "   "]
        lines[-1] += " "
        while len(lines[-1] + shlex.quote(word)) > room:
            cut = next(
                n for n in range(room, 0, -1) if len(lines[-1] + shlex.quote(word[:n])) <= room
            )
            lines[-1:], word = [f"{lines[-1]}{shlex.quote(word[:cut])}\\", ""], word[cut:]
        lines[-1] += shlex.quote(word)
    return lines


def status_blocks(seen: Overview, about_files: Sequence[Text]) -> Blocks:
    assert seen.step is not None
    why = textwrap.wrap(say(tr("Next: {why}", why=seen.step.why)), _WIDTH)
    series, command = _series(seen), _command([say(word) for word in seen.step.words])
    rows = list(_rows(seen, about_files))
    room = _HEIGHT - 1 - len(series) - len(why) - len(command)
    # Beside a very long command, the rows that are given the fewest lines give way.
    kept = sorted(rows, key=lambda row: -row.most_lines)[:room]
    lines = list(_fitted((row for row in rows if row in kept), room))
    gap = [""] if len(lines) + 2 <= room else []
    yield Heading(tr("Status on {day}", day=seen.day))
    yield from lines
    yield from map(as_text, (*gap, *series, *gap))
    yield from (Paragraph(as_text(line), Tone.STRONG) for line in why)
    yield from (PathLine(None, line) for line in command)
