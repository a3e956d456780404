"""The tables behind a check: each index with its terms, and the six cases."""

from collections.abc import Sequence

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.publish.blocks import Row, Table, Value
from cnd_cli.publish.documents.figures import places_to_tell_apart, span
from cnd_cli.publish.documents.names import (
    DATE,
    ITEM,
    MARKS,
    NO,
    VALUE,
    YES,
    level_name,
    short_condition,
)
from cnd_cli.publish.documents.parts.check_figures import (
    alert_persisted,
    hsin_value,
    level_places,
    x_value,
)
from cnd_cli.publish.documents.parts.check_summary import as_typed
from cnd_cli.statute.check import Check
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.levels import PriceLevel, ReservoirLevel, system_condition
from cnd_cli.statute.margins import reservoir_margins
from cnd_cli.statute.price_index import PeakDay, PriceIndex
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex
from cnd_cli.statute.threshold import Threshold, XSource
from cnd_cli.translation.messages import Figure, joined, tr, trc
from cnd_cli.translation.text import Text

CONDITION = tr("Condition")
_X = tr("X (points)")


def item(label: Text, value: Value, stressed: bool = False) -> Row:
    return Row((label, value), stressed)


def cases_table(check: Check) -> Table:
    """Article 3's table, with the check's own case marked."""
    pairs = [(ne, pbp) for ne in ReservoirLevel for pbp in PriceLevel]
    rows = []
    for case, (ne, pbp) in enumerate(pairs, 1):
        applies = ne is check.ne.level and pbp in check.pbp.possible and not check.regime.rationing
        state = short_condition(system_condition(ne, pbp, hsin_is_low=True))
        if ne is ReservoirLevel.ALERTA:
            state = joined([state, "*"], "")
        cells = (f"{case} ◄" if applies else str(case), level_name(ne), level_name(pbp), state)
        rows.append(Row(cells, applies))
    return Table(
        tr("From the indices to the condition"),
        (tr("Case"), tr("NE"), tr("PBP"), CONDITION),
        tuple(rows),
        tr(
            "◄ The case of this check. * Only if HSIN is under {limit}; otherwise it is normal.",
            limit=as_typed(Figure(check.hsin.threshold_pct, unit="%")),
        ),
        sheet=tr("Cases"),
    )


def _margins(raw: RawLevel) -> Text | None:
    margins = [
        tr(
            "{points} points ({energy}) from {level}",
            level=trc("margin to", "alerta")
            if margin.level is ReservoirLevel.ALERTA
            else margin.level,
            points=Figure(margin.points, max(3, level_places(raw))),
            energy=Figure(margin.energy_gwh, 1, "GWh"),
        )
        for margin in reservoir_margins(raw)
    ]
    note = tr("The day's level is {m}.", m=joined(margins, tr(" and ")))
    return note if margins else None


def reservoir_table(ne: ReservoirIndex) -> Table:
    raw, places = ne.raw, max(3, level_places(ne.raw))
    volume, capacity = (Figure(row.value if row else None) for row in (raw.volume, raw.x.capacity))
    rows = [
        item(tr("Useful volume (GWh)"), volume),
        item(tr("Useful capacity (GWh)"), capacity),
        item(tr("Real level (%)"), Figure(raw.volume_pct, places)),
        item(trc("in full", "Senda (%)"), Figure(raw.path_pct, places)),
        item(tr("Senda less X (%)"), Figure(raw.floor_pct, places)),
        item(tr("Level on the day"), level_name(raw.level)),
    ]
    if ne.previous:
        label = tr("Check of {day}", day=ne.previous.check_day)
        rows.append(item(label, level_name(ne.previous.level)))
    rows.append(item(tr("Index NE"), level_name(ne.level), stressed=True))
    title = tr("Index NE on {day}", day=raw.day)
    return Table(title, (ITEM, VALUE), tuple(rows), _margins(raw), sheet=tr("NE"))


def _x_origin(x: Threshold) -> Text | None:
    if x.source is XSource.PUBLISHED:
        return tr("Its terms are incomplete, so X is the published value.")
    bounded = tr(
        "Its terms are incomplete. The range holds for any value of those that are missing."
    )
    return bounded if x.is_narrowed else None


