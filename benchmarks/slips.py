"""The one-digit slips that change a real check's condition: how many are stopped."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.calendar import month_end, month_start
from cnd_cli.core.catalogue import CATALOGUE, weekly
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.doubt import Doubt
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.folder import open_folder
from cnd_cli.screening.screener import Screener, survey
from cnd_cli.screening.suspect import Suspect, Swap, plain, with_likely
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.statute.check import Check
from cnd_cli.statute.finding import Findings
from cnd_cli.statute.replay import replay
from cnd_cli.translation.messages import as_text

FIRST_CHECK = date(2026, 5, 12)
# The lower edge of each class of size, in points of useful capacity.
SIZES_PP = (Decimal("1.5"), Decimal(1), Decimal("0.5"), Decimal(0))
GWH_PER_MW_WEEK = Decimal("0.168")


class Input(NamedTuple):
    name: str
    extract: Extract[Any]
    # One row, or all those that repeat a month's price.
    rows: Sequence[Any]
    field: str
    # What one unit of the field is in points of capacity. None for a price.
    pp_per_unit: Decimal | None


def slips(typed: str) -> set[Decimal]:
    """Every number that changing or dropping a digit, or swapping it with the next, gives."""
    places = [n for n, sign in enumerate(typed) if sign.isdigit()]
    texts = {typed[:n] + new + typed[n + 1 :] for n in places for new in (*"0123456789", "")}
    texts |= {
        typed[:n] + typed[m] + typed[n + 1 : m] + typed[n] + typed[m + 1 :]
        for n, m in pairwise(places)
    }
    return {Decimal(text) for text in texts if text.strip(".")} - {Decimal(typed)}


def inputs(data: Dataset, check: Check) -> Iterator[Input]:
    capacity = check.ne.raw.x.capacity
    per_gwh = 100 / capacity.value
    for level in filter(None, (check.ne.raw, check.ne.previous)):
        yield Input("Volume", weekly.VOLUME_GWH, [level.volume], "value", per_gwh)
        yield Input("Capacity", weekly.CAPACITY_GWH, [level.x.capacity], "value", per_gwh)
        yield Input("Senda", weekly.SENDA, [level.senda], "path_pct", Decimal(1))
        for row in level.x.senda_days:
            yield Input("Senda's thermal", weekly.SENDA, [row], "thermal_gwh", per_gwh)
        for plant in {plant for day in level.x.availability for plant in day.plants}:
            per_mw = per_gwh * GWH_PER_MW_WEEK
            yield Input("Thermal CEN", weekly.THERMAL_PLANTS, [plant], "cen_mw", per_mw)
    for row in check.hsin.inflows:
        yield Input("Inflows", weekly.INFLOWS_GWH, [row], "value", per_gwh)
    for row in check.hsin.means:
        yield Input("Mean inflows", weekly.MEAN_INFLOWS_GWH, [row], "value", per_gwh)
    for row in (row for day in check.pbp.days for row in day.prices):
        yield Input("Pre-dispatch price", weekly.PREDISPATCH, [row], "price_cop_kwh", None)
    for series, month in {(d.scarcity.series, month_start(d.day)) for d in check.pbp.days}:
        rows = data.between(CATALOGUE[series], month, month_end(month))
        yield Input("Scarcity price", CATALOGUE[series], rows, "value", None)


def with_value(data: Dataset, given: Input, value: Decimal) -> Dataset:
    swaps = (Swap(given.extract, r, r._replace(**{given.field: value})) for r in given.rows)
    doubt = Doubt(given.name, None, value, None, given.rows[0].source, as_text(given.name))
    return with_likely(data, [Suspect(doubt, tuple(swaps))])


def _runs(values: Sequence[Decimal], state: Callable[[Decimal], Any]) -> Iterator[tuple[Any, Any]]:
    """Each sorted value with its state. Every index moves one way with a value, so those
    between two of the same state share it, and need not be computed."""
    if state(values[0]) == state(values[-1]):
        yield from ((value, state(values[0])) for value in values)
    else:
        middle = len(values) // 2
        yield from _runs(values[:middle], state)
        yield from _runs(values[middle:], state)


def trials(
    data: Dataset, rules: Rules, check: Check, given: Input
) -> Iterator[tuple[Decimal, bool]]:
    """Each slip that changes the condition, and whether it is refused, undecided or held."""
    column = given.extract.columns[given.extract.fields.index(given.field)]
    typed = f"{plain(getattr(given.rows[0], given.field).scaleb(-column.scale)):f}"

    @cache
    def state(value: Decimal) -> Any:
        found = Findings(with_value(data, given, value), rules).on(check.day)
        earlier = found.ne.previous.level if found.ne.previous else None
        return found.possible, found.ne.raw.level, earlier, found.pbp.level, found.hsin.is_low

    values = sorted(value.scaleb(column.scale) for value in slips(typed) if value)
    for value, (possible, *_) in _runs(values, state):
        if possible == check.possible:
            continue
        refused = not column.low <= value.scaleb(-column.scale) <= column.high
        if refused or len(possible) > 1:
            yield value, True
        else:
            screened = Screener(with_value(data, given, value), rules).check(check.day)
            yield value, bool(screened.decisive)


def caught_table(data: Dataset, rules: Rules) -> str:
    tried: Counter[tuple[str, Decimal | None]] = Counter()
    stopped: Counter[tuple[str, Decimal | None]] = Counter()
    names: dict[str, None] = {}
    largest_pp = Decimal(0)
    checks = replay(data, rules, FIRST_CHECK).checks
    for check in checks:
        morning = data.as_of(check.day)
        for given in inputs(morning, check):
            names[given.name] = None
            true = getattr(given.rows[0], given.field)
            for value, is_stopped in trials(morning, rules, check, given):
                size_pp = given.pp_per_unit and abs(value - true) * given.pp_per_unit
                size = None if size_pp is None else next(s for s in SIZES_PP if size_pp >= s)
                for name in (given.name, "All"):
                    tried[name, size] += 1
                    stopped[name, size] += is_stopped
                if not is_stopped:
                    largest_pp = max(largest_pp, size_pp or 0)

    def cell(key: tuple[str, Decimal | None]) -> str:
        share = f" ({100 * stopped[key] // tried[key]} %)" if key[0] == "All" and tried[key] else ""
        return f"{stopped[key]:,} of {tried[key]:,}{share}" if tried[key] else ""

    headers = ("Slips stopped", "1.5 points or more", "1 to 1.5", "0.5 to 1", "Under 0.5", "Prices")
    rows = [[name, *(cell((name, size)) for size in (*SIZES_PP, None))] for name in (*names, "All")]
    harmless = "; ".join(name for name, *cells in rows if not any(cells))
    rows = [row for row in rows if any(row[1:])]
    return (
        f"{markdown_table(headers, rows)}\n\nOver {len(checks)} checks, the largest slip that got "
        f"through is {largest_pp:.2f} points. No single slip changed a condition in: {harmless}."
    )


def false_alarms_table(rules: Rules) -> str:
    rows = []
    for name in ("invierno-2026", "2010-2026"):
        data = open_folder(real_data() / name)
        screener, checks = Screener(data, rules), replay(data, rules).checks
        held = sum(bool(screener.check(check.day).decisive) for check in checks)
        rows.append([f"`{name}`", len(survey(data, rules).doubts), f"{held} of {len(checks)}"])
    return markdown_table(("Data as it is", "Doubts", "Checks held"), rows)


def report() -> str:
    rules = load_rules()
    winter = open_folder(real_data() / "invierno-2026")
    return f"{caught_table(winter, rules)}\n\n{false_alarms_table(rules)}"


if __name__ == "__main__":
    print(report())
