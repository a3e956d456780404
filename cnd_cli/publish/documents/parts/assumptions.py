"""A week's assumptions, and where each came from."""

from decimal import Decimal

from cnd_cli.core.money import mean
from cnd_cli.core.titles import COLUMN_TITLES
from cnd_cli.programme import Assumptions
from cnd_cli.programme.assumptions import HEADERS
from cnd_cli.programme.balance import AssumedDay
from cnd_cli.publish.blocks import Bullets, Row, Table
from cnd_cli.publish.documents.figures import figures
from cnd_cli.publish.documents.names import DATE
from cnd_cli.translation.messages import Figure, joined, tr

COLUMNS = {header: COLUMN_TITLES[header] for header in HEADERS[1:]}


def origins(assumptions: Assumptions) -> Bullets:
    if assumptions.approved:
        return Bullets((assumptions.origins[0].text,))
    return Bullets(
        tuple(joined([COLUMNS[origin.column], origin.text], ". ") for origin in assumptions.origins)
    )


def _terms(row: AssumedDay) -> tuple[Decimal, ...]:
    return row.inflows_gwh, row.demand_gwh, row.other_gwh, row.losses_gwh


def means_gwh(proposal: Assumptions) -> list[Decimal]:
    week = [row for row in proposal.days if row.day >= proposal.monday]
    return [mean(terms) for terms in zip(*map(_terms, week), strict=True)]


def assumptions_table(proposal: Assumptions) -> Table:
    rows = []
    for row in proposal.days:
        thermal = "" if row.thermal_gwh is None else Figure(row.thermal_gwh, 2)
        rows.append(Row((row.day, *figures(*_terms(row), places=2), thermal)))
    means = figures(*means_gwh(proposal), places=2)
    return Table(
        tr("Assumptions for each day (GWh)"),
        (DATE, *COLUMNS.values()),
        (*rows, Row((tr("Mean"), *means, ""), stressed=True)),
        tr(
            "The mean is of the week that starts on {monday}, in which thermal generation is the "
            "result of the simulation and not an assumption.",
            monday=proposal.monday,
        ),
        sheet=tr("Assumptions"),
    )
