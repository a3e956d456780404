"""What a terminal says of the case that a result is of."""

from cnd_cli.cases.report import CaseReport
from cnd_cli.publish.blocks import Blocks, Bullets, Heading, Paragraph, Section, Table, Tone
from cnd_cli.translation.messages import tr, trn


def case_blocks(report: CaseReport) -> Blocks:
    """Above the result, so that nobody takes its figures for the real ones."""
    without = [Paragraph(report.without)] if report.without else []
    warnings = (Paragraph(warning, Tone.WARNING) for warning in report.warnings)
    title = Paragraph(report.title, Tone.ALARM)
    yield Section(None, (title, Bullets(tuple(report.changes)), *without, *warnings))


def changed_check_blocks(report: CaseReport) -> Blocks:
    if changed := report.changed_checks:
        yield Table.of(
            trn("The case changes {n} check", "The case changes {n} checks", len(changed)),
            (tr("Check"), tr("Without the case"), tr("With it")),
            ((pair.day, *pair.outcomes) for pair in changed),
        )
        yield from (Paragraph(why, Tone.WARNING) for why in report.why_milder)
    elif report.checks is not None:
        yield Heading(tr("The case changes the condition of no check."))
