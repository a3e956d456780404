"""Bad rows of a table of named parts, such as rivers, that are too small to stop their day."""

import math
from collections.abc import Sequence
from datetime import date
from operator import itemgetter
from typing import Any

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.fault import Fault
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Extract
from cnd_cli.extracts.layout import Context
from cnd_cli.extracts.merge import merged
from cnd_cli.extracts.xm import small_rows
from cnd_cli.translation.messages import Figure

_ByDay = dict[date, dict[str, float]]


def without_small_faults(
    extract: Extract[Any], rows: list[Any], faults: Sequence[Fault], context: Context
) -> tuple[list[Any], list[Fault]]:
    """The rows, and the faults that could matter. The others get a warning with their weight.

    A fault counts against each day that it may be of. Of a small conflict, the lower value stays.
    """
    lower = {f: min(f.known["rivals"], key=itemgetter(2)) for f in faults if "rivals" in f.known}
    by_day: _ByDay = {}
    for day, name, value, _ in (*rows, *lower.values()):
        by_day.setdefault(day, {})[name] = float(value)
    spans = [_days_of(fault, by_day) for fault in faults]
    weights: dict[date, float] = {}
    for fault, span in zip(faults, spans, strict=True):
        weight = _weight(extract, fault, span, by_day)
        for day in span:
            weights[day] = weights.get(day, 0) + weight
    totals = {day: sum(by_day.get(day, {}).values()) for day in weights}
    light = {
        day
        for day in weights
        if totals[day] and small_rows.is_negligible(weights[day], totals[day])
    }
    small = {f: span for f, span in zip(faults, spans, strict=True) if span and light >= set(span)}
    if touched := {day for span in small.values() for day in span}:
        weight_shown = Figure(max(weights[day] for day in touched), 6, extract.columns[2].unit)
        share = max(weights[day] / totals[day] for day in touched)
        errors = (fault.message for fault in small)
        context.doubt(small_rows.left_out(extract.name, touched, weight_shown, share, errors))
    if kept := [row for fault, row in lower.items() if fault in small]:
        rows = merged(extract, rows + kept)
    return rows, [fault for fault in faults if fault not in small]


def _days_of(fault: Fault, by_day: _ByDay) -> list[date]:
    return [fault.day] if fault.day else [day for day in by_day if fault.first <= day <= fault.last]


def _weight(extract: Extract[Any], fault: Fault, span: list[date], by_day: _ByDay) -> float:
    """The row's value, or its part's largest nearby if that is more. Infinite without either."""
    if rivals := [float(row[2]) for row in fault.known.get("rivals", ())]:
        return max(rivals) - min(rivals)
    name, value, size = map(fault.known.get, (*extract.fields[1:3], "size"))
    known = [abs(float(figure)) for figure in (value, size) if figure is not None]
    if name and span:
        key, reach = name_key(name), DAY * small_rows.nearby_days()
        nearby = (by_day.get(day, {}) for day in days(min(span) - reach, max(span) + reach))
        known += (v for parts in nearby for other, v in parts.items() if name_key(other) == key)
    return max(known, default=math.inf)
