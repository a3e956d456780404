"""`reprocess` and `verify`, and the options that `run` shares with them."""

import os
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import check_span
from cnd_cli.core.errors import CndError, InputError, UsageError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.core.rules import Rules
from cnd_cli.publish import reprocess as reprocessing
from cnd_cli.publish.archive import verify as verifying
from cnd_cli.publish.archive.layout import LOCK_WAIT_S
from cnd_cli.publish.kinds import ISSUER_VARIABLE, FileFormat
from cnd_cli.publish.report import Reprocessing
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.settings.cnd_yaml import Settings
from cnd_cli.settings.rule_sets import DEFAULT_RULES
from cnd_cli.translation.messages import formula, tr
from cnd_cli.translation.text import Language, quoted


def _formats(
    files: Iterable[str] | None, where: object, error: type[CndError]
) -> tuple[FileFormat, ...] | None:
    items = [files] if isinstance(files, str) else files or ()
    names = {name.strip().lower().lstrip(".") for item in items for name in item.split(",")}
    for name in sorted(names - {*FileFormat, "all"}):
        raise error(
            tr(
                "{where} {value}: choose among {formats} and all.",
                where=where,
                value=quoted(name),
                formats=", ".join(FileFormat),
            )
        )
    return tuple(form for form in FileFormat if {form, "all"} & names) or None


def options(
    lang: Language | None = None,
    issuer: str | None = None,
    files: Iterable[str] | None = None,
    dry_run: bool = False,
    wait_s: float = LOCK_WAIT_S,
    rules_name: str = DEFAULT_RULES,
    read_options: ReadOptions | None = None,
    settings: Settings | None = None,
    rule_changes: Iterable[str] = (),
) -> PublishOptions:
    """What the call asks for holds for revisions too; `settings`, for new documents alone."""
    settings, reading = settings or Settings(), read_options or ReadOptions()
    given = {
        "--rules": rules_name if {rules_name, settings.rules} - {DEFAULT_RULES, None} else None,
        "--decimal": reading.decimal,
        "--date-order": reading.date_order,
    }
    pairs = [*given.items(), *(("--set", change) for change in rule_changes)]
    return PublishOptions(
        lang,
        None if issuer is None else issuer.strip().encode(errors="replace").decode(),
        _formats(files, "--files", UsageError),
        dry_run,
        wait_s,
        repeated=tuple(word for flag, value in pairs if value for word in (flag, value)),
        settings=settings,
        default_language=settings.lang,
        default_issuer=os.environ.get(ISSUER_VARIABLE, "").strip() or settings.issuer,
        default_formats=_formats(
            settings.files, formula("{at}: files", at=settings.where("files")), InputError
        ),
    )


def reprocess(
    folder: Path,
    rules: Rules,
    out: Path,
    first: date,
    last: date,
    options: PublishOptions,
    read_options: ReadOptions | None = None,
    jobs: int = 1,
    progress: reprocessing.Progress = lambda span, total: span,
) -> Reprocessing:
    """Redo a span. With `jobs` at 0, there is one for each core."""
    jobs = jobs or os.cpu_count() or 1
    return reprocessing.reprocess(
        folder, rules, out, first, last, options, read_options, jobs, progress
    )


def verify(
    archive: Path,
    recompute: bool = False,
    first: date | None = None,
    last: date | None = None,
    wait_s: float = LOCK_WAIT_S,
    progress: verifying.Progress = iter,
) -> verifying.Verification:
    """Either end of a span implies `recompute`."""
    check_span(first, last)
    span = (first or date.min, last or date.max) if recompute or first or last else None
    return verifying.verify(archive, span, wait_s, progress)
