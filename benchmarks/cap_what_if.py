"""A real day's pre-dispatch with and without the caps on offers."""

from datetime import date
from decimal import Decimal
from statistics import mean
from typing import Any

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.calendar import month_start
from cnd_cli.core.catalogue.market import AVAILABILITY, HOURLY_DEMAND, OFFER_PRICES, UNITS
from cnd_cli.core.catalogue.measures.gas import (
    EFFICIENCIES,
    RATIONING_COST,
    Efficiency,
    RationingCost,
)
from cnd_cli.core.catalogue.measures.spot import DECLARED_COSTS, DeclaredCost
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Extract, Source
from cnd_cli.dispatch.offers import MarketDay, market_day
from cnd_cli.dispatch.predispatch import Predispatch, predispatch
from cnd_cli.extracts.folder import open_folder
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.measures.spot.prices import pbna_cop_kwh
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.translation.text import number

# The dearest of the days in the data, where a cap has most to act on.
DAY = date(2019, 9, 19)
ASSUMED = Source("assumed")
COST_PCT_OF_OFFER = 80
HEAT_RATE_MBTU_MWH = Decimal(9)
# A CRO1 far above every offer, and one low enough to bind.
CRO1_COP_KWH = (Decimal(1500), Decimal(350))

Tables = dict[Extract[Any], list[Any]]


def assumed_costs(market: MarketDay) -> Tables:
    zero, unused = Decimal(0), (None,) * 5
    fuel = {
        o.resource: o.offer_cop_mwh * COST_PCT_OF_OFFER / 100 for o in market.offers if o.thermal
    }
    rows = [
        DeclaredCost(DAY, name, zero, zero, cost, zero, *unused, ASSUMED)
        for name, cost in fuel.items()
    ]
    return {DECLARED_COSTS: rows}


def assumed_gas(market: MarketDay, cro1_cop_kwh: Decimal) -> Tables:
    cen_mw = {o.resource: max(*o.availability_mw, Decimal(1)) for o in market.offers if o.thermal}
    return {
        RATIONING_COST: [RationingCost(month_start(DAY), cro1_cop_kwh, ASSUMED)],
        EFFICIENCIES: [
            Efficiency(n, HEAT_RATE_MBTU_MWH, mw, None, ASSUMED) for n, mw in cen_mw.items()
        ],
    }


def _row(label: str, result: Predispatch, declared: MarketDay) -> list[str]:
    pairs = list(zip(declared.offers, result.market.offers, strict=True))
    running = [offer for offer, _ in pairs if result.energy_mwh(offer.resource)]
    as_declared_cop = sum(
        offer.offer_cop_mwh * result.energy_mwh(offer.resource) + offer.start_stop_cop
        for offer in running
    )
    return [
        label,
        f"{sum(old.offer_cop_mwh != new.offer_cop_mwh for old, new in pairs)} of {len(pairs)}",
        number(mean(result.mpo_cop_mwh) / 1000, 1),
        number(max(result.mpo_cop_mwh) / 1000, 1),
        number(result.thermal_gwh, 1),
        number(result.cost_cop / 10**6, 0),
        number(Decimal(as_declared_cop) / 10**6, 0),
    ]


def report() -> str:
    rules, data = load_rules(), open_folder(real_data() / "dispatch")
    daily: list[Extract[Any]] = [OFFER_PRICES, AVAILABILITY, HOURLY_DEMAND]
    real: Tables = {table: list(data.on(table, DAY)) for table in daily}
    real[UNITS] = list(data.rows(UNITS))
    declared = market_day(data, rules, DAY)

    def what_if(name: str, assumed: Tables) -> Predispatch:
        return predispatch(adjusted_market_day(Dataset.of(real | assumed), rules, DAY, [name]))

    spot = what_if("spot-cap", assumed_costs(declared))
    cases = {"No cap": predispatch(declared), "Spot cap (draft)": spot}
    for cro1 in CRO1_COP_KWH:
        label = f"Gas cap of 2025, CRO1 assumed {number(cro1, 0)} COP/kWh"
        cases[label] = what_if("gas-rationing-2025", assumed_gas(declared, cro1))
    fixed = rules.decimal("spot_cap.pbna_cop_kwh", DAY)
    hours = zip(spot.mpo_cop_mwh, spot.thermal_mw, strict=True)
    pbna = [pbna_cop_kwh(mpo / 1000, thermal_mw > 0, fixed) for mpo, thermal_mw in hours]
    above = sum(price > mpo / 1000 for price, mpo in zip(pbna, spot.mpo_cop_mwh, strict=True))
    headers = (
        "Case",
        "Offers changed",
        "Mean MPO, COP/kWh",
        "Peak MPO, COP/kWh",
        "Thermal, GWh",
        "Cost, million COP",
        "The same at the declared offers",
    )
    table = markdown_table(headers, (_row(name, case, declared) for name, case in cases.items()))
    return (
        f"{table}\n\nXM's offers and demand forecast of {DAY}, on which neither measure applied. "
        f"Assumed, since the data lacks them: variable costs of {COST_PCT_OF_OFFER} % of each "
        f"thermal offer; CRO1; a heat rate of {HEAT_RATE_MBTU_MWH} MBTU/MWh; and a CEN equal to "
        "the day's highest availability, at least 1 MW. The lower CRO1 is unrealistic, and only "
        "shows the cap binding. With no reservoir levels, seed 0 draws the ties. "
        f"Under the draft, trades would settle at a mean PBNA of {number(mean(pbna), 1)} COP/kWh, "
        f"above the MPO in {above} of 24 hours. Prices leave out Delta."
    )


if __name__ == "__main__":
    print(report())
