"""A publication against what its kept inputs and rules give.

Figures are compared, and not bytes, which a new drawing library would change.
"""

from collections.abc import Callable, Sequence

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import CndError
from cnd_cli.core.rules import Rules
from cnd_cli.publish import documents
from cnd_cli.publish.archive import kept, layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.archive.result import Result
from cnd_cli.publish.changes import Change, figure_changes
from cnd_cli.statute.levels import Condition
from cnd_cli.storage.released import as_released


def recomputed_otherwise(
    publication: Publication, release: str, warn: Callable[[str], None]
) -> str | None:
    """How its figures differ, where no correction up to this release of cnd accounts for it."""
    name, manifest = publication.name, publication.manifest
    before = Result.read(publication.read(layout.KEPT_RESULT)).figures
    inputs, kept_rules = publication.read(layout.KEPT_INPUTS), publication.read(layout.KEPT_RULES)
    assert manifest is not None
    version, is_first = manifest.program.version, manifest.format_version == 1
    upgraded = version != release or manifest.is_earlier_format
    written_by = f" It was written by cnd {version}." if upgraded else ""

    def changes(data: Dataset, rules: Rules) -> list[Change]:
        after = Result.of(documents.build(name.kind, name.day, data, rules, False)).figures
        return list(figure_changes(before, after, new_keys=not upgraded))

    try:
        data, rules = Dataset.of(kept.read_inputs(inputs)), kept.read_rules(kept_rules)
        found = changes(data, as_released(rules) if is_first else rules)
    except CndError as error:
        return f"It cannot be recomputed: {error}{written_by}"
    if wrong := [c for c in found if c.is_figure and not (is_first and _was_corrected(c))]:
        return _described(wrong) + written_by
    try:
        found = changes(data, rules) if is_first else found
    except CndError as error:
        warn(f"{name}: it follows from its inputs, but today's cnd would need more. {error}")
        return None
    if corrected := [change for change in found if change.is_figure]:
        warn(
            f"{name}: a fault of cnd {version} has since been corrected, so "
            f"{_described(corrected)} What was sent stands."
        )
    elif found:
        warn(f"{name}: the figures are the same, and the wording is not.{written_by}")
    return None


def _was_corrected(change: Change) -> bool:
    """The first release left open what can be decided, and kept a rationing that had ended."""
    if change.name == "condition" and change.after is None:
        return bool(change.before == Condition.RACIONAMIENTO)
    return change.before is None or (change.name == "complete" and change.after is True)


def _described(changes: Sequence[Change]) -> str:
    first, more = changes[0], f" (and {len(changes) - 1} more)" if changes[1:] else ""
    return f"{first.name} was {first.before}, and is recomputed as {first.after}{more}."
