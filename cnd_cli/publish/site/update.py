"""Draws again the pages of an archive's own site that a run has changed."""

from collections.abc import Collection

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
    """The site's files, less the years that stand as they are; and whether all was read."""
    # A run with nothing to publish is spared these imports.
    from cnd_cli.publish.site.files import is_a_users, site_files, years_changed
    from cnd_cli.publish.site.view import View, year_of_page, year_page

    archive = writer.archive
    view, changed = View(archive, style), years_changed(entry)
    # A year keeps its page, even if all that it showed was pending and is no longer due.
    years = {*view.years, *filter(None, map(year_of_page, recorded))}
    stale = (year for year in sorted(years) if year in changed or year_page(year) not in intact)
    drawn = site_files(view, [*archive.entries, entry], stale)
    for name in sorted(drawn.keys() - {layout.INDEX, *recorded}):
        if is_a_users(path := archive.root / name):
            del drawn[name]
            writer.warnings.append(
                tr(
                    "{path} is yours, and was left alone. Move it for cnd to write its own.",
                    path=path,
                )
            )
    return drawn, view.is_whole
