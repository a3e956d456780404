"""A fetch on a terminal."""

from cnd_cli.fetch.run import NOT_PUBLISHED, FetchReport
from cnd_cli.publish.blocks import (
    Blocks,
    Bullets,
    Table,
)
from cnd_cli.translation.messages import days_text, joined, tr, trc


def fetch_blocks(report: FetchReport, dry_run: bool) -> Blocks:
    lead, last = (trc("fetch", "Series"), tr("Requests")), tr("Last date")
    if dry_run:
        yield Table.of(
            None,
            (*lead, last, tr("Would ask for")),
            (
                (o.name, len(o.planned), o.last_day, days_text(o.days_planned, 3))
                for o in report.outcomes
            ),
        )
    else:
        yield Table.of(
            None,
            (*lead, trc("fetch", "New"), trc("fetch", "Revised"), last, tr("State")),
            (
                (o.name, len(o.planned) - o.not_asked, o.new, o.revised, o.last_day, o.state)
                for o in report.outcomes
            ),
        )
    yield tr("These cannot be downloaded, and are yours to keep up to date:")
    yield Bullets(tuple(joined(item, ": ") for item in NOT_PUBLISHED.items()))
