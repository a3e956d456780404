"""The one thing to do next, as a command to paste."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from cnd_cli.core.calendar import today
from cnd_cli.core.messages import tr
from cnd_cli.core.settings import SETTINGS_FILE, Settings
from cnd_cli.operations.status.result import NextStep, Overview
from cnd_cli.statute.supply import needs

# As `cnd init` calls it.
_USUAL_ARCHIVE = Path("archivo")


def _typed(path: Path) -> str:
    """So that it is not taken for an option."""
    return f".{os.sep}{path}" if str(path).startswith("-") else str(path)


@dataclass(frozen=True)
class Commands:
    """They repeat what the call gave, and leave out what cnd.yaml gives."""

    day: date
    folder: Path | None
    out: Path | None
    settings: Settings
    repeated: Sequence[str]

    def line(self, *words: str) -> list[str]:
        file, usual = self.settings.file, Path(SETTINGS_FILE)
        is_found = file == usual or not (file or os.path.lexists(usual))
        return [
            "cnd",
            *words,
            *([] if is_found else ["--config", _typed(file) if file else "none"]),
        ]

    def on_data(self, command: str, *more: str) -> list[str]:
        is_filed = self.folder and self.folder == self.settings.data
        data = [] if is_filed else [_typed(self.folder or Path("DATA"))]
        filed = self.settings
        left_out = {
            "--rules": filed.rules,
            "--decimal": filed.decimal,
            "--date-order": filed.date_order,
        }
        options = [
            word
            for flag, value in zip(self.repeated[::2], self.repeated[1::2], strict=True)
            if value != left_out.get(flag) and (command, flag) != ("fetch", "--rules")
            for word in (flag, value)
        ]
        return self.line(command, *data, *more, *options)

    def archive(self, *flag: str) -> list[str]:
        is_filed = self.out and self.out == self.settings.out
        return [] if is_filed else [*flag, _typed(self.out or _USUAL_ARCHIVE)]

    def dated(self, flag: str = "--date") -> list[str]:
        return [] if self.day == today() else [flag, str(self.day)]

    def run(self) -> list[str]:
        return self.on_data("run", *self.archive("--out"), *self.dated())

    def reprocess(self, first: date, last: date, *more: str) -> list[str]:
        span = ("--from", str(first), "--to", str(last))
        return self.on_data("reprocess", *self.archive("--out"), *span, *more)


def next_step(seen: Overview, commands: Commands) -> NextStep:
    return next(_by_urgency(seen, commands))


def _by_urgency(seen: Overview, commands: Commands) -> Iterator[NextStep]:
    run, day = seen.run, seen.day
    mend = NextStep(
        "bad_data",
        tr("Mend the data. This lists every fault:"),
        commands.on_data("check", *commands.dated()),
    )
    if run is None:
        yield mend
        return
    correct = NextStep(
        "drift",
        tr("If DATA is right, publish the correction:"),
        commands.reprocess(min((drift.name.day for drift in run.drifts), default=day), day),
    )
    if run.drift_fails:
        yield correct
    if seen.held or seen.state == "held":
        words = commands.run() if seen.held else commands.on_data("evaluate", *commands.dated())
        yield NextStep(
            "held", tr("Check the doubtful value, and correct or confirm it. For details:"), words
        )
    if seen.due or seen.is_cut_short:
        why = tr("Publish what is due:") if seen.due else tr("Finish the run that was cut short:")
        yield NextStep("publish", why, commands.run())
    if any(item.status.is_owed for item in seen.mail or ()) or seen.mail_error:
        words = commands.line("send", *commands.archive("--out"), *commands.dated())
        if seen.mail_error:
            yield NextStep("mail", tr("Mend the mail's error, and try it:"), [*words, "--dry-run"])
        yield NextStep("mail", tr("Send the mail:"), words)
    if seen.damage:
        words = commands.line("verify", *commands.archive())
        yield NextStep("damage", tr("See what is damaged, and restore it:"), words)
    if seen.state == "unreadable" or _reads_a_bad_row(seen):
        yield mend
    if seen.state == "open" or any(gap.exit_code for gap in seen.gaps):
        yield _supply(seen, commands)
    if run.drifts:
        yield correct
    if seen.senda_near:
        why = tr("A deadline of the senda is near. For its calendar:")
        yield NextStep("senda", why, commands.line("senda", "calendar", *commands.dated()))
    if run.moved:
        words = commands.reprocess(min(run.moved), max(run.moved), "--dry-run")
        yield NextStep("figures", tr("See which figures the revised data changes:"), words)
    if not seen.is_started:
        yield NextStep("start", tr("Nothing is due. Start the archive:"), commands.run())
    if any(series.behind for series in seen.series):
        words = commands.on_data("fetch", *commands.dated("--to"))
        yield NextStep("stale", tr("Bring the data up to date:"), words)
    words = commands.on_data("run", *commands.archive("--out"))
    yield NextStep("nothing", tr("Nothing for now. Each day, once DATA is up to date:"), words)


def _reads_a_bad_row(seen: Overview) -> bool:
    problems = " ".join(
        problem.en for gap in seen.gaps if gap.exit_code for problem in gap.problems
    )
    return any(gap.kind is None for gap in seen.gaps) or any(
        str(fault.message) in problems for fault in seen.bad_rows
    )


def _supply(seen: Overview, commands: Commands) -> NextStep:
    """A download, unless all that leaves a check open is kept by hand."""
    checks = [gap.check for gap in seen.gaps if gap.check and gap.exit_code]
    if seen.check and seen.state == "open":
        checks.append(seen.check)
    lacking = [need for need in needs(checks) if need.open_checks]
    if lacking and not any(isinstance(need.how(""), str) for need in lacking):
        why = tr("Add {what}. Then:", what=lacking[0].what)
        return NextStep("missing_data", why, commands.run())
    # By default, a download reaches back only as far as the day's own publications need.
    is_old = any(check != seen.check for check in checks)
    since = (
        ["--from", str(min(min(need.gap.days) for need in lacking))] if is_old and lacking else []
    )
    words = commands.on_data("fetch", *since, *commands.dated("--to"))
    return NextStep("missing_data", tr("Download what is missing, or add it to DATA:"), words)
