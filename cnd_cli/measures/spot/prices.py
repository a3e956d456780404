"""PBN and PBNA by hour (arts. 5, 6 and 9)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import PERIODS
from cnd_cli.core.catalogue.measures.spot import (
    NATIONAL_PRICES,
    WEIGHTED_SCARCITY_PRICE_COP_KWH,
    NationalPrice,
)
from cnd_cli.core.catalogue.weekly import ACTIVATION_PRICE_COP_KWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.scarcity import ScarcityPrice, scarcity_price
from cnd_cli.core.schema import Daily
from cnd_cli.core.trace import Step
from cnd_cli.core.units import KWH_PER_MWH
from cnd_cli.measures.inputs import table_text
from cnd_cli.measures.results import figure, naming, periods_text
from cnd_cli.measures.spot.merit import InMerit
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class HourPrice:
    period: int
    pbn_cop_kwh: Decimal
    pbna_cop_kwh: Decimal
    pea_cop_kwh: Decimal
    # Given only in an hour when PBN is above PEA.
    pep_cop_kwh: Decimal | None
    thermal_in_merit: bool
    pbna_above_pbn: bool
    # PBN is above PEA: the OEF are called, and their deviations are settled at PBN.
    oef_called: bool
    step: Step


def pbna_cop_kwh(pbn_cop_kwh: Decimal, thermal_in_merit: bool, fixed_cop_kwh: Decimal) -> Decimal:
    """The fixed price, unless no thermal plant is in merit (art. 6)."""
    return fixed_cop_kwh if thermal_in_merit else pbn_cop_kwh


def hour_prices(
    data: Dataset, rules: Rules, day: date, merit: Mapping[int, Sequence[InMerit]]
) -> tuple[tuple[HourPrice, ...], tuple[Text, ...]]:
    given = {row.period: row for row in data.on(NATIONAL_PRICES, day)}
    pea = _activation_price(data, rules, day)
    fixed = rules.decimal("spot_cap.pbna_cop_kwh", day)

    def priced(period: int) -> HourPrice:
        pbn, pbn_step = _national_price(merit[period], given.get(period))
        thermal = any(plant.offer and plant.offer.thermal for plant in merit[period])
        pbna, called = pbna_cop_kwh(pbn, thermal, fixed), pbn > pea.price_cop_kwh
        pep = _weighted_price(data, day, period) if called else None
        price = figure(pea.price_cop_kwh)
        says = (
            tr("PBN is above PEA {price}", price=price)
            if called
            else tr("PBN is at most PEA {price}", price=price)
        )
        steps = [pbn_step, Step(says, source=pea.source)]
        if pep:
            says = tr("the OEF are called: PEp = {pep}", pep=figure(pep.value))
            steps.append(Step(says, source=pep.source))
        why = tr("a thermal plant is in merit") if thermal else tr("no thermal plant is in merit")
        says = tr(
            "Period {period}: PBNA = {pbna}, since {why}", period=period, pbna=figure(pbna), why=why
        )
        return HourPrice(
            period,
            pbn,
            pbna,
            pea.price_cop_kwh,
            pep.value if pep else None,
            thermal_in_merit=thermal,
            pbna_above_pbn=pbna > pbn,
            oef_called=called,
            step=Step(says, steps),
        )

    hours = tuple(map(priced, merit))
    return hours, _warnings(day, hours, given, pea)


def _national_price(plants: Sequence[InMerit], given: NationalPrice | None) -> tuple[Decimal, Step]:
    if given:
        return given.pbn_cop_kwh, Step(
            formula("PBN = {}", figure(given.pbn_cop_kwh)), source=given.source
        )
    dearest = plants[-1]
    if dearest.offer is None:
        raise MissingDataError(
            "{source}: no plant with an offer is in merit in this hour, so none sets PBN. Add the "
            "other plants' generation, or give {table}.",
            source=dearest.source,
            table=table_text(NATIONAL_PRICES),
        )
    pbn = dearest.offer.offer_cop_mwh / KWH_PER_MWH
    says = tr(
        "PBN = {pbn}, the adjusted offer of {resource}", pbn=figure(pbn), resource=dearest.resource
    )
    return pbn, Step(says, source=dearest.source)


def _activation_price(data: Dataset, rules: Rules, day: date) -> ScarcityPrice:
    if price := scarcity_price(data, rules, day):
        return price
    raise MissingDataError(
        "No scarcity activation price (PEA) for {day:%Y-%m}, which decides between articles 7 and "
        "9 of the draft spot cap. Supply it in PrecEscaAct (Id,Value,Date).",
        day=day,
    )


def _weighted_price(data: Dataset, day: date, period: int) -> Daily:
    if row := data.one(WEIGHTED_SCARCITY_PRICE_COP_KWH, day):
        return row
    raise MissingDataError(
        "PBN is above PEA on {day} in period {period}, so spot energy is paid at the weighted "
        "scarcity price. Supply that day's in {table}.",
        day=day,
        period=period,
        table=table_text(WEIGHTED_SCARCITY_PRICE_COP_KWH),
    )


def _warnings(
    day: date, hours: Sequence[HourPrice], given: Mapping[int, NationalPrice], pea: ScarcityPrice
) -> tuple[Text, ...]:
    settled = {hour.period for hour in hours}
    stand_in = [] if pea.series == ACTIVATION_PRICE_COP_KWH.name else [pea.series]
    return (
        *naming("{names} stands in for PEA.", day, stand_in),
        *naming(
            "periods {names} have no ideal generation, so the totals leave them out.",
            day,
            periods_text(set(PERIODS) - settled),
        ),
        *naming(
            "PBN in periods {names} is the dearest adjusted offer in merit, with no Delta and "
            "no allowance for inflexible plants. Give ASIC's own in the table pbn.",
            day,
            periods_text(settled - given.keys()),
        ),
        *naming(
            "PBNA is above PBN in periods {names}, because a thermal plant is in merit.",
            day,
            periods_text(hour.period for hour in hours if hour.pbna_above_pbn),
        ),
    )
