"""A publication against what its kept inputs and rules give.

Figures are compared, and not bytes, which a new drawing library would change.
"""

from collections.abc import Callable, Sequence

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError
from cnd_cli.core.old_releases import FIRST, SECOND, repeats_release_before, rules_of_release
from cnd_cli.core.rules import Rules
from cnd_cli.publish import documents
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.changes import Change, figure_changes
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.records import Manifest
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.statute.levels import Condition
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import Text


def recomputed_otherwise(
    publication: Publication, release: str, warn: Callable[[Text], None]
) -> Text | None:
    """How its figures differ, where no correction up to this release of cnd accounts for it."""
    name, manifest = publication.name, publication.manifest
    before = StoredResult.read(publication.read(layout.KEPT_RESULT)).figures
    inputs, kept_rules = publication.read(layout.KEPT_INPUTS), publication.read(layout.KEPT_RULES)
    assert manifest is not None
    version, is_first = manifest.program.version, manifest.format_version == 1
    upgraded = version != release or manifest.is_earlier_format
    written_by = tr("It was written by cnd {version}.", version=version) if upgraded else None

    def changes(data: Dataset, rules: Rules) -> list[Change]:
        after = StoredResult.of(documents.build(name.kind, name.day, data, rules, False)).figures
        return list(figure_changes(before, after, new_keys=not upgraded))

    try:
        data, rules = (
            Dataset.of(input_snapshot.read_inputs(inputs)),
            input_snapshot.read_rules(kept_rules),
        )
        then = rules_of_release(rules, _release_of(manifest))
        found = changes(data, then)
    except CndError as error:
        return joined([tr("It cannot be recomputed: {error}", error=error), written_by])
    if wrong := [c for c in found if c.is_figure and not (is_first and _was_corrected(c))]:
        return joined([_described(wrong), written_by])
    try:
        found = changes(data, rules) if repeats_release_before(then, release) else found
    except CndError as error:
        warn(
            tr(
                "{name}: it follows from its inputs, but today's cnd would need more. {error}",
                name=name,
                error=error,
            )
        )
        return None
    if corrected := [change for change in found if change.is_figure]:
        warn(
            tr(
                "{name}: a fault of cnd {version} has since been corrected. From the rows that it "
                "kept, {change} What was sent stands.",
                name=name,
                version=version,
                change=_described(corrected),
            )
        )
    elif found:
        reworded = tr("{name}: the figures are the same, and the wording is not.", name=name)
        warn(joined([reworded, written_by]))
    return None


def _release_of(manifest: Manifest) -> str:
    """The second format was already being written before the version's number was raised."""
    if manifest.format_version == 1:
        return FIRST
    return SECOND if manifest.program.version == FIRST else manifest.program.version


def _was_corrected(change: Change) -> bool:
    """The first release left open what can be decided, and kept a rationing that had ended."""
    if change.name == "condition" and change.after is None:
        return bool(change.before == Condition.RACIONAMIENTO)
    return change.before is None or (change.name == "complete" and change.after is True)


def _described(changes: Sequence[Change]) -> Text:
    """The values as the JSON has them."""
    first, *others = changes
    return tr(
        "{key} was {before}, and is recomputed as {after}{more}.",
        key=first.name,
        before=str(first.before),
        after=str(first.after),
        more=tr(" (and {n} more)", n=len(others)) if others else "",
    )
