"""Each resource's reservoir, and the EVE recorded for it, against what its plant can do."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from cnd_cli.core.calendar import DAY, WEEK
from cnd_cli.core.catalogue.market import COMMITMENTS, RESERVOIRS, Reservoir
from cnd_cli.core.catalogue.weekly import INFLOWS_GWH
from cnd_cli.core.errors import InputError
from cnd_cli.core.names import name_key
from cnd_cli.core.schema import Extract
from cnd_cli.core.titles import column_name
from cnd_cli.screening.detectors.names import DailyNames, misspelt
from cnd_cli.screening.inputs import FEWEST, MONTH_DAYS, WEEK_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, Swap, amount, grouped, plain, unlikely
from cnd_cli.translation.text import quoted

_GWH_PER_MW_DAY = 0.024
_SETTINGS = {"nep_gwh": "NEP_GWh", "cen_mw": "CEN_MW", "capacity_gwh": "Capacidad_GWh"}
# Whether the later of two rows can follow the earlier.
Follows = Callable[[Reservoir, Reservoir], bool]


class ReservoirDetector:
    def __init__(self, inputs: ScreeningInputs, offers: DailyNames) -> None:
        self._inputs, self._offers = inputs, offers
        self._roster = DailyNames(inputs, RESERVOIRS, "resource")
        self._chain_ratio = cache(self._chain_ratio_of)

    def suspects(self, day: date) -> list[Suspect]:
        today, changes = self._roster.on(day), self._roster.changes(day)
        earlier = self._roster.before(day, 2 * self._inputs.count("run_days", day)) if today else []
        found: list[Suspect] = []
        for key, (row, *_) in today.items():
            before = [rows[0] for d in reversed(earlier) if (rows := self._roster.on(d).get(key))]
            found += self._of_resource([*before, row])
        changed = {swap.row for suspect in changes for swap in suspect.swaps}
        steady = [rows[0] for rows in today.values() if rows[0] not in changed]
        unlisted = [n for n in self._offered(day + DAY) if name_key(n) not in today]
        offered = set(map(name_key, self._offered(day + DAY)))
        strays = [row for row in steady if name_key(row.resource) not in offered]
        unmatched = misspelt(RESERVOIRS, strays, "resource", unlisted, "ofertas")
        return [*grouped(changes), *grouped(found), *unmatched]

    def _offered(self, day: date) -> list[str]:
        """The names of the week, so that a slip in one day's offers is not blamed on this table."""
        listed = (self._offers.on(earlier) for earlier in self._offers.before(day + DAY))
        return sorted({rows[0].resource for names in listed for rows in names.values()})

    def of_names(self, extract: Extract[Any], day: date) -> Iterator[Suspect]:
        """An undated table against the offers. A unit that is its own resource needs none."""
        rows = [r for r in self._inputs.rows(extract) if getattr(r, "unit", None) != r.resource]
        return misspelt(extract, rows, "resource", self._offered(day), "ofertas")

    def _of_resource(self, rows: Sequence[Reservoir]) -> Iterator[Suspect]:
        name = quoted(rows[-1].resource)
        if run := self._run(rows, "volume_gwh", self._can_move):
            trusted, first = run
            suspect = unlikely(
                "The volume of {name} on {day} is {value}, after {expected} on {earlier}: more "
                "than its plant of {cen} and its rivers can move.",
                RESERVOIRS,
                [first],
                "volume_gwh",
                float(trusted.volume_gwh),
                name=name,
                earlier=trusted.day,
                cen=amount(trusted.cen_mw, "MW", 0),
            )
            yield _applied_to(suspect, rows[-1])
        for field, header in _SETTINGS.items():
            given = [row for row in rows if getattr(row, field) is not None]
            if given[-1:] == rows[-1:] and (run := self._run(given, field, self._stays(field))):
                trusted, first = run
                suspect = unlikely(
                    "{column} of {name} is {value} from {day}, after {expected}.",
                    RESERVOIRS,
                    [first],
                    field,
                    float(getattr(trusted, field)),
                    name=name,
                    column=column_name(header),
                )
                yield _applied_to(suspect, rows[-1])

    def _run(
        self, rows: Sequence[Reservoir], field: str, follows: Follows
    ) -> tuple[Reservoir, Reservoir] | None:
        """If the last row stands apart: the last that was trusted, and the first that left it.

        A row need follow only one of the last two, since a slip may have passed unseen.
        """
        if len(rows) >= FEWEST and not follows(*rows[:2]) and not follows(rows[0], rows[2]):
            # The first row has none before it, so the next two outvote it.
            rows = rows[1:] if follows(*rows[1:3]) and len(rows) > FEWEST else rows
        trusted, run = [rows[0]], list[Reservoir]()
        for row in rows[1:]:
            has_stood = run and (row.day - run[0].day).days >= self._inputs.count(
                "run_days", row.day
            )
            if run and (has_stood or self._is_confirmed(run[0], field)):
                trusted, run = run, []
            if any(follows(earlier, row) for earlier in trusted[-2:]):
                trusted, run = [*trusted, row], []
            else:
                run = [*run, row] if run and follows(run[-1], row) else [row]
        return (trusted[-1], run[0]) if run else None

    def _is_confirmed(self, row: Reservoir, field: str) -> bool:
        return bool(self._inputs.confirmed(RESERVOIRS.name, row.day, plain(getattr(row, field))))

    def _stays(self, field: str) -> Follows:
        def follows(earlier: Reservoir, row: Reservoir) -> bool:
            one, other = float(getattr(earlier, field)), float(getattr(row, field))
            return abs(other - one) * 100 <= one * self._inputs.limit("setting_step_pct", row.day)

        return follows

    def _can_move(self, earlier: Reservoir, row: Reservoir) -> bool:
        limit, length_days = self._inputs.limit, (row.day - earlier.day).days
        plant_gwh = float(max(earlier.cen_mw, row.cen_mw)) * _GWH_PER_MW_DAY
        if row.at_chain_factor:
            plant_gwh *= self._chain_ratio(row.resource) or limit("reservoir_factor", row.day)
        rise_gwh = float(row.volume_gwh - earlier.volume_gwh) / length_days
        if rise_gwh <= plant_gwh:
            return -rise_gwh <= plant_gwh * limit("reservoir_fall_factor", row.day)
        most_gwh = plant_gwh * limit("reservoir_rise_factor", row.day)
        if inflows_gwh := self._inputs.series(INFLOWS_GWH).before(row.day + DAY, WEEK_DAYS):
            most_gwh = min(most_gwh, max(inflows_gwh) * limit("reservoir_inflow_share", row.day))
        return rise_gwh <= most_gwh

    def _chain_ratio_of(self, resource: str) -> float | None:
        from cnd_cli.storage.maximum.chains import conversions

        try:
            found = conversions(self._inputs.data, [resource])[0][resource]
        except InputError:
            return None
        return float(found.equivalent_gwh(Decimal(1))) if found.own_mw_m3s else None

    def of_eve(self, extract: Extract[Any], day: date) -> list[Suspect]:
        """A plant can neither withhold nor deliver more in a day than it could generate."""
        rows = self._inputs.on(extract, day)
        levels = (
            self._inputs.between(RESERVOIRS, day - DAY * MONTH_DAYS, day + WEEK) if rows else ()
        )
        cen_mw = {name_key(r.resource): r.cen_mw for r in sorted(levels, key=lambda r: r.cen_mw)}
        field = "stored_gwh" if extract is COMMITMENTS else "delivered_gwh"
        names = sorted({level.resource for level in levels})
        found = list(misspelt(extract, rows, "resource", names, RESERVOIRS.name))
        for row in rows:
            most_gwh = float(cen_mw.get(name_key(row.resource), 0)) * _GWH_PER_MW_DAY
            most_gwh /= 24 if getattr(row, "period", None) else 1
            likely_gwh = float(getattr(row, field))
            if 0 < most_gwh * (1 + self._inputs.limit("above_cen_pct", day) / 100) < likely_gwh:
                while likely_gwh > most_gwh:
                    likely_gwh /= 10
                found.append(
                    unlikely(
                        "{name} has {value} on {day}, and its plant can generate only {most}.",
                        extract,
                        [row],
                        field,
                        likely_gwh,
                        name=quoted(row.resource),
                        most=amount(most_gwh, "GWh"),
                    )
                )
        return found


def _applied_to(suspect: Suspect, row: Reservoir) -> Suspect:
    """A doubt about a run's first row, tried on a later row of the run."""
    ((_, _, likely, field),) = suspect.swaps
    swap = Swap(RESERVOIRS, row, row._replace(**{field: getattr(likely, field)}), field)
    return replace(suspect, swaps=(swap,))
