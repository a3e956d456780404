"""A revision whose figures are decided, and how it becomes files. Any process can render it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from cnd_cli.core.doubt import Screened
from cnd_cli.publish.archive.records import Manifest, sha256
from cnd_cli.publish.archive.writer import Bundle, Writer
from cnd_cli.publish.correction import Differences
from cnd_cli.publish.documents import Document
from cnd_cli.publish.kinds import Correction, FileFormat
from cnd_cli.publish.outcome import Outcome, Status
from cnd_cli.translation.messages import joined


@dataclass(frozen=True)
class PendingRevision:
    # It lacks the hashes of the outputs.
    manifest: Manifest
    document: Document
    formats: tuple[FileFormat, ...]
    kept: Mapping[str, bytes]
    differences: Differences
    screened: Screened
    dry_run: bool

    def bundle(self) -> Bundle:
        manifest, files = self.manifest, dict.fromkeys(self.formats, b"")
        corrects = tuple(words.text for words in manifest.corrects)
        says = Correction(manifest.revision, corrects) if manifest.supersedes else None
        if not self.dry_run:
            from cnd_cli.publish import render
            from cnd_cli.publish.site.links import links_of_report

            links = links_of_report(manifest.name, self.formats)
            files = render.render_all(self.document, self.formats, manifest.style, says, links)
        outputs = {f"{manifest.name}.{form}": content for form, content in files.items()}
        hashes = {file: sha256(content) for file, content in outputs.items()}
        return Bundle(manifest.model_copy(update={"outputs": hashes}), {**outputs, **self.kept})


@dataclass(frozen=True)
class RenderedRevision:
    """A publication that has yet to be stored."""

    bundle: Bundle
    differences: Differences
    screened: Screened

    def store(self, writer: Writer) -> Outcome:
        manifest = self.bundle.manifest
        status = Status.REVISED if manifest.supersedes else Status.WRITTEN
        outcome = Outcome.of(writer.add(self.bundle), status)
        reason = (
            joined(sentence.text for sentence in manifest.corrects) if manifest.corrects else None
        )
        return replace(outcome, differences=self.differences, reason=reason, screened=self.screened)


def render_revision(made: PendingRevision | Outcome) -> RenderedRevision | Outcome:
    if isinstance(made, Outcome):
        return made
    try:
        return RenderedRevision(made.bundle(), made.differences, made.screened)
    # Whatever stops one document must not stop the others.
    except Exception as error:
        return Outcome.failure(made.manifest.name.key, error)


def renderer() -> Callable[[PendingRevision | Outcome], RenderedRevision | Outcome]:
    """For `in_order`. A job that starts here imports nothing that only computing needs."""
    return render_revision
