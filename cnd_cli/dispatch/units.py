"""Availability is declared by unit and prices by resource: this joins the two."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.market import KnownUnit, Unit, UnitAvailability
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.names import fold
from cnd_cli.translation.text import quoted

# A value for each of the periods 1 to 24.
Hourly = tuple[Decimal, ...]

# What a unit's name adds to its resource's: CHIVOR3, RIO_U2, TERMOVALLE1GAS, SOLPANELES.
_UNIT_SUFFIX = re.compile(r"((u|g|unidad)?\d+)?(gas|vapor|paneles)?")
_COMBINED_CYCLE = "cc"


class DeclaredUnit(NamedTuple):
    name: str
    available_mw: Hourly
    # False where a table says that the unit is a resource by itself.
    in_doubt: bool = True


def declared_units(rows: Iterable[UnitAvailability]) -> list[DeclaredUnit]:
    """One day's rows as a unit each, by name."""
    by_unit: dict[str, dict[int | None, UnitAvailability]] = {}
    for row in rows:
        by_unit.setdefault(fold(row.unit), {})[row.period] = row
    return [_declared_unit(by_unit[key]) for key in sorted(by_unit)]


def _declared_unit(rows: dict[int | None, UnitAvailability]) -> DeclaredUnit:
    name = min(row.unit for row in rows.values())
    if whole_day := rows.get(None):
        for row in rows.values():
            if row.available_mw != whole_day.available_mw:
                raise InputError(
                    "{source}: {name} has {available} MW in period {period}, but "
                    "{whole_day_available} MW for the whole day[[ in {whole_day_source}]].[[ Give "
                    "one row for the day, or one for each period.]]",
                    source=row.source,
                    name=quoted(name),
                    available=row.available_mw,
                    period=row.period,
                    whole_day_available=whole_day.available_mw,
                    whole_day_source=whole_day.source,
                )
        return DeclaredUnit(name, (whole_day.available_mw,) * len(PERIODS))
    if missing := [str(period) for period in PERIODS if period not in rows]:
        first = next(iter(rows.values()))
        raise MissingDataError(
            "{source}: {name} has no availability on {day} for periods {missing}.[[ Add them, "
            "with 0 where it is out.]]",
            source=first.source,
            name=quoted(name),
            day=first.day,
            missing=", ".join(missing),
        )
    return DeclaredUnit(name, tuple(rows[period].available_mw for period in PERIODS))


def total_mw(units: Sequence[DeclaredUnit]) -> Hourly:
    columns = zip((ZERO,) * len(PERIODS), *(u.available_mw for u in units), strict=True)
    return tuple(map(total, columns))


def _stems(unit: str) -> Iterator[str]:
    """The unit's name, and what is left of it without a unit's suffix, longest first."""
    yield unit
    yield from (unit[:n] for n in range(len(unit) - 1, 0, -1) if _UNIT_SUFFIX.fullmatch(unit[n:]))


def resource_by_name(
    unit: str, resources: Collection[str], known: Mapping[str, Sequence[str]] | None = None
) -> str | None:
    """By the longest stem that is a resource's name, or is `known`. All names are folded."""
    for stem in _stems(unit):
        given = (known or {}).get(stem, ())
        for name in (stem, *given, stem + _COMBINED_CYCLE):
            if name in resources:
                return name
        if tuple(given[-1:]) == (unit,):
            return unit
    return None


class Owners:
    """Finds a unit's resource: by `unidades`, or else by its name and cnd's own table."""

    def __init__(
        self, resources: Collection[str], table: Iterable[Unit], known: Iterable[KnownUnit]
    ) -> None:
        self._resources = resources
        self._listed = {fold(row.unit): fold(row.resource) for row in table}
        self._known = {fold(row.unit): [fold(name) for name in row.resources] for row in known}

    def of(self, unit: str) -> str | None:
        """The folded name of its resource, which a table may give though it has no price."""
        key = fold(unit)
        listed = self._listed.get(key)
        if listed is None or (listed not in self._resources and key in self._resources):
            return resource_by_name(key, self._resources, self._known)
        return listed


def units_by_resource(
    units: Iterable[DeclaredUnit],
    resources: Collection[str],
    table: Iterable[Unit],
    known: Iterable[KnownUnit] = (),
) -> tuple[dict[str, list[DeclaredUnit]], list[DeclaredUnit]]:
    """The units of each priced resource, by folded name, and the units left with none."""
    owners = Owners(resources, table, known)
    priced: dict[str, list[DeclaredUnit]] = {resource: [] for resource in resources}
    unpriced = []
    for unit in units:
        resource = owners.of(unit.name)
        if resource in priced:
            priced[resource].append(unit)
        else:
            unpriced.append(unit._replace(in_doubt=resource != fold(unit.name)))
    return priced, unpriced
