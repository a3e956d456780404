"""The lines between a measure's label and its tables."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cnd_cli.translation.messages import Figure, days_text, tr
from cnd_cli.translation.text import Text

if TYPE_CHECKING:
    from cnd_cli.measures.gas.day import GasRationingDay
    from cnd_cli.measures.menu.quote import MenuResult
    from cnd_cli.measures.spot.day import SpotCapDay
    from cnd_cli.measures.spot.week import SpotCapWeek


def gas_lead(result: "GasRationingDay") -> Iterator[Text]:
    yield tr("Operation of {day}", day=result.date)
    if result.limit_cop_mwh is not None:
        limit = Figure(result.limit_cop_mwh, 0)
        yield tr("Offer limit {limit} COP/MWh; seed {seed}", limit=limit, seed=result.seed)
    if result.refund_cop is not None:
        yield tr("Refund on forced generation {refund} COP", refund=Figure(result.refund_cop, 2))


def spot_lead(result: "SpotCapDay | SpotCapWeek") -> Iterator[Text]:
    from cnd_cli.measures.spot.day import SpotCapDay

    if isinstance(result, SpotCapDay):
        yield tr("Operation of {day}; seed {seed}", day=result.date, seed=result.seed)
        return
    yield tr(
        "Report to SSPD, MME and CREG: {first} to {last}; seed {seed}",
        first=result.first_day,
        last=result.last_day,
        seed=result.seed,
    )
    if result.missing_days:
        yield tr("PARTIAL: the totals leave out {days}", days=days_text(result.missing_days))


def menu_lead(result: "MenuResult", single: bool) -> Iterator[Text]:
    yield tr(
        "On {day}: PEI {lower} COP/kWh, TRM {trm} COP/USD",
        day=result.date,
        lower=result.lower_cop_kwh,
        trm=result.trm_cop_usd,
    )
    if result.equal_months:
        yield tr("Equal months: the present values are for 1 MWh a month")
    if single and (charge := result.assignments[0].charge_usd_mwh) is not None:
        yield tr("The menu's charge is {charge} USD/MWh", charge=Figure(charge, 6))
