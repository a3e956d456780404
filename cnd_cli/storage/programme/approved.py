"""The assumptions that CREG's committee approved, from supuestos.csv."""

from collections.abc import Sequence
from datetime import date

from cnd_cli.core.calendar import DAY, SUNDAY, WEEK, days, monday_after, weekday_of
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS, ApprovedDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.text import Text, day_text, days_text, number
from cnd_cli.storage.programme.assumptions import HEADERS, Assumptions, Origin
from cnd_cli.storage.programme.balance import AssumedDay
from cnd_cli.storage.programme.observed import Reservoir


def _files_for_week(rows: Sequence[ApprovedDay], monday: date) -> set[str]:
    """The files that leave a day of the week to its table, or only lead up to its Monday."""
    older = {row.source.file for row in rows if row.day < monday - WEEK}
    reaching = {row.source.file for row in rows if row.day >= monday}
    leading = {r.source.file for r in rows if r.day < monday and r.thermal_gwh is not None}
    open_days = {r.source.file for r in rows if r.day >= monday and r.thermal_gwh is None}
    return open_days | (leading - (older - reaching))


def _pick(rows: Sequence[ApprovedDay], monday: date, files: set[str]) -> ApprovedDay | None:
    """One day's row, among those of neighbouring weeks' files."""
    own = [row for row in rows if row.source.file in files]
    chosen = [row for row in own if (row.thermal_gwh is None) == (row.day >= monday)] or own
    if len(chosen) > 1:
        raise InputError(
            f"{chosen[0].source} and {chosen[1].source} give different assumptions for "
            f"{chosen[0].day}. Keep only the approved one."
        )
    return chosen[0] if chosen else None


def _checked(row: ApprovedDay, monday: date) -> AssumedDay:
    if row.day < monday and row.thermal_gwh is None:
        raise MissingDataError(
            f"{row.source}: Termica_GWh of {row.day} is empty. The table for the week of {monday} "
            "needs it on each day before that Monday."
        )
    thermal_gwh = row.thermal_gwh if row.day < monday else None
    excess_gwh = row.other_gwh + (thermal_gwh or 0) - row.demand_gwh
    if excess_gwh > 0:
        named = "Otras_GWh and Termica_GWh are" if thermal_gwh else "Otras_GWh is"
        raise InputError(
            f"{row.source}: on {row.day}, {named} {number(excess_gwh)} GWh above Demanda_GWh, "
            "which would make hydro generation negative. Check that row."
        )
    return AssumedDay(
        row.day, row.inflows_gwh, row.demand_gwh, row.other_gwh, row.losses_gwh, thermal_gwh
    )


def approved_assumptions(data: Dataset, day: date, start: Reservoir) -> Assumptions | None:
    """Those for the week after `day`'s, or None where no row is meant for that week."""
    monday = monday_after(day)
    wanted = days(start.day + DAY, weekday_of(monday, SUNDAY))
    rows = data.between(APPROVED_ASSUMPTIONS, monday - 2 * WEEK, wanted[-1])
    files = _files_for_week(rows, monday)
    if not files:
        return None
    picked = [_pick(data.on(APPROVED_ASSUMPTIONS, ahead), monday, files) for ahead in wanted]
    if lacking := [ahead for ahead, row in zip(wanted, picked, strict=True) if row is None]:
        raise MissingDataError(
            f"{', '.join(sorted(files))}: no assumptions for {days_text(lacking, 14).en}. The "
            f"table for the week of {monday} needs each day from {wanted[0]}, after the last known "
            f"volume, to {wanted[-1]}. Add the rows, or take the file out to use the proposal."
        )
    used = [row for row in picked if row]
    names = tuple(sorted({row.source.file for row in used}))
    read = Text(f"Read from {', '.join(names)}.", f"Leído de {', '.join(names)}.")
    return Assumptions(
        day,
        monday,
        tuple(_checked(row, monday) for row in used),
        names,
        tuple(Origin(header, read) for header in HEADERS[1:]),
        start.warnings
        + _thermal_ignored([r.day for r in used if r.day >= monday and r.thermal_gwh]),
    )


def _thermal_ignored(on_days: Sequence[date]) -> tuple[Text, ...]:
    listed = days_text(on_days)
    warning = Text(
        f"Termica_GWh in supuestos is ignored on {listed.en}: the table decides those days.",
        f"Se ignora Termica_GWh de supuestos en {listed.es}: la tabla decide esos días.",
    )
    return (warning,) if on_days else ()


def passed_over_warning(data: Dataset, monday: date) -> tuple[Text, ...]:
    """Says that the folder's supuestos are for other weeks, where it has any."""
    if data.first_day(APPROVED_ASSUMPTIONS) is None:
        return ()
    return (
        Text(
            f"The supuestos in the folder are not for the week of {monday}: the table uses the "
            "proposed assumptions.",
            f"Los supuestos de la carpeta no son de la semana del {day_text(monday)}: la tabla usa "
            "los supuestos propuestos.",
        ),
    )
