"""Articles 2 and 3 as functions of numbers. Fractions keep a boundary exact."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import TypeVar

from cnd_cli.translation.messages import any_of, trc
from cnd_cli.translation.text import Text

T = TypeVar("T")
UNKNOWN = trc("level", "unknown")


class ReservoirLevel(StrEnum):
    SUPERIOR = "superior"
    ALERTA = "alerta"
    INFERIOR = "inferior"


class PriceLevel(StrEnum):
    BAJO = "bajo"
    ALTO = "alto"


class Condition(StrEnum):
    NORMAL = "normal"
    VIGILANCIA = "vigilancia"
    RIESGO = "riesgo"
    NO_APLICA = "no_aplica"
    RACIONAMIENTO = "racionamiento"


ANY_LEVEL = frozenset(ReservoirLevel)
ANY_FINDING = frozenset(Condition) - {Condition.RACIONAMIENTO}


def price_level(days_below: int, days_for_low: int) -> PriceLevel:
    """Índice PBP (art. 2.a)."""
    return PriceLevel.BAJO if days_below >= days_for_low else PriceLevel.ALTO


def x_points(
    available_gwh: Fraction, senda_thermal_gwh: Fraction, capacity_gwh: Fraction
) -> Fraction:
    """X, in percentage points (art. 2, parágrafo)."""
    return max(Fraction(0), (available_gwh - senda_thermal_gwh) / capacity_gwh * 100)


def reservoir_level(volume_pct: Fraction, path_pct: Fraction, x_pp: Fraction) -> ReservoirLevel:
    """Índice NE on one day (art. 2.b)."""
    if volume_pct > path_pct:
        return ReservoirLevel.SUPERIOR
    if volume_pct >= path_pct - x_pp:
        return ReservoirLevel.ALERTA
    return ReservoirLevel.INFERIOR


def possible_levels(
    volume_pct: Fraction,
    path_pct: Fraction | None,
    x_range_pp: tuple[Fraction, Fraction],
    always_superior_pct: Fraction | None = None,
) -> frozenset[ReservoirLevel]:
    """The raw levels that some X in the range gives; with no senda, any."""
    if always_superior_pct is not None and volume_pct >= always_superior_pct:
        return frozenset({ReservoirLevel.SUPERIOR})
    if path_pct is None:
        return ANY_LEVEL
    return frozenset(reservoir_level(volume_pct, path_pct, x_pp) for x_pp in x_range_pp)


def after_two_checks(
    raw: ReservoirLevel, previous_raw: ReservoirLevel, inferior_counts: bool
) -> ReservoirLevel:
    """An alerta that lasts two weekly checks counts as inferior (art. 2.b.2)."""
    persists = previous_raw is ReservoirLevel.ALERTA or (
        inferior_counts and previous_raw is ReservoirLevel.INFERIOR
    )
    return ReservoirLevel.INFERIOR if raw is ReservoirLevel.ALERTA and persists else raw


def system_condition(ne: ReservoirLevel, pbp: PriceLevel, hsin_is_low: bool) -> Condition:
    """The six cases, and HSIN's confirmation of vigilancia (art. 3)."""
    if ne is ReservoirLevel.SUPERIOR:
        return Condition.NORMAL
    if ne is ReservoirLevel.ALERTA:
        return Condition.VIGILANCIA if hsin_is_low else Condition.NORMAL
    return Condition.RIESGO if pbp is PriceLevel.BAJO else Condition.NO_APLICA


def settled(possible: frozenset[T]) -> T | None:
    """The outcome, if only one is possible."""
    return next(iter(possible)) if len(possible) == 1 else None


def in_order(conditions: frozenset[Condition]) -> list[Condition]:
    return [condition for condition in Condition if condition in conditions]


@cache
def either(conditions: frozenset[Condition]) -> Text:
    return any_of(in_order(conditions))


def as_decimal(exact: Fraction) -> Decimal:
    return Decimal(exact.numerator) / exact.denominator
