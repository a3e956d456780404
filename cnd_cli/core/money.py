"""Exact money: decimals rounded half up, and shares that add up to their total."""

from collections.abc import Collection, Iterable, Mapping
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from math import floor

ZERO = Decimal(0)
CENTAVO = Decimal("0.01")


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def mean(values: Collection[Decimal]) -> Decimal:
    return total(values) / len(values)


def to_centavo(amount_cop: Decimal) -> Decimal:
    return amount_cop.quantize(CENTAVO, ROUND_HALF_UP)


def share_out(
    amount: Decimal, weights: Mapping[str, Decimal], step: Decimal = CENTAVO
) -> dict[str, Decimal]:
    """Split `amount`, rounded to `step`, in proportion to `weights`, by largest remainder.

    Equal remainders go by name, so row order changes nothing. The caller makes sure that an
    amount other than zero has some weight to fall on.
    """
    steps = int((abs(amount) / step).to_integral_value(ROUND_HALF_UP))
    if steps == 0:
        return dict.fromkeys(weights, 0 * step)
    whole = sum(map(Fraction, weights.values()))
    exact = {name: steps * Fraction(weight) / whole for name, weight in weights.items()}
    shares = {name: floor(value) for name, value in exact.items()}
    by_remainder = sorted(exact, key=lambda name: (shares[name] - exact[name], name))
    for name in by_remainder[: steps - sum(shares.values())]:
        shares[name] += 1
    return {name: (-count if amount < 0 else count) * step for name, count in shares.items()}
