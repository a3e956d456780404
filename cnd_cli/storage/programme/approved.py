"""The assumptions that CREG's committee approved, from supuestos.csv."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import DAY, SUNDAY, WEEK, days, monday_after, weekday_of
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS, ApprovedDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.text import Text, day_text, days_text, number, unique
from cnd_cli.storage.programme.assumptions import HEADERS, Assumptions, Origin
from cnd_cli.storage.programme.balance import AssumedDay
from cnd_cli.storage.programme.observed import Reservoir


def week_assumptions(
    data: Dataset, day: date, start: Reservoir, propose: Callable[[], Assumptions]
) -> Assumptions:
    """For the week after `day`'s: the approved ones where DATA has them, else the proposal."""
    monday = monday_after(day)
    wanted = days(start.day + DAY, weekday_of(monday, SUNDAY))
    files = _files_for_week(data, wanted[0], monday)
    if not files:
        return _passed_over(monday, propose) if data.first_day(APPROVED_ASSUMPTIONS) else propose()
    picked = {d: _pick(data.on(APPROVED_ASSUMPTIONS, d), monday, files) for d in wanted}
    rows = [row for row in picked.values() if row]
    lacking = [ahead for ahead, row in picked.items() if row is None]
    if not lacking:
        return _approved(day, start, rows)
    gap = (
        f"{', '.join(sorted(files))}: no assumptions for {days_text(lacking, 14).en}. The table "
        f"for the week of {monday} needs each day from {wanted[0]}, after the last known volume, "
        f"to {wanted[-1]}. Add the rows"
    )
    if lacking[-1] >= monday or lacking[-1] > rows[0].day:
        raise MissingDataError(f"{gap}, or take the file out to use the proposal.")
    try:
        proposal = propose()
    except MissingDataError as error:
        raise MissingDataError(f"{gap}: they cannot be proposed. {error}") from None
    return _led_by(proposal, _approved(day, start, rows))


def _files_for_week(data: Dataset, first: date, monday: date) -> set[str]:
    """A file is for a week that it ends in or leaves to the table, or that it only leads up to.

    Failing any such, a long one serves that runs through `first` and past the week.
    """
    sunday = weekday_of(monday, SUNDAY)
    by_file: dict[str, list[ApprovedDay]] = {}
    for row in data.between(APPROVED_ASSUMPTIONS, min(first, monday - WEEK), sunday + DAY):
        by_file.setdefault(row.source.file, []).append(row)

    def is_own(rows: Sequence[ApprovedDay]) -> bool:
        if rows[-1].day < monday:
            return rows[0].day > monday - WEEK and rows[-1].thermal_gwh is not None
        left_open = (row.thermal_gwh is None for row in rows if monday <= row.day <= sunday)
        return rows[-1].day <= sunday or any(left_open)

    own = {file for file, rows in by_file.items() if is_own(rows)}
    return own or {
        f for f, rows in by_file.items() if rows[0].day <= first and rows[-1].day > sunday
    }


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


def _approved(day: date, start: Reservoir, rows: Sequence[ApprovedDay]) -> Assumptions:
    monday = monday_after(day)
    names = tuple(sorted({row.source.file for row in rows}))
    read = Text(f"Read from {', '.join(names)}.", f"Leído de {', '.join(names)}.")
    ignored = [row.day for row in rows if row.day >= monday and row.thermal_gwh]
    return Assumptions(
        day,
        monday,
        tuple(_checked(row, monday) for row in rows),
        names,
        tuple(Origin(header, read) for header in HEADERS[1:]),
        start.warnings + _thermal_ignored(ignored),
    )


def _led_by(proposal: Assumptions, approved: Assumptions) -> Assumptions:
    """The proposal bridges the days between the last known volume and the file's first."""
    lead = tuple(row for row in proposal.days if row.day < approved.days[0].day)
    files, listed = ", ".join(approved.files), days_text(row.day for row in lead)
    note = Text(
        f"The assumptions of {listed.en} are proposed from the data, not approved: those of "
        f"{files} start later.",
        f"Los supuestos de {listed.es} se proponen a partir de los datos y no están aprobados: "
        f"los de {files} empiezan después.",
    )
    return replace(
        approved,
        days=lead + approved.days,
        origins=tuple(Origin(header, note) for header in HEADERS[1:]),
        warnings=unique([note, *approved.warnings, *proposal.warnings]),
    )


def _thermal_ignored(on_days: Sequence[date]) -> tuple[Text, ...]:
    listed = days_text(on_days)
    warning = Text(
        f"Termica_GWh in supuestos is ignored on {listed.en}: the table decides those days.",
        f"Se ignora Termica_GWh de supuestos en {listed.es}: la tabla decide esos días.",
    )
    return (warning,) if on_days else ()


def _passed_over(monday: date, propose: Callable[[], Assumptions]) -> Assumptions:
    """The proposal, saying that the folder's supuestos are for other weeks."""
    other_weeks = f"The supuestos in the folder are not for the week of {monday}"
    try:
        proposal = propose()
    except MissingDataError as error:
        raise MissingDataError(f"{other_weeks}. {error}") from None
    warning = Text(
        f"{other_weeks}: the table uses the proposed assumptions.",
        f"Los supuestos de la carpeta no son de la semana del {day_text(monday)}: la tabla usa "
        "los supuestos propuestos.",
    )
    return replace(proposal, warnings=(warning, *proposal.warnings))
