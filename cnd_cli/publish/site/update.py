"""Draws again the pages of an archive's own site that a run has changed."""

from collections.abc import Collection
from datetime import date

from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.records import JournalEntry
from cnd_cli.publish.archive.writer import Writer
from cnd_cli.publish.kinds import Style
from cnd_cli.translation.messages import tr


def draw_site(
    writer: Writer,
    entry: JournalEntry,
    style: Style,
    recorded: Collection[str],
    intact: Collection[str],
) -> tuple[dict[str, bytes], bool]:
    """The site's files, less those that stand as they are; and whether all was read."""
    # A run with nothing to publish is spared these imports.
    from cnd_cli.publish.site import files
    from cnd_cli.publish.site.links import start_of_page, year_of_page, year_page
    from cnd_cli.publish.site.view import View

    archive = writer.archive
    journal, changed = [*archive.entries, entry], files.years_changed(entry)
    reached = (past.span.last for past in journal if past.span and not past.span.ahead)
    view = View(archive, style, drawn_on=max(reached, default=date.min))
    # A year keeps its page, even if all that it showed was pending and is no longer due.
    years = {*view.years, *filter(None, map(year_of_page, recorded))}
    stale = (year for year in sorted(years) if year in changed or year_page(year) not in intact)
    # A daily report is spared the reading of every year's checks.
    of_history = {*files.HISTORY_FILES, *filter(start_of_page, recorded)}
    is_stale = files.changes_history(entry) or not of_history <= set(intact)
    history = files.history_files(view, journal, recorded) if is_stale else {}
    drawn = files.site_files(view, stale, history)
    for name in sorted(drawn.keys() - {layout.INDEX, *recorded}):
        if files.is_a_users(path := archive.root / name):
            del drawn[name]
            writer.warnings.append(
                tr(
                    "{path} is yours, and was left alone. Move it for cnd to write its own.",
                    path=path,
                )
            )
    return drawn, view.is_whole
