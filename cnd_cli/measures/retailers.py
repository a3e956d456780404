"""Amounts shared among the retailers by their commercial demand."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from cnd_cli.core.catalogue.measures.settlement import COMMERCIAL_DEMAND
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.money import share_out, total
from cnd_cli.core.trace import Step
from cnd_cli.measures.inputs import by_name, table_text
from cnd_cli.measures.results import figure
from cnd_cli.translation.messages import formula
from cnd_cli.translation.text import quoted


@dataclass(frozen=True)
class Share:
    name: str
    basis_mwh: Decimal
    amount_cop: Decimal
    step: Step


def shares(
    total_cop: Decimal, basis_mwh: Mapping[str, Decimal], called: Callable[[str], object] = str
) -> tuple[Share, ...]:
    """Pro rata, to the centavo."""
    whole_mwh = total(basis_mwh.values())

    def share(name: str, amount_cop: Decimal) -> Share:
        figures = map(figure, (total_cop, basis_mwh[name], whole_mwh, amount_cop))
        says = formula("{}: {} × {} / {} MWh = {} COP", called(name), *figures)
        return Share(name, basis_mwh[name], amount_cop, Step(says))

    return tuple(share(name, cop) for name, cop in share_out(total_cop, basis_mwh).items())


def commercial_demand_mwh(data: Dataset, day: date) -> dict[str, Decimal]:
    """Each retailer's demand over the day."""
    demand_mwh = {}
    for rows in by_name(data.on(COMMERCIAL_DEMAND, day), lambda row: row.agent).values():
        whole_day = [row for row in rows if row.period is None]
        if whole_day and len(rows) > 1:
            raise InputError(
                "{source}: {agent} has a total for {day} and also rows by period, which would "
                "count twice. Keep one or the other.",
                source=whole_day[0].source,
                agent=quoted(rows[0].agent),
                day=day,
            )
        demand_mwh[min(row.agent for row in rows)] = total(r.demand_mwh for r in rows)
    if not any(demand_mwh.values()):
        raise MissingDataError(
            "No commercial demand on {day} by which to share out the restrictions. Supply it in "
            "{table}.",
            day=day,
            table=table_text(COMMERCIAL_DEMAND),
        )
    return demand_mwh
