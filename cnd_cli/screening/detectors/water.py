"""Volume, capacity and inflows against the water balance.

A day is judged on earlier days alone, so the last day known is judged like any other.
"""

from collections.abc import Callable
from datetime import date
from math import sqrt

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import CAPACITY_GWH, INFLOWS_GWH, VOLUME_GWH
from cnd_cli.core.schema import Daily, Extract
from cnd_cli.screening.detectors.balance import BalanceStep, WaterBalance
from cnd_cli.screening.detectors.usual import is_off
from cnd_cli.screening.inputs import FEWEST, MONTH_DAYS, ScreeningInputs
from cnd_cli.screening.suspect import Suspect, amount, unlikely


class WaterDetector:
    def __init__(self, inputs: ScreeningInputs, balance: WaterBalance) -> None:
        self._inputs, self._balance = inputs, balance

    def volume(self, day: date) -> list[Suspect]:
        rows = self._inputs.on(VOLUME_GWH, day)
        run = rows and self._run(VOLUME_GWH, self._balance.volume_step, day)
        if run:
            since, excess_gwh = run
            likely = max(0.0, float(rows[0].value) - excess_gwh)
            excess = amount(abs(excess_gwh), "GWh", 0)
            off = (VOLUME_GWH, rows, "value", likely, since, self._spread_gwh(since, day))
            if self._inputs.on(INFLOWS_GWH, since):
                return [
                    unlikely(
                        "The volume of {day} is {value}, where the water balance gives about "
                        "{expected}: inflows and changes in capacity do not explain {excess}.",
                        *off,
                        excess=excess,
                    )
                ]
            return [
                unlikely(
                    "The volume of {day} is {value}, where the days before give about {expected}. "
                    "[[AporEner lacks|The data lacks]] the inflows that might explain the "
                    "{excess} between them.",
                    *off,
                    excess=excess,
                )
            ]
        capacity_gwh = self._balance.capacity_gwh(day)
        least_pct = self._inputs.limit("least_level_pct", day)
        if rows and capacity_gwh and float(rows[0].value) * 100 < least_pct * capacity_gwh:
            return [
                unlikely(
                    "The volume of {day} is {value}, under {least} of the capacity of {expected}. "
                    "[[Does the file hold another series, such as inflows, or only one "
                    "reservoir?|It may be of another series, or of only one reservoir.]]",
                    VOLUME_GWH,
                    rows,
                    "value",
                    capacity_gwh,
                    date.min,
                    least=amount(least_pct, "%", 0),
                )
            ]
        return []

    def capacity(self, day: date) -> list[Suspect]:
        rows = self._inputs.on(CAPACITY_GWH, day)
        run = rows and self._run(CAPACITY_GWH, self._balance.capacity_step, day)
        if not run:
            return []
        since, excess_gwh = run
        likely = float(rows[0].value) - excess_gwh
        return [
            unlikely(
                "The capacity of {day} is {value}, after {expected}, and the volume did "
                "not move with it.",
                CAPACITY_GWH,
                rows,
                "value",
                likely,
                since,
            )
        ]

    def inflows(self, day: date) -> list[Suspect]:
        rows = self._inputs.on(INFLOWS_GWH, day)
        if not rows:
            return []
        given = float(rows[0].value)
        balance = self._balance.on(day)
        likely = balance.likely_inflows_gwh if balance else None
        if likely is None:
            recent = self._balance.usual_inflows_gwh(day)
            if recent is None or not is_off(
                given, recent, self._inputs.limit("inflow_factor", day)
            ):
                return []
            likely = recent
        return [
            unlikely(
                "The inflows of {day} are {value}, where the volume and the days before "
                "give about {expected}.",
                INFLOWS_GWH,
                rows,
                "value",
                likely,
                spread=self._spread_gwh(day, day),
            )
        ]

    def _spread_gwh(self, since: date, day: date) -> float:
        """How far off the balance may be on `day`: as far as it was in the weeks before `since`."""
        steps = filter(
            None, map(self._balance.volume_step, days(since - DAY * MONTH_DAYS, since - DAY))
        )
        misses = [abs(s.excess_gwh) for s in steps if abs(s.excess_gwh) <= s.tolerance_gwh]
        own = self._balance.volume_step(since)
        daily_gwh = max(misses) if len(misses) >= FEWEST else own.tolerance_gwh if own else 0
        return daily_gwh * sqrt((day - since).days + 1)

    def _run(
        self, extract: Extract[Daily], step_of: Callable[[date], BalanceStep | None], day: date
    ) -> tuple[date, float] | None:
        """Since when, and by how much, `day` stands off the last level that was trusted.

        A jump puts the days after it in doubt too, until the series comes back, one of them is
        confirmed, or it has lasted long enough to be the new level. The way back is no new jump.
        """
        longest = self._inputs.count("run_days", day)
        since, offset_gwh, previous_gwh = None, 0.0, 0.0
        for today in days(day - DAY * 2 * longest, day):
            if (step := step_of(today)) is None:
                continue
            excess_gwh, tolerance_gwh, alone = step
            jumps = abs(excess_gwh) > tolerance_gwh
            if since and (length := (today - since).days) < longest:
                offset_gwh += excess_gwh
                # Each day away adds its own natural movement to the way back.
                if abs(offset_gwh) <= tolerance_gwh * (sqrt(length) if jumps else 0.75):
                    # Going off again tomorrow is a new jump, though it undoes this one.
                    since, excess_gwh = None, 0
            else:
                undoes_the_last = abs(excess_gwh + previous_gwh) <= tolerance_gwh / 2
                since = today if jumps and alone and not undoes_the_last else None
                offset_gwh = excess_gwh
            if since and today < day and self._inputs.is_confirmed(extract, today):
                since = None
            previous_gwh = excess_gwh
        return (since, offset_gwh) if since else None
