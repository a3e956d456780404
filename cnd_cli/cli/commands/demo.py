"""`cnd demo`: a tour of the main commands, on invented data."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.core.calendar import FRIDAY, TUESDAY
from cnd_cli.core.errors import CndError, UsageError
from cnd_cli.core.text import number
from cnd_cli.publish.kinds import DEMO_ISSUER, DocumentKind

if TYPE_CHECKING:
    from cnd_cli.cli.screen import Screen
    from cnd_cli.core.dataset import Dataset
    from cnd_cli.core.rules import Rules
    from cnd_cli.statute.check import Check

app = typer.Typer()


@app.command()
def demo(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the demo's publications.")
    ] = Path("cnd-demo"),
) -> None:
    """See it all at work on a synthetic dry season."""
    from cnd_cli.cli.screen import Screen, progress
    from cnd_cli.cli.views.statute import draw_replay
    from cnd_cli.core.config import load_rules
    from cnd_cli.core.files import bundled
    from cnd_cli.extracts.folder import open_folder
    from cnd_cli.publish.press import Options
    from cnd_cli.publish.run import publish_days
    from cnd_cli.statute.replay import replay

    _refuse_a_real_archive(out)
    folder, screen = bundled("fixtures") / "season", Screen()
    data, rules = open_folder(folder), load_rules()
    season = replay(data, rules)
    screen.heading("1. The checks of a synthetic dry season")
    draw_replay(screen, season)

    friday = next(check.day for check in season.checks if check.day.weekday() == FRIDAY)
    _show_risk_period(screen, data, rules, friday)

    days = [*_turning_points(season.checks), friday]
    report = publish_days(
        data,
        rules,
        out,
        days,
        Options(issuer=DEMO_ISSUER),
        folder,
        lambda chosen: progress(chosen, len(chosen), "Publishing"),
    )
    if problems := [problem for outcome in report.outcomes for problem in outcome.problems]:
        raise CndError(f"The demo could not publish everything: {problems[0]}")
    screen.line()
    screen.heading("4. The publications of the days on which something changed")
    screen.table(("Date", "Document"), ((o.day, o.kind) for o in report.outcomes))
    (shown,) = (o for o in report.outcomes if o.key == (friday, DocumentKind.FRIDAY))
    screen.line()
    screen.path("The data, to try other commands on:", folder)
    screen.path("All the publications:", report.index)
    screen.path("Open this report:", next(path for path in shown.paths if path.suffix == ".html"))


def _refuse_a_real_archive(out: Path) -> None:
    from cnd_cli.publish.archive.contents import Archive

    manifests = (publication.manifest for publication in Archive(out).publications)
    if any(manifest and manifest.style.issuer != DEMO_ISSUER for manifest in manifests):
        raise UsageError(f"{out} holds real publications. Give the demo another --out.")


def _turning_points(checks: Sequence["Check"]) -> list[date]:
    """The Tuesdays on which the condition or the risk period first differs from before."""
    tuesdays = [check for check in checks if check.day.weekday() == TUESDAY]
    states = [(check.condition, check.risk_period) for check in tuesdays]
    return [c.day for n, c in enumerate(tuesdays) if n and states[n] != states[n - 1]]


def _show_risk_period(screen: "Screen", data: "Dataset", rules: "Rules", friday: date) -> None:
    from cnd_cli.measures.offer_steps import adjusted_market_day
    from cnd_cli.storage.eve import daily_storage, eve_statement
    from cnd_cli.storage.programme import thermal_table

    screen.line()
    screen.heading(f"2. The thermal table of Friday {friday}, and the water that it holds back")
    rows = []
    for day in thermal_table(data, rules, friday).days:
        storage = daily_storage(data, rules, day.day, adjusted_market_day).storage
        figures = (day.thermal_gwh, storage.max_storage_gwh, storage.equivalent_gwh)
        rows.append((day.day, *map(number, figures)))
    screen.table(("Date", "Thermal GWh", "Maximum storage GWh", "Equivalent GWh"), rows)

    eve = eve_statement(data, rules, adjusted_market_day)
    screen.line()
    screen.heading("3. Energy sold and stored, at the season's end")
    stored, delivered, net = map(
        number, (eve.net.stored_gwh, eve.net.delivered_gwh, eve.net.net_gwh)
    )
    screen.line(f"{stored} GWh stored, {delivered} delivered, {net} still in the reservoirs.")
    difference, allocated = number(eve.delta_peve_cop, 2), number(eve.allocated_cop, 2)
    screen.line(f"ΔPEVE is {difference} COP, of which {allocated} is allocated.")
