"""The commands that keep the archive."""

from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from cnd_cli.api import arguments
from cnd_cli.api.arguments import AnyPath, Data, Day, Json, Names, RuleSet, plain, public
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.publish.archive.layout import LOCK_WAIT_S
from cnd_cli.settings.cnd_yaml import LANGUAGES
from cnd_cli.settings.rule_sets import DEFAULT_RULES

if TYPE_CHECKING:
    from cnd_cli.publish.revision.builder import PublishOptions


def _options(
    lang: str | None,
    issuer: str | None,
    files: Names,
    dry_run: bool,
    wait: int,
    rules: RuleSet,
    reading: ReadOptions,
) -> "PublishOptions":
    from cnd_cli.operations import publishing

    rules_name, changes = arguments.rule_options(rules)
    return publishing.options(
        None if lang is None else arguments.choice("lang", lang, LANGUAGES),
        issuer,
        arguments.names("files", files),
        dry_run,
        arguments.not_negative("wait", wait),
        rules_name,
        reading,
        rule_changes=changes,
    )


@public
def status(
    data: Data,
    out: AnyPath | None = None,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    config: AnyPath | None = None,
) -> Json:
    """Where things stand, and what to do next. With `config`, what is not yet mailed too."""
    from cnd_cli.operations import publishing
    from cnd_cli.operations.status import status

    data, archive, on = (
        arguments.data(data),
        arguments.optional_path("out", out),
        arguments.day(day),
    )
    folder, reading = arguments.origin(data)
    settings = None if config is None else arguments.settings(config)
    name, changes = arguments.rule_options(rules)
    repeated = publishing.options(
        rules_name=name, read_options=reading, settings=settings, rule_changes=changes
    ).repeated
    return plain(
        status(data, arguments.rules(rules), archive, on, folder, settings, repeated), data
    )


@public
def run(
    data: Data,
    out: AnyPath,
    day: Day = None,
    *,
    rules: RuleSet = DEFAULT_RULES,
    lang: str | None = None,
    issuer: str | None = None,
    files: Names = None,
    fetch: bool = False,
    send: bool = False,
    config: AnyPath | None = None,
    dry_run: bool = False,
    wait: int = LOCK_WAIT_S,
) -> Json:
    """Publish in `out` all that is due, and what was missed. Read each publication's `status`.

    `send` needs `config`. If the download or the mail fails, the rest is done before it raises.
    """
    from cnd_cli.operations.run import RunDisplay, run

    archive, on = arguments.path("out", out), arguments.day(day)
    folder: Path | None
    if fetch or isinstance(data, str | PathLike):
        loaded, (folder, reading) = None, arguments.folder(data)
    else:
        loaded = arguments.data(data)
        folder, reading = arguments.origin(loaded)
    rules_name, changes = arguments.rule_options(rules)
    done = run(
        folder,
        reading,
        rules_name,
        archive,
        on,
        _options(lang, issuer, files, dry_run, wait, rules, reading),
        RunDisplay(),
        rule_changes=changes,
        data=loaded,
        fetch=fetch,
        mail_as=arguments.settings(config) if send else None,
    )
    if done.errors:
        raise done.errors[0]
    return plain(done, done.data)


@public
def reprocess(
    data: Data,
    out: AnyPath,
    first: date | str,
    last: date | str,
    *,
    rules: RuleSet = DEFAULT_RULES,
    jobs: int = 1,
    lang: str | None = None,
    issuer: str | None = None,
    files: Names = None,
    dry_run: bool = False,
    wait: int = LOCK_WAIT_S,
) -> Json:
    """Redo the publications from `first` to `last`, reading the folder of `data` afresh."""
    from cnd_cli.operations import publishing

    folder, reading = arguments.folder(data)
    report = publishing.reprocess(
        folder,
        arguments.rules(rules),
        arguments.path("out", out),
        arguments.required_day(first),
        arguments.required_day(last),
        _options(lang, issuer, files, dry_run, wait, rules, reading),
        reading,
        arguments.not_negative("jobs", jobs),
    )
    return plain(report)


@public
def verify(
    archive: AnyPath,
    *,
    recompute: bool = False,
    first: Day = None,
    last: Day = None,
    wait: int = LOCK_WAIT_S,
) -> Json:
    """An archive's changed, missing or stray files. A sound one has no `findings`."""
    from cnd_cli.operations import publishing

    start, end = arguments.optional_day(first), arguments.optional_day(last)
    wait_s = arguments.not_negative("wait", wait)
    return plain(
        publishing.verify(arguments.path("archive", archive), recompute, start, end, wait_s)
    )


@public
def send(
    out: AnyPath,
    day: Day = None,
    *,
    config: AnyPath | None = None,
    drafts: AnyPath | None = None,
    since: Day = None,
    retry: bool = False,
    dry_run: bool = False,
    wait: int = LOCK_WAIT_S,
) -> Json:
    """Mail what is published and not yet sent, as `mail:` in the file `config` says.

    Raises ServiceError if any failed: call it again to send what is left, with `retry` for what
    the server refused for good. `drafts` needs no `config`.
    """
    from cnd_cli.operations import sending
    from cnd_cli.settings.cnd_yaml import Settings

    mailing = sending.send(
        arguments.path("out", out),
        Settings() if drafts and config is None else arguments.settings(config),
        arguments.day(day),
        drafts=arguments.optional_path("drafts", drafts),
        dry_run=dry_run,
        wait_s=arguments.not_negative("wait", wait),
        since=arguments.optional_day(since),
        retry=retry,
    )
    if mailing.error:
        raise mailing.error
    return plain(mailing)


@public
def export(
    out: AnyPath, to: AnyPath, *, base_url: str | None = None, wait: int = LOCK_WAIT_S
) -> Json:
    """Copy the public documents of the archive `out` into the folder `to`, for the web."""
    from cnd_cli.publish.site.export import export

    wait_s = arguments.not_negative("wait", wait)
    return plain(export(arguments.path("out", out), arguments.path("to", to), base_url, wait_s))
