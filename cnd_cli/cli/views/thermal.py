"""The thermal programme on a terminal: the documents' blocks, and what an operator does next."""

from dataclasses import replace

from cnd_cli.forecast.demand import day_type
from cnd_cli.operations.programme import ProposedAssumptions
from cnd_cli.programme import ThermalTable, Tracking
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, Section, Table, Tone
from cnd_cli.publish.documents.figures import figures
from cnd_cli.publish.documents.names import DATE
from cnd_cli.publish.documents.parts import (
    assumptions,
    thermal_follow_up,
    thermal_summary,
    thermal_tables,
)
from cnd_cli.translation.messages import Figure, joined, tr, trc


def assumptions_blocks(found: ProposedAssumptions) -> Blocks:
    proposal, path = found.proposal, found.written
    yield Heading(tr("Proposed assumptions for the week of {monday}", monday=proposal.monday))
    if proposal.sent:
        yield tr("As published on {day}.", day=proposal.sent.sent_on)
    types = (day_type(row.day) for row in proposal.days)
    yield assumptions.assumptions_table(proposal).with_column(1, tr("Type of day"), types)
    yield Section(tr("How they were derived"), (assumptions.origins(proposal),))
    if found.is_in_data:
        yield tr("Wrote {path}.", path=path)
    else:
        yield tr("Wrote {path}. Once it is approved, put it in DATA.", path=path)


def table_blocks(table: ThermalTable) -> Blocks:
    yield Heading(tr("Generación Térmica Total, {week}", week=thermal_summary.week_of(table)))
    if table.above_record:
        yield Paragraph(table.above_record, Tone.ALARM)
    if table.reached:
        yield thermal_summary.outcome(table)
    else:
        yield Paragraph(joined([tr("NOT REACHED."), thermal_summary.outcome(table)]), Tone.ALARM)
        if table.senda_met_on:
            yield tr("At this rate it is met on {day}.", day=table.senda_met_on)
        else:
            yield tr("At this rate it is met on no day of this senda.")
    yield thermal_summary.standing(table)
    if table.assumptions.approved:
        yield tr("Assumptions: {basis}.", basis=table.assumptions.basis)
    if not table.risk_period and table.in_force.state != "unanswered":
        yield thermal_summary.answer(table.in_force)
    yield replace(
        thermal_tables.limits_table(table), title=tr("Tabla 1 and its daily limits (GWh)")
    )
    yield from thermal_tables.adjustment_sections(table)
    yield from thermal_tables.plant_sections(table)
    yield thermal_tables.scenarios_table(table)
    yield _flows(table)
    yield _projection(table)


def _flows(table: ThermalTable) -> Table:
    """To the MWh, so that it can be redone on paper."""
    flows = thermal_tables.flows_table(table, places=3)
    volume = tr("volume = the day before's + inflows − losses − hydro")
    if any(row.overflow_gwh for row in table.balance):
        volume = tr("{volume} − overflow", volume=volume)
    hydro = tr("hydro = demand − other − thermal")
    return replace(flows, note=joined([flows.note, hydro, volume], "\n"))


def _projection(table: ThermalTable) -> Table:
    """In place of the documents' chart."""
    band = (trc("projection", "Level"), trc("projection", "Low"), trc("projection", "High"))
    return Table.of(
        tr("Projection, in % of {capacity} GWh", capacity=Figure(table.start.capacity_gwh)),
        (DATE, *band, trc("projection", "Senda")),
        (
            (row.day, *figures(row.volume_pct, row.low_pct, row.high_pct, row.path_pct, places=2))
            for row in table.projection
        ),
        joined([thermal_summary.usual_error(table), tr("Low and High show that band.")]),
    )


def tracking_blocks(tracking: Tracking) -> Blocks:
    table = tracking.table
    yield Heading(tr("Thermal generation, week of {monday}", monday=table.monday))
    yield tr(
        "Table of Friday {day}{how}. {status}",
        day=table.day,
        how=tr(", as published") if table.sent else "",
        status=tracking.in_force.status,
    )
    yield thermal_follow_up.tracking_sentence(tracking)
    if tracking.off_course is None:
        yield tr("Too little is measured yet to tell whether the week is on course.")
    else:
        tone = Tone.ALARM if tracking.off_course else Tone.PLAIN
        yield Paragraph(thermal_follow_up.course(tracking), tone)
    week, *others = thermal_follow_up.tracking_blocks(tracking)
    yield week
    # In place of the documents' chart.
    yield Table.of(
        tr("Reservoir, in GWh"),
        (DATE, tr("Projected"), trc("thermal follow up", "Real")),
        (
            (row.day, *figures(row.projected_volume_gwh, row.real_volume_gwh, places=1))
            for row in tracking.days
        ),
    )
    yield from others
    if tracking.proposal:
        ordered_gwh = {row.day: row.programmed_gwh for row in tracking.days}
        if all(row.thermal_gwh == ordered_gwh[row.day] for row in tracking.proposal.days):
            yield tr("These are the values in force: no adjustment would do better.")
        else:
            yield tr("If CREG asks for them, record an ajuste_tabla in decisiones.yaml.")
