"""The pre-dispatch against XM's published prices, on every real day that has an iMAR."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import mean

from benchmarks.common import markdown_table, real_data
from cnd_cli.core.catalogue.market import PUBLISHED_PRICES
from cnd_cli.core.dataset import Dataset
from cnd_cli.dispatch.offers import MarketDay, market_day
from cnd_cli.dispatch.predispatch import predispatch
from cnd_cli.dispatch.result import PriceComparison, compare_with_xm
from cnd_cli.extracts.folder import open_folder
from cnd_cli.settings.rule_sets import load_rules

DEMAND_PCT = range(92, 104)


def real_days() -> tuple[Dataset, list[MarketDay]]:
    data = open_folder(real_data() / "dispatch")
    days = sorted({row.day for row in data.rows(PUBLISHED_PRICES)})
    return data, [market_day(data, load_rules(), day) for day in days]


def free_starts(market: MarketDay) -> MarketDay:
    offers = tuple(replace(offer, start_stop_cop=Decimal(0)) for offer in market.offers)
    return replace(market, offers=offers)


def scaled(market: MarketDay, pct: int) -> MarketDay:
    return replace(market, demand_mw=tuple(mw * pct / 100 for mw in market.demand_mw))


def figures(found: Sequence[PriceComparison]) -> list[str]:
    errors_pct = [error for comparison in found for error in comparison.errors_pct]
    return [
        f"{sum(comparison.exact_periods for comparison in found)} of {24 * len(found)}",
        f"{mean(errors_pct):.2f} %",
        f"{max(errors_pct):.2f} %",
        f"{mean(comparison.pbp_error_pct or 0 for comparison in found):.2f} %",
    ]


def best_demand(market: MarketDay, compare: Callable[[MarketDay], PriceComparison]) -> str:
    exact = {pct: compare(scaled(market, pct)).exact_periods for pct in DEMAND_PCT}
    best = max(exact, key=lambda pct: (exact[pct], -abs(pct - 100)))
    return "" if best == 100 else f"{exact[best]} at {best} %"


def report() -> str:
    data, markets = real_days()

    def compare(market: MarketDay) -> PriceComparison:
        comparison = compare_with_xm(data, load_rules(), predispatch(market))
        assert comparison is not None
        return comparison

    found = [compare(market) for market in markets]
    rows = [
        [market.day, *figures([comparison]), best_demand(market, compare)]
        for market, comparison in zip(markets, found, strict=True)
    ]
    exact = [row[0] for row in rows if row[1] == "24 of 24"]
    rows = [row for row in rows if row[0] not in exact]
    rows.append(["**All**", *figures(found), ""])
    rows.append(["Merit order alone", *figures([compare(free_starts(m)) for m in markets]), ""])
    headers = ["Day", "At XM's exact price", "Mean error", "Worst error", "PBP error", "Diagnosis"]
    return (
        f"{markdown_table(headers, rows)}\n\n"
        "Each day's OFEI and demand forecast, against the MPO of its iMAR; errors are absolute. "
        f"The {len(exact)} days not listed are exact. "
        "Diagnosis is not the model: it gives the periods that would match with that day's demand "
        "scaled by the best whole percentage, chosen after seeing XM's prices."
    )


if __name__ == "__main__":
    print(report())
