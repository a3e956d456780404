"""A fetch on a terminal."""

from cnd_cli.cli.screen import Screen
from cnd_cli.fetch.run import NOT_PUBLISHED, FetchReport
from cnd_cli.translation.messages import days_text, formula, tr, trc


def draw_fetch(screen: Screen, report: FetchReport, dry_run: bool) -> None:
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
