"""The tables behind a check: each index with its terms, and the six cases."""

from collections.abc import Sequence

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.text import Text
from cnd_cli.publish.documents.model import Row, Table
from cnd_cli.publish.documents.parts.check_figures import (
    alert_persisted,
    hsin_value,
    level_places,
    x_value,
)
from cnd_cli.publish.documents.parts.check_summary import as_typed
from cnd_cli.publish.documents.parts.figures import (
    Figure,
    Value,
    joined,
    places_to_tell_apart,
    say,
    span,
)
from cnd_cli.publish.documents.parts.names import (
    DATE,
    ITEM,
    MARKS,
    NO,
    VALUE,
    YES,
    in_gwh,
    level_name,
    short_condition,
)
from cnd_cli.statute.check import Check
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.levels import Condition, PriceLevel, ReservoirLevel, system_condition
from cnd_cli.statute.margins import reservoir_margins
from cnd_cli.statute.price_index import PeakDay, PriceIndex
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex
from cnd_cli.statute.threshold import Threshold, XSource

CONDITION = Text("Condition", "Condición")
_X = Text("X (points)", "X (puntos)")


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
        Text("From the indices to the condition", "De los índices a la condición"),
        (Text("Case", "Caso"), Text("NE", "NE"), Text("PBP", "PBP"), CONDITION),
        tuple(rows),
        say(
            "◄ The case of this check. * Only if HSIN is under {limit}; otherwise it is normal.",
            "◄ Caso de esta verificación. * Solo si el HSIN es menor del {limit}; si no, normal.",
            limit=as_typed(Figure(check.hsin.threshold_pct, unit="%")),
        ),
        sheet=Text("Cases", "Casos"),
    )


def _margins(raw: RawLevel) -> Text | None:
    margins = [
        say(
            "{points} points ({energy}) from {level}",
            "a {points} puntos ({energy}) de ser {level}",
            level=Text(margin.level, margin.level.replace("alerta", "de alerta")),
            points=Figure(margin.points, max(3, level_places(raw))),
            energy=Figure(margin.energy_gwh, 1, "GWh"),
        )
        for margin in reservoir_margins(raw)
    ]
    listed = joined(margins, Text(" and ", " y "))
    note = say("The day's level is {m}.", "El nivel del día está {m}.", m=listed)
    return note if margins else None


def reservoir_table(ne: ReservoirIndex) -> Table:
    raw, places = ne.raw, max(3, level_places(ne.raw))
    volume, capacity = (Figure(row.value if row else None) for row in (raw.volume, raw.x.capacity))
    rows = [
        item(in_gwh("Useful volume", "Volumen útil"), volume),
        item(in_gwh("Useful capacity", "Capacidad útil"), capacity),
        item(Text("Real level (%)", "Nivel real (%)"), Figure(raw.volume_pct, places)),
        item(Text("Senda (%)", "Senda de referencia (%)"), Figure(raw.path_pct, places)),
        item(Text("Senda less X (%)", "Senda menos X (%)"), Figure(raw.floor_pct, places)),
        item(Text("Level on the day", "Nivel del día"), level_name(raw.level)),
    ]
    if ne.previous:
        label = say("Check of {day}", "Verificación del {day}", day=ne.previous.check_day)
        rows.append(item(label, level_name(ne.previous.level)))
    rows.append(item(Text("Index NE", "Índice NE"), level_name(ne.level), stressed=True))
    title = say("Index NE on {day}", "Índice NE al {day}", day=raw.day)
    return Table(title, (ITEM, VALUE), tuple(rows), _margins(raw), sheet=Text("NE", "NE"))


def _x_origin(x: Threshold) -> Text | None:
    if x.source is XSource.PUBLISHED:
        return Text(
            "Its terms are incomplete, so X is the published value.",
            "Sus términos están incompletos, por lo que X es el valor publicado.",
        )
    bounded = Text(
        "Its terms are incomplete. The range holds for any value of those that are missing.",
        "Sus términos están incompletos. El intervalo vale para cualquier valor de los que faltan.",
    )
    return bounded if x.is_narrowed else None


