"""The demo, on one screen of 80 by 24."""

from cnd_cli.cli.screen import Screen
from cnd_cli.core.messages import Figure, tr
from cnd_cli.operations.demo import Tour
from cnd_cli.publish.commands import command_line


def draw_demo(screen: Screen, tour: Tour) -> None:
    screen.heading(tr("A synthetic dry season: the checks on which something changed"))
    screen.table(
        (tr("Date"), tr("Level (%)"), tr("Senda (%)"), "NE", tr("Condition"), tr("Risk period")),
        (
            (
                check.day,
                Figure(check.ne.raw.volume_pct, 2),
                Figure(check.ne.raw.path_pct, 2),
                check.ne.level,
                check.condition,
                tr("Yes") if check.risk_period else tr("No"),
            )
            for check in tour.checks
        ),
    )
    screen.line()
    outlook = tour.outlook
    screen.line(tr("Outlook of {day}. {sentence}", day=outlook.day, sentence=outlook.sentence))
    screen.line(
        tr(
            "The first thermal table asks for {total}. Hydro plants then store {stored}, and "
            "deliver {delivered} of it by the season's end.",
            total=Figure(tour.table.plan.total_gwh, 1, "GWh"),
            stored=Figure(tour.net.stored_gwh, 1, "GWh"),
            delivered=Figure(tour.net.delivered_gwh, 1, "GWh"),
        )
    )
    screen.line(tr("A typing slip would have held the report: {why}", why=tour.doubt.why))
    screen.line()
    words = ["cnd", "status", str(tour.data), "--out", str(tour.index.parent)]
    screen.path(tr("Try:"), command_line([*words, "--date", str(tour.table.day)]))
    screen.path(tr("The site, with every publication:"), tour.index)
    screen.path(tr("Open this report:"), tour.report)
