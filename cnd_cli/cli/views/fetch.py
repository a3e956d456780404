"""A fetch on a terminal."""

from cnd_cli.cli.screen import Screen
from cnd_cli.core.messages import formula, tr, trc
from cnd_cli.core.text import days_text
from cnd_cli.extracts.fetch.run import NOT_PUBLISHED, Report


def draw_fetch(screen: Screen, report: Report, dry_run: bool) -> None:
    lead, last = (trc("fetch", "Series"), tr("Requests")), tr("Last date")
    if dry_run:
        screen.table(
            (*lead, last, tr("Would ask for")),
            (
                (o.name, len(o.planned), o.last_day, days_text(o.days_planned, 3))
                for o in report.outcomes
            ),
        )
    else:
        screen.table(
            (*lead, trc("fetch", "New"), trc("fetch", "Revised"), last, tr("State")),
            (
                (o.name, len(o.planned) - o.not_asked, o.new, o.revised, o.last_day, o.state)
                for o in report.outcomes
            ),
        )
    screen.line()
    screen.line(tr("These cannot be downloaded, and are yours to keep up to date:"))
    for name, meaning in NOT_PUBLISHED.items():
        screen.line(formula("  {name}: {meaning}", name=name, meaning=meaning))