def threshold_table(x: Threshold) -> Table:
    known = x.available_gwh is not None
    lost_gwh = sum(day.maintenance_gwh for day in x.availability) if known else None
    whole_gwh = sum(d.energy_gwh + d.maintenance_gwh for d in x.availability) if known else None
    capacity_gwh = x.capacity.value if x.capacity else None
    rows = (
        item(in_gwh("Thermal CEN over the week", "CEN térmica en la semana"), Figure(whole_gwh)),
        item(in_gwh("Scheduled maintenance", "Mantenimientos programados"), Figure(lost_gwh)),
        item(in_gwh("Availability, DSM", "Disponibilidad, DSM"), Figure(x.available_gwh)),
        item(in_gwh("Senda's thermal, GT", "Térmica de la senda, GT"), Figure(x.senda_thermal_gwh)),
        item(in_gwh("Useful capacity, CEU", "Capacidad útil, CEU"), Figure(capacity_gwh)),
        item(_X, x_value(x), stressed=True),
    )
    note = say(
        "X = max(0, (DSM − GT) / CEU × 100), with DSM and GT of the week {week}.",
        "X = máx(0, (DSM − GT) / CEU × 100), con DSM y GT de la semana del {week}.",
        week=span(x.week_start, x.week_start + WEEK - DAY),
    )
    note = joined([note, _x_origin(x)])
    title = Text("X and its terms", "El valor X y sus términos")
    return Table(title, (ITEM, VALUE), rows, note, sheet=Text("X", "X"))


def _peak_row(day: PeakDay) -> Row:
    scarcity = day.scarcity.price_cop_kwh if day.scarcity else None
    places = places_to_tell_apart(day.pbp_cop_kwh, scarcity)
    below = None if day.below is None else YES if day.below else NO
    return Row((day.day, Figure(day.pbp_cop_kwh, places), Figure(scarcity, places), below))


def price_table(pbp: PriceIndex) -> Table:
    mean = Row((Text("Mean", "Promedio"), Figure(pbp.mean_cop_kwh, 2), "", ""), stressed=True)
    return Table(
        Text("Index PBP (COP/kWh)", "Índice PBP (COP/kWh)"),
        (DATE, Text("PBP", "PBP"), Text("Scarcity", "Escasez"), Text("Below", "Menor")),
        (*map(_peak_row, pbp.days), mean),
        say(
            "The index is bajo with {needed} or more days below the scarcity price.",
            "El índice es bajo con {needed} o más días por debajo del precio de escasez.",
            needed=str(pbp.days_for_low),
        ),
        sheet=Text("PBP", "PBP"),
    )


def _hsin_cell(hsin: Hydrology, least_places: int = 0) -> Value:
    value = hsin_value(hsin)
    return Figure(hsin.pct, max(least_places, value.places)) if isinstance(value, Figure) else value


def hydrology_table(hsin: Hydrology) -> Table:
    length_days = (hsin.last_day - hsin.first_day).days + 1
    inflows_gwh = hsin.inflows_gwh if len(hsin.inflows) == length_days else None
    mean_gwh = hsin.mean_gwh if len(hsin.means) == length_days else None
    rows = (
        item(Text("First day", "Primer día"), hsin.first_day),
        item(Text("Last day", "Último día"), hsin.last_day),
        item(in_gwh("Inflows", "Aportes"), Figure(inflows_gwh)),
        item(in_gwh("Historical mean", "Media histórica"), Figure(mean_gwh)),
        item(Text("Limit (%)", "Umbral (%)"), as_typed(Figure(hsin.threshold_pct))),
        item(Text("HSIN (%)", "HSIN (%)"), _hsin_cell(hsin, 3), True),
    )
    note = Text(
        "HSIN bears on the condition only when NE is in alerta.",
        "El HSIN solo incide en la condición cuando el NE está en nivel de alerta.",
    )
    title = Text("Hydrology of the SIN, HSIN", "Hidrología del SIN, HSIN")
    return Table(title, (ITEM, VALUE), rows, note, sheet=Text("HSIN", "HSIN"))


def _check_row(check: Check) -> Row:
    raw, places = check.ne.raw, level_places(check.ne.raw)
    condition: Condition | None = check.condition
    persisted = alert_persisted(check.ne)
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
    note = Text(
        "* Alerta on the day, which counts as inferior after two weekly checks.",
        "* Alerta en el día, que cuenta como inferior tras dos verificaciones semanales.",
    )
    headers = (
        DATE,
        CONDITION,
        Text("NE", "NE"),
        Text("Level (%)", "Nivel (%)"),
        Text("Senda (%)", "Senda (%)"),
        _X,
        Text("PBP", "PBP"),
        Text("HSIN (%)", "HSIN (%)"),
    )
    rows = tuple(map(_check_row, checks))
    return Table(
        title, headers, rows, note if persisted else None, sheet=Text("Checks", "Verificaciones")
    )
