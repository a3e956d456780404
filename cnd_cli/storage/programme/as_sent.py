"""A published table, rebuilt from its row with no figure taken from today's extracts."""

from dataclasses import replace

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.sent import SentTable
from cnd_cli.core.catalogue.weekly import SendaDay
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.messages import Figure, tr
from cnd_cli.core.money import ZERO
from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text
from cnd_cli.storage.programme.adjustments import InForce
from cnd_cli.storage.programme.assumptions import HEADERS, Assumptions, Origin
from cnd_cli.storage.programme.balance import AssumedDay, run_balance
from cnd_cli.storage.programme.observed import Reservoir
from cnd_cli.storage.programme.plan import Plan, Problem, TableDay
from cnd_cli.storage.programme.simulation import table_of
from cnd_cli.storage.programme.table import ThermalTable


def _assumptions(sent: SentTable) -> Assumptions:
    days = tuple(
        AssumedDay(
            row.day,
            row.inflows_gwh,
            row.demand_gwh,
            row.other_gwh,
            row.losses_gwh,
            row.thermal_gwh if row.day < sent.day else None,
        )
        for row in sent.days
    )
    how = tr("As published on {day}.", day=sent.sent_on)
    origins = tuple(Origin(header, how) for header in HEADERS[1:])
    return Assumptions(sent.computed_on, sent.day, days, sent.files, origins, ())


def _shortfall(sent: SentTable) -> tuple[Text, ...]:
    warning = tr(
        "The senda is not reached: the table as published ends {sunday} {gwh} GWh short.",
        sunday=sent.days[-1].day,
        gwh=Figure(sent.shortfall_gwh),
    )
    return (warning,) if sent.shortfall_gwh else ()


def corrected(sent: SentTable | None, week: InForce) -> tuple[Text, ...]:
    if sent is None or sent.source.rank <= 1 or week.approval is None:
        return ()
    return (
        tr(
            "The table of the week of {day} was corrected (revision {revision}). The approval of "
            "{approved} may be of an earlier revision: check that it covers this one.",
            day=sent.day,
            revision=sent.source.rank,
            approved=week.approval.day,
        ),
    )


def table_as_sent(data: Dataset, rules: Rules, sent: SentTable) -> ThermalTable:
    source, assumptions = sent.source, _assumptions(sent)
    start = Reservoir(sent.days[0].day - DAY, sent.volume_gwh, sent.capacity_gwh, source, source)
    week = tuple(
        TableDay(row.day, row.thermal_gwh, row.available_gwh or ZERO, row.bound_gwh or ZERO)
        for row in sent.days
        if row.day >= sent.day
    )
    programme = zip(assumptions.days, (row.thermal_gwh for row in sent.days), strict=True)
    balance = run_balance(start.volume_gwh, start.capacity_gwh, programme)
    problem = Problem(
        start,
        assumptions.days,
        {row.day: row.available_gwh for row in week},
        start.gwh(sent.path_pct),
        rules.decimal("thermal.hydro_min_gwh", sent.day),
        rules.integer("thermal.decimals", sent.day),
    )
    target = SendaDay(week[-1].day, sent.path_pct, None, source)
    plan = Plan(week, balance, sent.share, sent.shortfall_gwh)
    table = table_of(data, rules, assumptions, target, problem, plan)
    warnings = (*_shortfall(sent), *table.warnings)
    return replace(table, senda_met_on=sent.senda_met_on, warnings=warnings, sent=sent)
