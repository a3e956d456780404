"""The study's plants. Each cell is from plantas_estudio, else your own table, else XM's files."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from cnd_cli.core.catalogue.market import ChainPlant
from cnd_cli.core.catalogue.study import PLANT_DETAILS, PlantDetails
from cnd_cli.core.catalogue.weekly import THERMAL_PLANTS, ThermalPlant
from cnd_cli.core.catalogue.xm import UNAVAILABILITY, VARIABLE_COSTS
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import fold, name_key
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.study import cascades
from cnd_cli.extracts.xm.names import known_names, listed_names, weighed
from cnd_cli.extracts.xm.plants import traits
from cnd_cli.extracts.xm.plants.layouts import capacity_tables
from cnd_cli.extracts.xm.plants.resource_list import CODE, Register, ResourceList
from cnd_cli.translation.text import quoted

_THERMAL_ONLY = ("fuel", "heat_rate_mbtu_mwh", "other_cop_kwh", "min_mw")


class StudyPlants:
    """XM's files are read only for a cell that is still empty."""

    def __init__(self, context: Context, day: date) -> None:
        self._context, self._day = context, day

    def thermal(
        self, rows: Sequence[ThermalPlant], hydro: Sequence[ChainPlant]
    ) -> list[ThermalPlant]:
        listed = [*rows, *self._new_plants(rows, hydro)]
        plants = (self._as_typed(row, "cen_mw", "icp_pct", *_THERMAL_ONLY) for row in listed)
        left_out = {key for key, typed in self._typed.items() if typed.cen_mw == 0}
        completed = [
            plant._replace(
                icp_pct=self._icp_pct(plant.resource) if plant.icp_pct is None else plant.icp_pct,
                other_cop_kwh=self._other_cop_kwh(plant),
            )
            for plant in plants
            if not (left_out and self._key(plant.resource) in left_out)
        ]
        current = (plant for plant in completed if (plant.last_day or date.max) >= self._day)
        uncosted = {p.resource for p in current if None in (p.fuel, p.heat_rate_mbtu_mwh)}
        if uncosted and not self._context.direct(THERMAL_PLANTS):
            self._context.doubt(
                "The study has no fuel or no heat rate for {names}. Type them in "
                "plantas_estudio, which `cnd init DATA --only study` writes.",
                names=listed_names(uncosted),
            )
        return completed

    def hydro(self, rows: Sequence[ChainPlant]) -> list[ChainPlant]:
        """`rows` are those of your own cadenas. With none, XM's files give the cascades."""
        rows = rows or self._cascades()
        # A resource's capacity says nothing of each of its plants'.
        plants_of = Counter(name_key(row.resource) for row in rows)
        plants = []
        for row in rows:
            is_alone = plants_of[name_key(row.resource)] == 1
            row = self._as_typed(row, "icp_pct", *["cen_mw"] * is_alone)
            if row.cen_mw is None and is_alone and (xm := self._hydro.get(self._key(row.resource))):
                row = row._replace(cen_mw=xm.cen_mw)
            if row.icp_pct is None:
                row = row._replace(icp_pct=self._icp_pct(row.plant, row.resource))
            plants.append(row)
        return plants

    def _cascades(self) -> list[ChainPlant]:
        if not cascades.has_factors(self._context):
            return []
        rows = cascades.cascades(self._context, {*self._hydro, *self._typed})
        placed = {self._key(row.resource) for row in rows}
        mw = {p.resource: float(p.cen_mw) for key, p in self._hydro.items() if key not in placed}
        if mw:
            total_mw = float(sum(plant.cen_mw for plant in self._hydro.values()))
            self._context.doubt(
                "The study leaves out the hydro plants that are in no cascade known to cnd: "
                "{weights}. Count them in Otras_GWh_dia, or supply cadenas.",
                weights=weighed(mw, "MW", total_mw),
            )
        return rows

    def _new_plants(
        self, thermal: Sequence[ThermalPlant], hydro: Sequence[ChainPlant]
    ) -> Iterator[ThermalPlant]:
        if not self._typed:
            return
        known = {self._key(p.resource) for p in thermal} | {self._key(p.resource) for p in hydro}
        for key, typed in self._typed.items():
            if key in known:
                continue
            if typed.cen_mw and typed.fuel:
                self._context.doubt(
                    "{source}: {name} is in no other file, and joins the study as a new "
                    "thermal plant.",
                    source=typed.source,
                    name=quoted(typed.resource),
                )
                yield ThermalPlant(typed.resource, typed.cen_mw, None, None, source=typed.source)
            else:
                self._context.doubt(
                    "{source}: {name} is no plant of the study, so its row is not used. Correct "
                    "the name, or give a new thermal plant its CEN_MW and Combustible.",
                    source=typed.source,
                    name=quoted(typed.resource),
                )

    def _as_typed(self, row: Any, *fields: str) -> Any:
        typed = self._typed.get(self._key(row.resource)) if self._typed else None
        cells = {field: getattr(typed, field, None) for field in fields}
        return row._replace(**{field: cell for field, cell in cells.items() if cell is not None})

    def _icp_pct(self, *names: str) -> Decimal | None:
        if not self._icp:
            return None
        return next((self._icp[key] for key in map(self._key, names) if key in self._icp), None)

    def _other_cop_kwh(self, plant: ThermalPlant) -> Decimal | None:
        if plant.other_cop_kwh is not None or plant.fuel is None:
            return plant.other_cop_kwh
        costs = {row.fuel: row.cost_cop_kwh for row in self._context.data.rows(VARIABLE_COSTS)}
        # By the first word, so that GAS CASANARE is gas and GASOLINA is not.
        word = fold(re.split(r"[\s_-]", plant.fuel)[0])
        return costs.get("gas" if word in ("gnl", "gni") else word, costs.get(""))

    def _key(self, name: str) -> str:
        """The same for a plant's name, its SIC code, its former name and that in XM's study."""
        key = name_key(name)
        key = self._codes.get(key, key)
        return self._other_names.get(key, key)

    @cached_property
    def _other_names(self) -> dict[str, str]:
        known = known_names("plants")
        names = known["renamed"] | known.get("in_senda_workbook", {})
        return {fold(other): fold(name) for other, name in names.items()}

    @cached_property
    def _codes(self) -> dict[str, str]:
        lists = (p for p in self._context.pieces(ResourceList) if p.found.header.has(CODE.names))
        rows = [row for piece in lists for row in piece.resources]
        names = {name_key(row.name) for row in rows}
        return {fold(r.code): name_key(r.name) for r in rows if fold(r.code) not in names}

    @cached_property
    def _typed(self) -> dict[str, PlantDetails]:
        typed: dict[str, PlantDetails] = {}
        for row in self._context.data.rows(PLANT_DETAILS):
            first = typed.setdefault(self._key(row.resource), row)
            if first is not row:
                raise InputError(
                    "{source}: {name} is the same plant as {other} in {other_source}. Keep "
                    "one row.",
                    source=row.source,
                    name=quoted(row.resource),
                    other=quoted(first.resource),
                    other_source=first.source,
                )
        return typed

    @cached_property
    def _icp(self) -> dict[str, Decimal]:
        """XM's study splits some resources into their plants, which are weighed by capacity."""
        rows = sorted(self._context.data.rows(UNAVAILABILITY), key=lambda row: row.source.rank)
        icp = {self._key(row.resource): row.icp_pct for row in rows}
        for resource, plants in known_names("plants").get("plants_mw", {}).items() if icp else ():
            mw = {fold(name): Decimal(size) for name, size in plants.items()}
            if mw.keys() <= icp.keys():
                mean = sum(icp[name] * mw[name] for name in mw) / sum(mw.values(), Decimal(0))
                icp.setdefault(fold(resource), round(mean, 4))
        return icp

    @cached_property
    def _hydro(self) -> dict[str, ThermalPlant]:
        """The centrally dispatched hydro resources of the day, with XM's capacities."""
        context, day = self._context, self._day
        tables = capacity_tables(context)
        if not tables and not context.pieces(ResourceList):
            return {}
        from cnd_cli.extracts.xm.plants.capacity import capacities

        spans = capacities(context, tables, Register(context), _is_central_hydro)
        current = (p for p in spans if (p.first_day or day) <= day <= (p.last_day or day))
        return {self._key(plant.resource): plant for plant in current}


def _is_central_hydro(bits: int) -> bool:
    return traits.is_hydro(bits) and not bits & traits.MINOR
