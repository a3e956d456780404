"""The scheduled maintenance that a week's thermal availability leaves out."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

from cnd_cli.core.calendar import WEEK
from cnd_cli.core.catalogue.weekly import Maintenance
from cnd_cli.core.names import fold
from cnd_cli.publish.blocks import Row, Section, Table
from cnd_cli.statute.threshold import Threshold
from cnd_cli.translation.messages import Figure, tr

_SECOND, _HOUR = timedelta(seconds=1), timedelta(hours=1)


def _entries(x: Threshold) -> Sequence[Maintenance]:
    counted = {entry for day in x.availability for entry in day.maintenance}
    return sorted(counted, key=lambda e: (e.start, fold(e.resource), e.resource, e.end, e.out_mw))


def maintenance_json(x: Threshold) -> list[dict[str, Any]]:
    monday = datetime.combine(x.week_start, time())
    return [
        {
            "name": entry.resource,
            "from": entry.start.date(),
            "to": (entry.end - _SECOND).date(),
            "out_mw": entry.out_mw,
            "hours": Decimal((min(entry.end, monday + WEEK) - max(entry.start, monday)) // _SECOND)
            / (_HOUR // _SECOND),
        }
        for entry in _entries(x)
    ]


def maintenance_sections(x: Threshold) -> tuple[Section, ...]:
    rows = tuple(
        Row((e["name"], e["from"], e["to"], Figure(e["out_mw"], 1), Figure(e["hours"], 1)))
        for e in maintenance_json(x)
    )
    table = Table(
        tr("Thermal maintenance in the week of {monday}", monday=x.week_start),
        (tr("Plant"), tr("From"), tr("To"), tr("MW"), tr("Hours in the week")),
        rows,
        tr("Overlapping entries never take a plant below zero."),
        sheet=tr("Maintenance"),
    )
    return (Section(None, (table,)),) if rows else ()
