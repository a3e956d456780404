"""The one thing to do next, as a command to paste."""

from collections.abc import Iterator

from cnd_cli.operations.status.result import NextStep, Overview
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.publish.run.suggested_commands import Commands
from cnd_cli.statute.supply import needs
from cnd_cli.translation.messages import joined, tr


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
    # A report with no order in it is not worth publishing first.
    is_bare = all(o.kind is DocumentKind.DAILY and o.problems for o in seen.due)
    if seen.due and is_bare:
        yield from _supply_the_order(seen, commands)
    if seen.due or seen.is_cut_short:
        why = tr("Publish what is due:") if seen.due else tr("Finish the run that was cut short:")
        yield NextStep("publish", why, commands.run())
    if any(item.status.is_owed for item in seen.mail or ()) or seen.mail_error:
        words = commands.line("send", *commands.archive("--out"), *commands.dated())
        if seen.mail_error:
            yield NextStep("mail", tr("Mend the mail's error, and try it:"), [*words, "--dry-run"])
        owed = [item for item in seen.mail or () if item.status.is_owed]
        if owed and all(item.is_permanent for item in owed):
            yield NextStep("mail", tr("Mend what the server refused, then:"), [*words, "--retry"])
        else:
            yield NextStep("mail", tr("Send the mail:"), words)
    if seen.damage:
        words = commands.line("verify", *commands.archive())
        yield NextStep("damage", tr("See what is damaged, and restore it:"), words)
    if seen.state == "unreadable" or _reads_a_bad_row(seen):
        yield mend
    if seen.state != "open":
        yield from _supply_the_order(seen, commands)
    if seen.state == "open" or any(gap.exit_code for gap in seen.gaps):
        yield _supply(seen, commands)
    if run.drifts:
        yield correct
    if seen.senda_near:
        why = tr("A deadline of the senda is near. For its calendar:")
        yield NextStep("senda", why, commands.line("senda", "calendar", *commands.dated()))
    if not seen.is_started:
        yield NextStep("start", tr("Nothing is due. Start the archive:"), commands.run())
    # A hole that decides nothing may be XM's own, which no download would ever fill.
    if any(series.ends_early for series in seen.series):
        words = commands.on_data("fetch", *commands.dated("--to"))
        yield NextStep("stale", tr("Bring the data up to date:"), words)
    if run.moved:
        why = tr("Optional. Correct the figures that changed (--dry-run shows them):")
        yield NextStep("figures", why, commands.reprocess(min(run.moved), max(run.moved)))
    why = tr("Nothing for now. Each day, once DATA is up to date:")
    if seen.awaits_creg:
        why = tr("When CREG confirms, record it in decisiones.yaml. Each day:")
    yield NextStep("nothing", why, commands.on_data("run", *commands.archive("--out")))


def _reads_a_bad_row(seen: Overview) -> bool:
    problems = " ".join(
        problem.en for gap in seen.gaps if gap.exit_code for problem in gap.problems
    )
    return any(gap.kind is None for gap in seen.gaps) or any(
        str(fault.message) in problems for fault in seen.bad_rows
    )


def _supply_the_order(seen: Overview, commands: Commands) -> Iterator[NextStep]:
    inputs = seen.order_inputs
    if inputs is None or not inputs.stops_the_order:
        return
    if inputs.is_downloaded and any(lack.download for lack in inputs.missing):
        why = tr("Download the offers and demand of {day}, once XM has them:", day=inputs.day)
        yield NextStep("missing_data", why, commands.on_data("fetch", *commands.dated("--to")))
    typed = [lack for lack in inputs.missing if lack.can_be_typed]
    if all(lack.unfilled for lack in typed):
        files = joined((lack.unfilled[0].source.file for lack in typed), ", ")
        yield NextStep("missing_data", tr("Fill in {files}. Then:", files=files), commands.run())
    why = tr("Write the rows that the order of {day} lacks, and fill them in:", day=inputs.day)
    yield NextStep("missing_data", why, commands.init_day(inputs.day))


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
