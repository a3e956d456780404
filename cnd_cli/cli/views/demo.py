"""The demo, on one screen of 80 by 24."""

from cnd_cli.operations.demo import DemoResult
from cnd_cli.publish.blocks import (
    Blocks,
    PathLine,
    Table,
)
from cnd_cli.publish.run.suggested_commands import command_line
from cnd_cli.translation.messages import Figure, tr


def demo_blocks(demo: DemoResult) -> Blocks:
    yield Table.of(
        tr("A synthetic dry season: the checks on which something changed"),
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
            for check in demo.checks
        ),
    )
    outlook = demo.outlook
    yield tr("Outlook of {day}. {sentence}", day=outlook.day, sentence=outlook.sentence)
    yield tr(
        "The first thermal table asks for {total}. Hydro plants then store {stored}, and "
        "deliver {delivered} of it by the season's end.",
        total=Figure(demo.table.plan.total_gwh, 1, "GWh"),
        stored=Figure(demo.net.stored_gwh, 1, "GWh"),
        delivered=Figure(demo.net.delivered_gwh, 1, "GWh"),
    )
    yield tr("A typing slip would have held the report: {why}", why=demo.doubt.why)
    yield tr(
        "In an energy study of {weeks} weeks, the mean level falls to {level}.",
        weeks=len(demo.study.weeks),
        level=Figure(float(demo.study.series.level_pct.mean(axis=0).min()), 1, "%"),
    )
    yield PathLine(tr("The study's page:"), demo.study_page)
    words = ["cnd", "status", str(demo.data), "--out", str(demo.index.parent)]
    yield PathLine(tr("Try:"), command_line([*words, "--date", str(demo.table.day)]))
    yield PathLine(tr("The site, with every publication:"), demo.index)
    yield PathLine(tr("Open this report:"), demo.report)
