"""What `cnd send` prints, and what `cnd run --send` adds."""

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from cnd_cli.cli.call import Call, Format, tell, warn
from cnd_cli.cli.screen import Screen
from cnd_cli.core.errors import CndError
from cnd_cli.publish.blocks import (
    Blocks,
    PathLine,
    Table,
)
from cnd_cli.translation.messages import tr

if TYPE_CHECKING:
    from cnd_cli.mail.report import Mailing


def _blocks(mailing: "Mailing") -> Blocks:
    items = mailing.listed
    if items:
        yield Table.of(
            None,
            (tr("Message"), tr("Status"), tr("Recipients")),
            ((item.name, item.status.label, ", ".join(item.to) or None) for item in items),
        )
    elif not mailing.error:
        yield tr("There is nothing to mail.")
    if mailing.dry_run:
        yield tr("Dry run: nothing was mailed.")
    elif mailing.drafts and any(item.file for item in items):
        yield PathLine(tr("Nothing was mailed. Open and send the drafts in:"), mailing.drafts)


def show_mailing(call: Call, mailing: "Mailing", quiet: bool) -> None:
    if quiet and call.format is Format.TABLE:
        for message in mailing.omissions:
            warn(message)
    else:
        call.emit(mailing.as_json(), mailing.rows(), chain(_blocks(mailing), mailing.reasons))


def show_after_run(
    call: Call, mailing: "Mailing | None", quiet: bool, errors: Sequence[CndError | None]
) -> None:
    """The run's own JSON holds the mail's."""
    if mailing:
        if call.format is Format.TABLE and not quiet:
            print()
            Screen().show(_blocks(mailing))
        for message in mailing.omissions if quiet else mailing.warnings:
            warn(message)
    for error in filter(None, errors):
        tell(tr("error: {message}", message=error))
