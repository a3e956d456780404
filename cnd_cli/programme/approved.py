"""The assumptions that CREG's committee approved: supuestos.csv, or the proposal as sent."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import DAY, SUNDAY, WEEK, days, monday_after, weekday_of
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS, ApprovedDay
from cnd_cli.core.catalogue.weekly import DEMAND_GWH, INFLOWS_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.forecast.observed import ReservoirState, daily_values, real_generation
from cnd_cli.programme.assumptions import HEADERS, Assumptions, ColumnOrigin, rounded
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text, unique


def week_assumptions(
    data: Dataset,
    day: date,
    start: ReservoirState,
    propose: Callable[[], Assumptions],
    approved_proposal: Callable[[], Assumptions | None] = lambda: None,
) -> Assumptions:
    """For the week after `day`'s: a file in DATA, else the proposal that was approved, else a
    new proposal."""
    monday = monday_after(day)
    wanted = days(start.day + DAY, weekday_of(monday, SUNDAY))
    files = _files_for_week(data, wanted[0], monday)
    if not files and (proposal := approved_proposal()):
        return _as_proposed(data, day, start, proposal, propose)
    if not files:
        return _passed_over(monday, propose) if data.first_day(APPROVED_ASSUMPTIONS) else propose()
    picked = {d: _pick(data.on(APPROVED_ASSUMPTIONS, d), monday, files) for d in wanted}
    rows = [row for row in picked.values() if row]
    lacking = [ahead for ahead, row in picked.items() if row is None]
    if not lacking:
        return _approved(day, start, rows)
    gap = tr(
        "[[{files}: no|There are no approved]] assumptions for {days}. The table for the week of "
        "{monday} needs each day from {first}, after the last known volume, to {last}.",
        files=", ".join(sorted(files)),
        days=days_text(lacking, 14),
        monday=monday,
        first=wanted[0],
        last=wanted[-1],
    )
    if lacking[-1] >= monday or lacking[-1] > rows[0].day:
        raise MissingDataError(
            "{gap}[[ Add the rows, or take the file out to use the proposal.]]", gap=gap
        )
    try:
        proposal = propose()
    except MissingDataError as error:
        raise MissingDataError(
            "{gap} [[Add the rows: they|They]] cannot be proposed. {error}", gap=gap, error=error
        ) from None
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
            "[[{source} and {other} give|Two records give]] different assumptions for {day}.[[ "
            "Keep only the approved one.]]",
            source=chosen[0].source,
            other=chosen[1].source,
            day=chosen[0].day,
        )
    return chosen[0] if chosen else None


def _checked(row: ApprovedDay, monday: date) -> AssumedDay:
    if row.day < monday and row.thermal_gwh is None:
        raise MissingDataError(
            "{source}: [[Termica_GWh of {day} is empty|the assumptions lack the thermal "
            "generation of {day}]]. The table for the week of {monday} needs it on each day "
            "before that Monday.",
            source=row.source,
            day=row.day,
            monday=monday,
        )
    thermal_gwh = row.thermal_gwh if row.day < monday else None
    excess_gwh = row.other_gwh + (thermal_gwh or 0) - row.demand_gwh
    if excess_gwh > 0:
        named = (
            tr("[[Otras_GWh and Termica_GWh|the assumed other and thermal generation]] are")
            if thermal_gwh
            else tr("[[Otras_GWh|the assumed other generation]] is")
        )
        raise InputError(
            "{source}: on {day}, {named} {excess} GWh above [[Demanda_GWh|demand]], which would "
            "make hydro generation negative.[[ Check that row.]]",
            source=row.source,
            day=row.day,
            named=named,
            excess=Figure(excess_gwh),
        )
    return AssumedDay(
        row.day, row.inflows_gwh, row.demand_gwh, row.other_gwh, row.losses_gwh, thermal_gwh
    )


def _approved(day: date, start: ReservoirState, rows: Sequence[ApprovedDay]) -> Assumptions:
    monday = monday_after(day)
    names = tuple(sorted({row.source.file for row in rows}))
    read = tr(
        "[[Read from {names}.|As given in the approved assumptions.]]", names=", ".join(names)
    )
    ignored = [row.day for row in rows if row.day >= monday and row.thermal_gwh]
    return Assumptions(
        day,
        monday,
        tuple(_checked(row, monday) for row in rows),
        names,
        tuple(ColumnOrigin(header, read) for header in HEADERS[1:]),
        start.warnings + _thermal_ignored(ignored),
    )


def _measured(data: Dataset, row: AssumedDay) -> AssumedDay:
    """A past day after the last known volume takes whichever real values it has."""
    day, real = row.day, real_generation(data, row.day - WEEK, row.day)
    demand = real.total_gwh | daily_values(data, DEMAND_GWH, day, day)
    found = {
        "inflows_gwh": daily_values(data, INFLOWS_GWH, day, day),
        "demand_gwh": demand,
        "other_gwh": real.other_gwh,
        "thermal_gwh": real.thermal_gwh,
    }
    return replace(row, **{name: rounded(gwh[day]) for name, gwh in found.items() if day in gwh})  # type: ignore[arg-type]


def _as_proposed(
    data: Dataset,
    day: date,
    start: ReservoirState,
    proposal: Assumptions,
    propose: Callable[[], Assumptions],
) -> Assumptions:
    """The approved proposal, from the day after the last known volume."""
    rest = (row for row in proposal.days if row.day > start.day)
    how = tr("As proposed on {day}, and approved with no change.", day=proposal.day)
    unsent = tr(
        "The approval is of the assumptions proposed on {day}. [[No archive at hand holds them|No "
        "copy of them is at hand]], so they are computed again as of that day.",
        day=proposal.day,
    )
    approved = Assumptions(
        day,
        proposal.monday,
        tuple(_measured(data, row) if row.day < day else row for row in rest),
        (),
        tuple(ColumnOrigin(header, how) for header in HEADERS[1:]),
        start.warnings if proposal.sent else (unsent, *start.warnings),
        approved_as_proposed=True,
    )
    return approved if approved.days[0].day == start.day + DAY else _led_by(propose(), approved)


def _led_by(proposal: Assumptions, approved: Assumptions) -> Assumptions:
    """The proposal bridges the days between the last known volume and the file's first."""
    lead = tuple(row for row in proposal.days if row.day < approved.days[0].day)
    note = tr(
        "The assumptions of {listed} are proposed from the data, not approved: [[those of "
        "{files}|the approved ones]] start later.",
        listed=days_text(row.day for row in lead),
        files=", ".join(approved.files) or tr("the approved proposal"),
    )
    return replace(
        approved,
        days=lead + approved.days,
        origins=tuple(ColumnOrigin(header, note) for header in HEADERS[1:]),
        warnings=unique([note, *approved.warnings, *proposal.warnings]),
    )


def _thermal_ignored(on_days: Sequence[date]) -> tuple[Text, ...]:
    warning = tr(
        "[[Termica_GWh in supuestos|The assumed thermal generation]] is ignored on {listed}: the "
        "table decides those days.",
        listed=days_text(on_days),
    )
    return (warning,) if on_days else ()


def _passed_over(monday: date, propose: Callable[[], Assumptions]) -> Assumptions:
    """The proposal, saying that the folder's supuestos are for other weeks."""
    try:
        proposal = propose()
    except MissingDataError as error:
        raise MissingDataError(
            "The [[supuestos in the folder|approved assumptions at hand]] are not for the week of "
            "{monday}. {error}",
            monday=monday,
            error=error,
        ) from None
    warning = tr(
        "The [[supuestos in the folder|approved assumptions at hand]] are not for the week of "
        "{monday}: the table uses the proposed assumptions.",
        monday=monday,
    )
    return replace(proposal, warnings=(warning, *proposal.warnings))
