"""The assumptions of the energy simulation, as CND proposes them (annex 3, section 2)."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple

from cnd_cli.core.calendar import DAY, SUNDAY, days, weekday_of
from cnd_cli.core.catalogue.planning import APPROVED_ASSUMPTIONS
from cnd_cli.core.catalogue.sent import SentAssumptions
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import ZERO, mean
from cnd_cli.core.old_releases import repeats_first_release
from cnd_cli.core.rules import Rules
from cnd_cli.core.serialise import dated_json, english
from cnd_cli.forecast.demand import forecast_demand, forecast_other
from cnd_cli.forecast.inflows import forecast_inflows
from cnd_cli.forecast.losses import forecast_losses
from cnd_cli.forecast.observed import GenerationOf, ReservoirState, generation_before
from cnd_cli.forecast.result import Forecast, gaps_warning, window
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.translation.messages import Figure, days_text, formula, joined, tr
from cnd_cli.translation.text import Text, unique

HEADERS = tuple(column.header for column in APPROVED_ASSUMPTIONS.columns)
# Two decimals cannot be taken for a group of thousands, whatever a spreadsheet's language.
_HUNDREDTH = Decimal("0.01")


class ColumnOrigin(NamedTuple):
    """Where one column of supuestos.csv came from."""

    column: str
    text: Text


@dataclass(frozen=True)
class Assumptions:
    """Every day from the last known volume to a Sunday. The table decides from `monday` on."""

    day: date
    monday: date
    days: tuple[AssumedDay, ...]
    # The approved files that they were read from; none for a proposal.
    files: tuple[str, ...]
    origins: tuple[ColumnOrigin, ...]
    warnings: tuple[Text, ...]
    # Whether they are a proposal that was approved with no change, and so needs no file.
    approved_as_proposed: bool = False
    # The published row, where they were taken from it and not computed.
    sent: SentAssumptions | None = None

    @property
    def approved(self) -> bool:
        return bool(self.files) or self.approved_as_proposed

    @property
    def basis(self) -> Text:
        """Which assumptions these are, in a few words."""
        if self.files:
            return tr("approved[[, from {files}]]", files=", ".join(self.files))
        return tr("approved as proposed") if self.approved else tr("proposed from the data")

    def csv_rows(self) -> list[dict[str, Any]]:
        """The rows of supuestos.csv."""
        return [dict(zip(HEADERS, astuple(row), strict=True)) for row in self.days]

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.day,
            "week": self.monday,
            "source": "approved" if self.approved else "proposed",
            "files": list(self.files),
            "days": list(map(dated_json, self.days)),
            "origins": {origin.column: english([origin.text])[0] for origin in self.origins},
            "warnings": english(self.warnings),
        }


def rounded(gwh: Decimal) -> Decimal:
    return gwh.quantize(_HUNDREDTH, ROUND_HALF_UP)


def forecast_thermal(
    data: Dataset,
    rules: Rules,
    day: date,
    wanted: Sequence[date],
    programmed: Mapping[date, Decimal],
    generation: GenerationOf | None = None,
) -> Forecast:
    """Thermal before the table starts: as measured, else the recent mean or a higher programme."""
    length_days = rules.integer("forecast.thermal_days", day)
    searched = window(day, max(length_days, rules.integer("forecast.demand_days", day)))
    real = (generation or generation_before(data, rules, day))(*searched).thermal_gwh
    measured = {ahead: rounded(real[ahead]) for ahead in wanted if ahead in real}
    recent = list(real.values())[-length_days:]
    usual_gwh = rounded(mean(recent)) if recent else ZERO
    # The programme is a minimum: plants that have been running above it go on doing so.
    least_gwh = ZERO if repeats_first_release(rules, day) else usual_gwh
    ahead_gwh = {d: programmed[d] for d in wanted if d in programmed and d not in real}
    ordered = {d: gwh for d, gwh in ahead_gwh.items() if gwh >= least_gwh}
    rest = [ahead for ahead in wanted if ahead not in measured and ahead not in ordered]
    parts = [(measured, tr("as measured")), (ordered, tr("as programmed"))]
    warnings: tuple[Text, ...] = ()
    if rest:
        if not real:
            raise MissingDataError(
                "[[generacion has no Termica|No real thermal generation is known]] from {first} "
                "to {last}, so thermal generation on {days} cannot be proposed.[[ Add it, or an "
                "approved supuestos.csv.]]",
                first=searched[0],
                last=searched[1],
                days=days_text(rest),
            )
        how = tr(
            "{usual}, the mean of the last {recent} days",
            usual=Figure(usual_gwh, 2),
            recent=len(recent),
        )
        parts.append((dict.fromkeys(rest, usual_gwh), how))
        subject = tr("thermal generation")
        warnings = gaps_warning(subject, window(day, length_days), real)
    origin = joined(
        formula("{days}: {how}.", days=days_text(values), how=how)
        for values, how in parts
        if values
    )
    return Forecast({d: gwh for values, _ in parts for d, gwh in values.items()}, origin, warnings)


def propose_days(
    data: Dataset,
    rules: Rules,
    day: date,
    start: ReservoirState,
    first_open: date,
    programmed: Mapping[date, Decimal],
) -> Assumptions:
    """A proposal dated `day`, to the Sunday of `first_open`, the first day left to decide."""
    wanted = days(start.day + DAY, weekday_of(first_open, SUNDAY))
    generation = generation_before(data, rules, day)
    inflows = forecast_inflows(data, rules, day, wanted)
    demand = forecast_demand(data, rules, day, wanted, generation)
    other = forecast_other(data, rules, day, wanted, generation)
    losses = forecast_losses(data, rules, day, inflows.gwh, generation)
    lead = days(wanted[0], first_open - DAY)
    thermal = forecast_thermal(data, rules, day, lead, programmed, generation)

    def assumed(ahead: date) -> AssumedDay:
        demand_gwh = rounded(demand.gwh[ahead])
        other_gwh = min(demand_gwh, rounded(other.gwh[ahead]))
        room_gwh = max(ZERO, demand_gwh - other_gwh)
        return AssumedDay(
            ahead,
            rounded(inflows.gwh[ahead]),
            demand_gwh,
            other_gwh,
            rounded(losses.gwh[ahead]),
            min(thermal.gwh[ahead], room_gwh) if ahead < first_open else None,
        )

    columns = dict(zip(HEADERS[1:], (inflows, demand, other, losses, thermal), strict=True))
    return Assumptions(
        day,
        first_open,
        tuple(map(assumed, wanted)),
        (),
        tuple(ColumnOrigin(header, column.origin) for header, column in columns.items()),
        unique([*start.warnings, *(w for column in columns.values() for w in column.warnings)]),
    )
