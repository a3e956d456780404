"""The thermal follow-up, as sentences, tables and charts."""

from collections.abc import Iterable
from decimal import Decimal

from cnd_cli.programme import Tracking
from cnd_cli.programme.plan import Plan
from cnd_cli.programme.tracking_result import TrackedDay
from cnd_cli.publish.blocks import Block, Chart, ChartMark, ChartSeries, Row, Table, Value
from cnd_cli.publish.documents.figures import figures, gwh, span
from cnd_cli.publish.documents.names import DATE, GWH_A_DAY
from cnd_cli.publish.documents.parts.check_charts import if_drawable
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text

_PROGRAMMED, _REAL = tr("Programmed"), tr("Real")


def tracking_sentence(tracking: Tracking) -> Text:
    running_gwh = tracking.running_gwh
    week = span(tracking.days[0].day, tracking.days[-1].day)
    if running_gwh is None:
        return tr("No day of the thermal programme of {week} has been measured yet.", week=week)
    measured = [row.day for row in tracking.days if row.real_gwh is not None]
    when = tr("From {d}", d=span(measured[0], measured[-1]))
    if len(measured) == 1:
        when = tr("On {d}", d=measured[0])
    if not running_gwh:
        return tr("{when}, real thermal generation equalled the programme.", when=when)
    gap = gwh(abs(running_gwh))
    if running_gwh > 0:
        return tr(
            "{when}, real thermal generation was {gap} above the programme.", when=when, gap=gap
        )
    return tr("{when}, real thermal generation was {gap} below the programme.", when=when, gap=gap)


def course(tracking: Tracking) -> Text:
    verdict = {
        True: tr("The week is off course."),
        False: tr("The week is on course."),
        None: None,
    }[tracking.off_course]
    return joined([verdict, *tracking.reasons])


def _thermal_chart(tracking: Tracking) -> Chart:
    days = tracking.days
    return Chart(
        tr("Thermal, programmed and real"),
        GWH_A_DAY,
        tuple(row.day for row in days),
        (
            ChartSeries(_REAL, ChartMark.BARS, tuple(row.real_gwh for row in days)),
            ChartSeries(_PROGRAMMED, ChartMark.LIMIT, tuple(row.programmed_gwh for row in days)),
        ),
        tr("Thermal chart"),
        tr("The programme is a minimum: to generate more is not to be off course."),
    )


@if_drawable
def _volume_chart(tracking: Tracking) -> Chart:
    days, start = tracking.days, tracking.table.start

    def levels(volumes_gwh: Iterable[Decimal | None]) -> tuple[Decimal | None, ...]:
        return tuple(None if volume is None else start.pct(volume) for volume in volumes_gwh)

    projected = levels(row.projected_volume_gwh for row in days)
    return Chart(
        tr("Reservoir against its projection"),
        tr("% of the capacity of {day}", day=start.day),
        tuple(row.day for row in days),
        (
            ChartSeries(_REAL, ChartMark.DOTS, levels(row.real_volume_gwh for row in days)),
            ChartSeries(tr("Projection"), ChartMark.REFERENCE, projected),
        ),
        tr("Reservoir chart"),
        tr(
            "The projection is the balance of {day}, under the values in force.",
            day=tracking.table.day,
        ),
        from_zero=False,
    )


def tracking_charts(tracking: Tracking) -> tuple[Block, ...]:
    return _thermal_chart(tracking), _volume_chart(tracking)


def _tracking_table(tracking: Tracking) -> Table:
    rows = []
    for row in tracking.days:
        measured: Iterable[Value] = figures(
            row.real_gwh, row.difference_gwh, row.running_gwh, row.volume_gap_gwh
        )
        if row.day >= tracking.day:
            measured = ("",) * 4
        rows.append(Row((row.day, *figures(row.original_gwh, row.programmed_gwh), *measured)))
    week = span(tracking.days[0].day, tracking.days[-1].day)
    return Table(
        tr("Week {week} (GWh)", week=week),
        (
            DATE,
            tr("Tabla 1"),
            _PROGRAMMED,
            _REAL,
            tr("Difference"),
            tr("Running"),
            tr("Reservoir gap"),
        ),
        tuple(rows),
        tr("Differences are real less programmed; the reservoir's is real less projected."),
        sheet=tr("Follow-up"),
    )


def _predispatch_table(tracking: Tracking) -> list[Table]:
    days = [row for row in tracking.days if row.predispatch or row.xm_predispatch_gwh is not None]
    xm = any(row.xm_predispatch_gwh is not None for row in days)

    def cells(row: TrackedDay) -> Row:
        measured: Iterable[Value] = figures(row.real_gwh, row.predispatch_difference_gwh)
        if row.day >= tracking.day:
            measured = ("", "")
        theirs = [Figure(row.xm_predispatch_gwh)] * xm
        return Row((row.day, Figure(row.predispatch_gwh), *measured, *theirs))

    note = tr("Thermal in the ideal pre-dispatch with storage. The difference is real less that.")
    table = Table(
        tr("Against the ideal pre-dispatch (GWh)"),
        (DATE, tr("Pre-dispatch"), _REAL, tr("Difference"), *[tr("XM's (untried)")] * xm),
        tuple(map(cells, days)),
        note,
        sheet=tr("Pre-dispatch"),
    )
    return [table] if days else []


def _proposal_table(plan: Plan, tracking: Tracking) -> Table:
    in_force = {row.day: row.programmed_gwh for row in tracking.days}
    note = tr("These values would reach the senda.")
    if not plan.reached:
        note = tr(
            "Even at the maximum, the week would end {short} short of the senda.",
            short=gwh(plan.shortfall_gwh),
        )
    return Table(
        tr("Values proposed for the remaining days (GWh)"),
        (DATE, _PROGRAMMED, tr("Proposed"), tr("Maximum")),
        tuple(
            Row((row.day, *figures(in_force[row.day], row.thermal_gwh, row.bound_gwh)))
            for row in plan.days
        ),
        joined([note, tr("The values apply only if adopted.")]),
        sheet=tr("Proposal"),
    )


def tracking_blocks(tracking: Tracking) -> tuple[Block, ...]:
    proposal = [_proposal_table(tracking.proposal, tracking)] if tracking.proposal else []
    return (_tracking_table(tracking), *_predispatch_table(tracking), *proposal)
