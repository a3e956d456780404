"""How near a check came to another result."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.rules import Rules, Value, value_text
from cnd_cli.statute.check import Check
from cnd_cli.statute.finding import Findings
from cnd_cli.statute.levels import Condition, PriceLevel, ReservoirLevel, settled
from cnd_cli.statute.price_index import PriceIndex
from cnd_cli.statute.reservoir_index import RawLevel

_STATUTE_PARAMETERS = ("pbp.", "ne.", "hsin.")


@dataclass(frozen=True)
class Margin:
    """The distance from the reservoir to the edge of a neighbouring raw level."""

    level: ReservoirLevel
    is_below: bool
    points: Decimal
    energy_gwh: Decimal


@dataclass(frozen=True)
class OtherReading:
    parameter: str
    setting: str
    # None where the data would not settle it.
    condition: Condition | None


def reservoir_margins(raw: RawLevel) -> list[Margin]:
    real, capacity = raw.volume_pct, raw.x.capacity
    if real is None or capacity is None or raw.path_pct is None:
        return []
    top = raw.path_pct
    if raw.always_superior_pct is not None:
        top = min(top, raw.always_superior_pct)
    floor = raw.floor_pct
    # Where a level always counts as superior, that may leave no room for alerta.
    no_alerta = floor is not None and floor > top
    edges: list[tuple[ReservoirLevel, bool, Decimal | None]]
    if raw.level is ReservoirLevel.SUPERIOR:
        edges = [(ReservoirLevel.INFERIOR if no_alerta else ReservoirLevel.ALERTA, True, top)]
    elif raw.level is ReservoirLevel.INFERIOR and not no_alerta:
        edges = [(ReservoirLevel.ALERTA, False, floor), (ReservoirLevel.SUPERIOR, False, top)]
    else:
        below = floor if raw.level is ReservoirLevel.ALERTA else None
        edges = [(ReservoirLevel.SUPERIOR, False, top), (ReservoirLevel.INFERIOR, True, below)]
    return [
        Margin(level, is_below, abs(real - edge), abs(real - edge) * capacity.value / 100)
        for level, is_below, edge in edges
        if edge is not None
    ]


def days_to_other_price_level(pbp: PriceIndex) -> int | None:
    """Among the days known, the fewest that would have to change sides."""
    if pbp.level is PriceLevel.BAJO:
        return pbp.known_below - pbp.days_for_low + 1
    return pbp.days_for_low - pbp.known_below if pbp.level else None


def other_readings(check: Check, data: Dataset, rules: Rules) -> list[OtherReading]:
    """Each other setting of a switch under which the condition is not this check's."""
    if check.regime.rationing:
        return []

    def condition(name: str, setting: Value) -> Condition | None:
        return settled(Findings(data, rules.with_value(name, setting)).on(check.day).possible)

    return [
        OtherReading(name, value_text(setting), other)
        for name, parameter in rules.parameters.items()
        if name.startswith(_STATUTE_PARAMETERS)
        for setting in parameter.switch
        if setting != parameter.on(check.day)
        and (other := condition(name, setting)) != check.condition
    ]


def margins_json(check: Check) -> dict[str, Any]:
    return {
        "ne": [
            {"raw_level": margin.level, "points": margin.points, "energy_gwh": margin.energy_gwh}
            for margin in reservoir_margins(check.ne.raw)
        ],
        "pbp_days": days_to_other_price_level(check.pbp),
    }
