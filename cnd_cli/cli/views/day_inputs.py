"""What `cnd init --day` prints."""

from cnd_cli.core.catalogue.market import RESERVOIRS
from cnd_cli.operations.day_inputs import DayInputs
from cnd_cli.translation.messages import formula, joined, tr, trn
from cnd_cli.translation.text import Text


def day_inputs_text(found: DayInputs) -> Text:
    if not found.files:
        return tr("There are no rows to write for the order of {day}.", day=found.day)
    lines = [tr("To fill in for the order of {day}:", day=found.day)]
    for file in found.files:
        rows = trn("{n} row", "{n} rows", file.rows)
        said = rows if file.is_new else trn("{n} row left", "{n} rows left", file.rows)
        lines.append(formula("  {} ({})", file.path, said))
    lines.append(tr("Type the empty values, add or delete rows as needed, and run `cnd status`."))
    if any(file.is_new and file.table == RESERVOIRS.name for file in found.files):
        lines.append(tr("If a reservoir has an earlier row, its NEP and CEN are copied from it."))
    return joined(lines, "\n")
