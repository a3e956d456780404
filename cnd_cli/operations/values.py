"""Days and amounts as a user gives them, on the command line or from Python."""

from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import parse_day
from cnd_cli.core.errors import UsageError
from cnd_cli.translation.text import quoted


def day_of(value: object) -> date:
    try:
        return parse_day(str(value))
    except ValueError as error:
        raise UsageError("{value} is not a date: {why}.", value=quoted(value), why=error) from None


def amount_of(value: object) -> Decimal:
    """Exact, and zero or more. A float counts as it prints: 18.2, not 18.199999999999999289."""
    try:
        amount = Decimal(str(value))
    except (ArithmeticError, ValueError):
        amount = Decimal("NaN")
    if not amount.is_finite() or amount < 0 or abs(amount.adjusted()) > 15:
        raise UsageError(
            "{value} is not a number of zero or more, such as 85.5.", value=quoted(value)
        )
    return amount
