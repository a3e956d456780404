"""Each agent's purchases in the spot market, and its sales (art. 10.iii)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures.settlement import COMMERCIAL_DEMAND
from cnd_cli.core.catalogue.measures.spot import CONTRACTS, PLANTS
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.money import ZERO, total
from cnd_cli.core.names import fold
from cnd_cli.measures.inputs import by_name, need_table
from cnd_cli.measures.results import naming, periods_text
from cnd_cli.measures.spot.pay import PlantHour, worth_cop
from cnd_cli.measures.spot.prices import HourPrice
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

# Sums of rounded figures may differ by this much before the user is told.
_ROUNDING_MWH = 1


@dataclass(frozen=True)
class AgentTrade:
    agent: str
    purchases_mwh: Decimal
    # At PBNA, as every national transaction is (arts. 6 and 9.iii).
    purchases_cop: Decimal
    sales_mwh: Decimal


class Book:
    """The day's contracts and demand, by period and folded agent."""

    def __init__(self, data: Dataset, day: date) -> None:
        need_table(
            data, CONTRACTS, tr("Contract cover under the draft spot cap"), may_be_empty=True
        )
        self.day = day
        self.net_sold_mwh: dict[int, dict[str, Decimal]] = defaultdict(dict)
        self.demand_mwh: dict[int, dict[str, Decimal]] = defaultdict(dict)
        self.names = {fold(plant.agent): plant.agent for plant in data.rows(PLANTS)}
        for row in data.on(COMMERCIAL_DEMAND, day):
            if row.period is None:
                raise MissingDataError(
                    "{source}: the demand of {agent} has no Periodo, and spot purchases are "
                    "settled by the hour. Give it by period.",
                    source=row.source,
                    agent=quoted(row.agent),
                )
            self.demand_mwh[row.period][fold(row.agent)] = row.demand_mwh
            self.names.setdefault(fold(row.agent), row.agent)
        self._known = set(self.names)
        for deal in data.on(CONTRACTS, day):
            self.net_sold_mwh[deal.period][fold(deal.agent)] = deal.sold_mwh - deal.bought_mwh
            self.names.setdefault(fold(deal.agent), deal.agent)

    def positions_mwh(self, period: int, plants: Iterable[PlantHour]) -> dict[str, Decimal]:
        """Demand and contracts that own plants leave uncovered. Below zero, energy to resell."""
        positions = dict(self.net_sold_mwh[period])
        for agent, demand_mwh in self.demand_mwh[period].items():
            positions[agent] = positions.get(agent, ZERO) + demand_mwh
        for plant in plants:
            agent = fold(plant.agent)
            positions[agent] = positions.get(agent, ZERO) - plant.contract_mwh
        return positions

    def resold_mwh(self, period: int, plants: Iterable[PlantHour]) -> Decimal:
        return total(max(ZERO, -mwh) for mwh in self.positions_mwh(period, plants).values())

    def trades(
        self, hours: Sequence[HourPrice], plants: Mapping[int, Sequence[PlantHour]]
    ) -> tuple[AgentTrade, ...]:
        parts = []
        for hour in hours:
            for agent, mwh in self.positions_mwh(hour.period, plants[hour.period]).items():
                bought = max(ZERO, mwh)
                cost = worth_cop(bought, hour.pbna_cop_kwh)
                parts.append(AgentTrade(self.names[agent], bought, cost, bought - mwh))
            for plant in plants[hour.period]:
                parts.append(AgentTrade(self.names[fold(plant.agent)], ZERO, ZERO, plant.spot_mwh))
        return summed_trades(parts)

    def warnings(self, plants: Mapping[int, Sequence[PlantHour]]) -> tuple[Text, ...]:
        unbalanced = [
            period
            for period, rows in plants.items()
            if abs(
                total(self.positions_mwh(period, rows).values()) - total(r.spot_mwh for r in rows)
            )
            > _ROUNDING_MWH
        ]
        open_agents = {a for hour in self.net_sold_mwh.values() for a, mwh in hour.items() if mwh}
        return (
            *naming(
                "{names} has no contracts, so all energy counts as traded in the spot market.",
                self.day,
                [] if open_agents else [CONTRACTS.name],
            ),
            *naming(
                "spot purchases and sales differ in periods {names}. Check that ideal "
                "generation equals commercial demand, and that each contract has both its "
                "sides.",
                self.day,
                periods_text(unbalanced),
            ),
            *naming(
                "these agents have contracts but no plant and no demand, so they count as pure "
                "traders: {names}.",
                self.day,
                [self.names[agent] for agent in sorted(open_agents - self._known)],
            ),
        )


def summed_trades(parts: Iterable[AgentTrade]) -> tuple[AgentTrade, ...]:
    """One row for each agent."""
    return tuple(
        AgentTrade(
            rows[0].agent,
            total(row.purchases_mwh for row in rows),
            total(row.purchases_cop for row in rows),
            total(row.sales_mwh for row in rows),
        )
        for rows in by_name(parts, lambda part: part.agent).values()
    )
