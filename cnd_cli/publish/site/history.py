"""Every check with its figures, the checks that an archive lacks, and both as one download."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from cnd_cli.core.calendar import FRIDAY, TUESDAY, days, monday_after, weekday_of
from cnd_cli.core.serialise import csv_text
from cnd_cli.publish.archive.check_history import ArchivedCheck, archived_checks
from cnd_cli.publish.site.links import CHECKS_CSV, CHECKS_XLSX
from cnd_cli.publish.site.view import GENERATOR, View
from cnd_cli.publish.spreadsheets.workbook import flat_xlsx
from cnd_cli.statute.levels import Condition

# Named as in `cnd replay`: `ne_level` is the JSON's `ne.level`.
_INDICES = {
    "ne": ("level", "raw_level", "volume_pct", "path_pct", "x_pp", "volume_gwh", "capacity_gwh"),
    "pbp": ("level", "days_below", "mean_cop_kwh"),
    "hsin": ("pct",),
}
COLUMNS = (
    *("date", "status", "condition", "risk_period", "period_end"),
    *(f"{index}_{key}" for index, keys in _INDICES.items() for key in keys),
    *("report", "revision", "published_on", "warnings"),
)


class KeptCheck(NamedTuple):
    archived: ArchivedCheck
    # Its JSON as published. Empty where it has no report that can be read.
    figures: Mapping[str, Any]

    @property
    def day(self) -> date:
        return self.archived.check.date

    @property
    def period_start(self) -> date | None:
        """Of the risk period that its report names: confirmed, running, or ending on that day."""
        if start := self.figures.get("risk_period_start"):
            return date.fromisoformat(start)
        confirmation = self.figures.get("confirmation")
        return monday_after(date.fromisoformat(confirmation["date"])) if confirmation else None

    @property
    def standing_figures(self) -> Mapping[str, Any]:
        """None is given of a check that is under review."""
        return self.figures if self.archived.status == "published" else {}


def kept_check(view: View, archived: ArchivedCheck) -> KeptCheck:
    result = view.result(archived.publication) if archived.publication else None
    checks = result.figures.get("checks", [result.figures]) if result else []
    day = archived.check.date.isoformat()
    return KeptCheck(archived, next((check for check in checks if check["date"] == day), {}))


def whole_history(view: View) -> list[KeptCheck]:
    return [kept_check(view, archived) for archived in archived_checks(view.archive)]


def absent_checks(checks: Sequence[KeptCheck]) -> Iterator[date]:
    """Between these, each Tuesday, and each Friday that is known to have been a day of check."""
    for before, after in pairwise(checks):
        is_risk = before.archived.check.condition is Condition.RIESGO
        for day in days(before.day, after.day)[1:-1]:
            follows_risk = is_risk and day == weekday_of(before.day, FRIDAY)
            is_in_period = day >= (after.period_start or date.max)
            if day.weekday() == TUESDAY or (
                day.weekday() == FRIDAY and (follows_risk or is_in_period)
            ):
                yield day


def _row(view: View, check: KeptCheck) -> dict[str, Any]:
    archived, figures = check.archived, check.standing_figures
    row: dict[str, Any] = {"date": check.day, "status": archived.status}
    if archived.shown.condition:
        row |= {"condition": archived.shown.condition, "risk_period": archived.shown.risk_period}
    if figures:
        row["period_end"] = date.fromisoformat(figures["period_end"])
        row["warnings"] = " | ".join(figures["warnings"])
        row |= {f"{i}_{key}": figures[i].get(key) for i, keys in _INDICES.items() for key in keys}
    if publication := archived.publication:
        row |= {
            "report": str(publication.name),
            "revision": publication.name.revision,
            "published_on": view.published_on(publication),
        }
    return row


def downloads(view: View, history: Sequence[KeptCheck]) -> dict[str, bytes]:
    absent = absent_checks(history)
    given = [_row(view, check) for check in history]
    given += [{"date": day, "status": "absent"} for day in absent]
    rows = [dict.fromkeys(COLUMNS) | row for row in sorted(given, key=lambda row: row["date"])]
    return {
        CHECKS_CSV: (csv_text(rows) if rows else ",".join(COLUMNS) + "\n").encode(),
        CHECKS_XLSX: flat_xlsx(rows or [dict.fromkeys(COLUMNS)], GENERATOR),
    }
