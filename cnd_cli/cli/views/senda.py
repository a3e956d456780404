"""The senda's calendar, proposal and verification on a terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cnd_cli.core.money import mean
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, Table, Tone, Value
from cnd_cli.senda import Season, SendaCalendar
from cnd_cli.translation.messages import Figure, joined, month_text, tr, trc
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.operations.senda import ProposedSenda
    from cnd_cli.operations.senda_verify import SendaVerification
    from cnd_cli.senda.result import ProposedDay

# In English, the keys of the proposal's `assumptions`.
_INPUTS = (
    trc("senda input", "hydrology"),
    trc("senda input", "inflow_pct"),
    trc("senda input", "demand"),
    trc("senda input", "other"),
    trc("senda input", "losses"),
    trc("senda input", "availability"),
    trc("senda input", "floor"),
)


def calendar_blocks(found: SendaCalendar) -> Blocks:
    def span(season: Season) -> Text:
        return tr(
            "{season}, {first} to {last}",
            season=season.label,
            first=season.first_day,
            last=season.last_day,
        )

    yield tr("{day} is in {season}.", day=found.day, season=span(found.season))
    yield Heading(tr("Next: {season}", season=span(found.next_season)))
    steps = ((due, Figure(left, 0), article, step) for due, left, article, step in found.steps)
    yield Table.of(None, (trc("deadline", "By"), tr("Days left"), "Art.", tr("Step")), steps)


def _month_row(rows: Sequence["ProposedDay"]) -> list[Value]:
    flows = [
        (given.inflows_gwh, given.demand_gwh, row.balance.thermal_gwh, row.available_gwh)
        for row, given in ((row, row.balance.assumed) for row in rows)
    ]
    levels = (rows[-1].path_pct, rows[-1].floor_pct, rows[-1].necessary_pct)
    means = map(mean, zip(*flows, strict=True))
    month = month_text(rows[0].day)
    return [month, *(Figure(pct, 2) for pct in levels), *(Figure(gwh, 1) for gwh in means)]


def proposal_blocks(found: "ProposedSenda") -> Blocks:
    from cnd_cli.publish.documents.study import scope
    from cnd_cli.senda.result import by_month, under_necessary_pp

    proposal, study = found.proposal, found.proposal.study
    start, days = proposal.start, proposal.days
    yield Heading(tr("Proposed senda, {first} to {last}", first=days[0].day, last=days[-1].day))
    if study:
        yield joined(
            [tr("Model: the energy study, {scope}.", scope=scope(study)), study.policy.text]
        )
    else:
        yield tr("Model: the balance of one reservoir.")
    yield tr(
        "From {pct} % of {capacity} GWh on {day}. Levels at each month's end; GWh on its mean day.",
        pct=Figure(start.pct(start.volume_gwh), 2),
        capacity=Figure(start.capacity_gwh, 1),
        day=start.day,
    )
    levels = (tr("Senda %"), tr("Floor %"), tr("Necessary %"))
    flows = (tr("Inflows"), tr("Demand"), tr("Thermal"), tr("Available"))
    months = map(_month_row, by_month(days).values())
    yield Table.of(None, (tr("Month"), *levels, *flows), months)
    yield tr("Thermal generation: {thermal} GWh in all.", thermal=Figure(proposal.thermal_gwh, 1))
    if proposal.shortfall_gwh:
        missed = tr("FLOOR NOT KEPT, by up to {gwh} GWh.", gwh=Figure(proposal.shortfall_gwh))
        yield Paragraph(missed, Tone.ALARM)
    if lacking_pp := under_necessary_pp(days):
        most = Figure(max(lacking_pp.values()), 2)
        yield Paragraph(tr("UNDER THE NECESSARY LEVEL, by up to {pp} points.", pp=most), Tone.ALARM)
    yield Heading(tr("Assumptions"))
    names = {name.en: name for name in _INPUTS}
    yield from (joined([names[origin.column], origin.text], ": ") for origin in proposal.origins)
    if found.written:
        yield Heading(tr("Files"))
    yield from (tr("Wrote {path}", path=path) for path in found.written)


def verification_blocks(found: "SendaVerification") -> Blocks:
    """What is wrong is told by the error that follows."""
    if not found.differences:
        agreed = tr(
            "The proposal of {day} was computed again from what it kept. Its {count} days agree.",
            day=found.record.day,
            count=len(found.record.levels),
        )
        yield Paragraph(agreed, Tone.GOOD)
    if not found.changed_files:
        yield tr("Its files are as they were written.")
