"""PBN and PBNA by hour (arts. 5, 6 and 9)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.calendar import PERIODS, month_end, month_start
from cnd_cli.core.catalogue.measures import NATIONAL_PRICES, WEIGHTED_SCARCITY_PRICE_COP_KWH
from cnd_cli.core.catalogue.measures.spot import NationalPrice
from cnd_cli.core.catalogue.weekly import ACTIVATION_PRICE_COP_KWH, MARGINAL_SCARCITY_PRICE_COP_KWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.rules import Rules
from cnd_cli.core.schema import Daily
from cnd_cli.core.text import Text
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import table_text
from cnd_cli.measures.results import KWH_PER_MWH, about, figure, periods_text
from cnd_cli.measures.spot.merit import InMerit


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
    pea, about_pea = _activation_price(data, rules, day)
    fixed = rules.decimal("spot_cap.pbna_cop_kwh", day)
    hours = []
    for period, plants in merit.items():
        pbn, pbn_step = _national_price(plants, given.get(period))
        thermal = any(plant.offer and plant.offer.thermal for plant in plants)
        pbna, called = pbna_cop_kwh(pbn, thermal, fixed), pbn > pea.value
        pep = _weighted_price(data, day, period) if called else None
        regime = "above PEA {}: the OEF are called" if called else "at most PEA {}"
        steps = [pbn_step, Step(f"PBN is {regime.format(figure(pea.value))}", source=pea.source)]
        if pep:
            steps.append(Step(f"PEp = {figure(pep.value)}", source=pep.source))
        why = "a thermal plant is in merit" if thermal else "no thermal plant is in merit"
        step = Step(f"Period {period}: PBNA = {figure(pbna)}, since {why}", steps)
        pep_value = pep.value if pep else None
        hours.append(
            HourPrice(period, pbn, pbna, pea.value, pep_value, thermal, pbna > pbn, called, step)
        )
    return tuple(hours), (*about_pea, *_warnings(day, hours, given))


def _national_price(plants: Sequence[InMerit], given: NationalPrice | None) -> tuple[Decimal, Step]:
    if given:
        return given.pbn_cop_kwh, Step(f"PBN = {figure(given.pbn_cop_kwh)}", source=given.source)
    dearest = plants[-1]
    if dearest.offer is None:
        raise MissingDataError(
            f"{dearest.source}: no plant with an offer is in merit in this hour, so none sets "
            f"PBN. Add the other plants' generation, or give {table_text(NATIONAL_PRICES)}."
        )
    pbn = dearest.offer.offer_cop_mwh / KWH_PER_MWH
    says = f"PBN = {figure(pbn)}, the adjusted offer of {dearest.resource}"
    return pbn, Step(says, source=dearest.source)


def _activation_price(data: Dataset, rules: Rules, day: date) -> tuple[Daily, tuple[Text, ...]]:
    """Any day's value serves its month."""
    month = month_start(day), month_end(day)
    rows, stand_in = data.between(ACTIVATION_PRICE_COP_KWH, *month), []
    if not rows and rules.flag("pbp.marginal_price_stands_in", day):
        rows = data.between(MARGINAL_SCARCITY_PRICE_COP_KWH, *month)
        stand_in = [MARGINAL_SCARCITY_PRICE_COP_KWH.name]
    if not rows:
        raise MissingDataError(
            f"No scarcity activation price (PEA) for {day:%Y-%m}, which decides between articles "
            "7 and 9 of the draft spot cap. Supply it in PrecEscaAct (Id,Value,Date)."
        )
    for row in rows:
        if row.value != rows[0].value:
            raise InputError(
                f"{row.source}: the activation price is {row.value}, but {rows[0].value} in "
                f"{rows[0].source}. A month has one value: keep the right one."
            )
    return rows[0], about(day, "{} stands in for PEA.", "{} sustituye al PEA.", stand_in)


def _weighted_price(data: Dataset, day: date, period: int) -> Daily:
    if row := data.one(WEIGHTED_SCARCITY_PRICE_COP_KWH, day):
        return row
    raise MissingDataError(
        f"PBN is above PEA on {day} in period {period}, so spot energy is paid at the weighted "
        f"scarcity price. Supply that day's in {table_text(WEIGHTED_SCARCITY_PRICE_COP_KWH)}."
    )


def _warnings(
    day: date, hours: Sequence[HourPrice], given: Mapping[int, NationalPrice]
) -> tuple[Text, ...]:
    settled = {hour.period for hour in hours}
    return (
        *about(
            day,
            "periods {} have no ideal generation, so the totals leave them out.",
            "los periodos {} no tienen generación ideal, y los totales los omiten.",
            periods_text(set(PERIODS) - settled),
        ),
        *about(
            day,
            "PBN in periods {} is the dearest adjusted offer in merit, with no Delta and no "
            "allowance for inflexible plants. Give ASIC's own in the table pbn.",
            "el PBN de los periodos {} es la mayor oferta ajustada en mérito, sin Delta ni "
            "inflexibilidades. Indique el del ASIC en la tabla pbn.",
            periods_text(settled - given.keys()),
        ),
        *about(
            day,
            "PBNA is above PBN in periods {}, because a thermal plant is in merit.",
            "el PBNA supera al PBN en los periodos {}, porque hay generación térmica en mérito.",
            periods_text(hour.period for hour in hours if hour.pbna_above_pbn),
        ),
    )
