"""The rules in force, on a terminal. Names and values stay as a rule file writes them."""

from cnd_cli.cli.language import current
from cnd_cli.operations.parameters import RulesInForce
from cnd_cli.publish.blocks import Blocks, Heading, Paragraph, Table
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.translation.messages import formula, joined, tr, trc
from cnd_cli.translation.text import Text

_NAME, _VALUE = trc("rules", "name"), trc("rules", "value")
# The settings of cnd's own methods, and the measures outside the statute.
_ON_REQUEST = (
    *("forecast", "outlook", "screening", "study", "track"),
    *("dispatch", "gas_rationing", "menu", "spot_cap"),
)


def _value(found: RulesInForce, row: dict[str, str]) -> Text:
    parameter = found.rules.parameters[row["name"]]
    return joined([row["value"], None if parameter.on(found.day) is None else parameter.unit_text])


def summary_blocks(found: RulesInForce) -> Blocks:
    """The statute's values, and any other that differs from the default set's."""
    known, default = found.rules.parameters, load_rules().parameters
    rows = [
        row
        for row in found.csv_rows()
        if (name := row["name"]).partition(".")[0] not in _ON_REQUEST
        or known[name].on(found.day) != default[name].on(found.day)
    ]
    yield Heading(tr("Rules in force on {day}: {rules}", day=found.day, rules=found.rules.name))
    for title, is_reading in ((tr("Values"), False), (tr("Readings that you can change"), True)):
        yield Table.of(
            title,
            (_NAME, _VALUE),
            (
                (row["name"], _value(found, row))
                for row in rows
                if bool(row["switch"]) == is_reading
            ),
        )
    yield tr(
        "For the source and the choices of one, or of a group: cnd rules pbp\n"
        "For all {n}, with those of the methods and measures: cnd rules --all",
        n=len(known),
    )


def detail_blocks(found: RulesInForce) -> Blocks:
    for row in found.csv_rows():
        parameter = found.rules.parameters[row["name"]]
        yield Heading(formula("{}: {}", row["name"], _value(found, row)))
        # The descriptions are in English alone.
        if current() == "en":
            yield Paragraph(formula("  {}", row["description"]))
        if row["switch"]:
            yield Paragraph(formula("  {}: {}", trc("rules", "switch"), row["switch"]))
        yield Paragraph(formula("  {}: {}", trc("rules", "reference"), parameter.cited))