def threshold_table(x: Threshold) -> Table:
    known = x.available_gwh is not None
    lost_gwh = sum(day.maintenance_gwh for day in x.availability) if known else None
    whole_gwh = sum(d.energy_gwh + d.maintenance_gwh for d in x.availability) if known else None
    capacity_gwh = x.capacity.value if x.capacity else None
    rows = (
        item(tr("Thermal CEN over the week (GWh)"), Figure(whole_gwh)),
        item(tr("Scheduled maintenance (GWh)"), Figure(lost_gwh)),
        item(tr("Availability, DSM (GWh)"), Figure(x.available_gwh)),
        item(tr("Senda's thermal, GT (GWh)"), Figure(x.senda_thermal_gwh)),
        item(tr("Useful capacity, CEU (GWh)"), Figure(capacity_gwh)),
        item(_X, x_value(x), stressed=True),
    )
    note = tr(
        "X = max(0, (DSM − GT) / CEU × 100), with DSM and GT of the week {week}.",
        week=span(x.week_start, x.week_start + WEEK - DAY),
    )
    note = joined([note, _x_origin(x)])
    title = tr("X and its terms")
    return Table(title, (ITEM, VALUE), rows, note, sheet=tr("X"))


def _peak_row(day: PeakDay) -> Row:
    scarcity = day.scarcity.price_cop_kwh if day.scarcity else None
    places = places_to_tell_apart(day.pbp_cop_kwh, scarcity)
    below = None if day.below is None else YES if day.below else NO
    return Row((day.day, Figure(day.pbp_cop_kwh, places), Figure(scarcity, places), below))


def price_table(pbp: PriceIndex) -> Table:
    mean = Row((tr("Mean"), Figure(pbp.mean_cop_kwh, 2), "", ""), stressed=True)
    return Table(
        tr("Index PBP (COP/kWh)"),
        (DATE, tr("PBP"), tr("Scarcity"), tr("Below")),
        (*map(_peak_row, pbp.days), mean),
        tr(
            "The index is bajo with {needed} or more days below the scarcity price.",
            needed=pbp.days_for_low,
        ),
        sheet=tr("PBP"),
    )


def _hsin_cell(hsin: Hydrology, least_places: int = 0) -> Value:
    value = hsin_value(hsin)
    return Figure(hsin.pct, max(least_places, value.places)) if isinstance(value, Figure) else value


def hydrology_table(hsin: Hydrology) -> Table:
    length_days = (hsin.last_day - hsin.first_day).days + 1
    inflows_gwh = hsin.inflows_gwh if len(hsin.inflows) == length_days else None
    mean_gwh = hsin.mean_gwh if len(hsin.means) == length_days else None
    rows = (
        item(tr("First day"), hsin.first_day),
        item(tr("Last day"), hsin.last_day),
        item(tr("Inflows (GWh)"), Figure(inflows_gwh)),
        item(tr("Historical mean (GWh)"), Figure(mean_gwh)),
        item(tr("Limit (%)"), as_typed(Figure(hsin.threshold_pct))),
        item(tr("HSIN (%)"), _hsin_cell(hsin, 3), True),
    )
    note = tr("HSIN bears on the condition only when NE is in alerta.")
    title = tr("Hydrology of the SIN, HSIN")
    return Table(title, (ITEM, VALUE), rows, note, sheet=tr("HSIN"))


def _check_row(check: Check) -> Row:
    raw, places = check.ne.raw, level_places(check.ne.raw)
    condition, persisted = check.condition, alert_persisted(check.ne)
    return Row(
        (
            check.day,
            joined([MARKS[condition], short_condition(condition)], "\u00a0"),
            joined([level_name(check.ne.level), "*" * persisted], "") if check.ne.level else None,
            Figure(raw.volume_pct, places),
            Figure(raw.path_pct, places),
            x_value(raw.x, places),
            level_name(check.pbp.level) if check.pbp.level else None,
            _hsin_cell(check.hsin),
        )
    )


def checks_table(title: Text, checks: Sequence[Check]) -> Table:
    persisted = any(alert_persisted(check.ne) for check in checks)
    note = tr("* Alerta on the day, which counts as inferior after two weekly checks.")
    headers = (
        DATE,
        CONDITION,
        tr("NE"),
        tr("Level (%)"),
        tr("Senda (%)"),
        _X,
        tr("PBP"),
        tr("HSIN (%)"),
    )
    rows = tuple(map(_check_row, checks))
    return Table(title, headers, rows, note if persisted else None, sheet=tr("Checks"))
