"""A message tells the operator one thing and a document's reader another."""

import pickle
import re

import grimp
import pytest

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Source
from cnd_cli.publish.archive.records import Words
from cnd_cli.translation.messages import by_audience, formula, joined, tr, wording
from cnd_cli.translation.spanish import spanish
from cnd_cli.translation.text import Text
from scripts import messages
from tests.publish.documents.operator_words import operator_words

BUILDERS = ("daily", "doubts", "monthly", "programme", "weekly", "parts.closing", "parts.outlook")
# What those import, but whose messages only a command prints.
FOR_COMMANDS = re.compile(
    r"explain|study|impossible|catalogue|settings|statute/(coverage|supply)|measures/results"
    r"|extracts|core/(calendar|fault|files|old_releases|os_errors)|publish/kinds"
)

ADVICE = tr("Level[[ (senda.csv)]] of [[x_y|{what}]].[[ Run `cnd`.]]", what="Sunday")


def test_each_audience_gets_its_own_words():
    assert ADVICE.en == "Level (senda.csv) of x_y. Run `cnd`."
    assert ADVICE.public.en == "Level of Sunday."
    assert ADVICE.en == "Level (senda.csv) of x_y. Run `cnd`."


@pytest.mark.parametrize(
    "carried",
    [
        lambda text: joined([text]),
        lambda text: formula("{}", InputError(text)),
        lambda text: text.map(str.strip),
        lambda text: Text.of(lambda language: text.say(language)),
        lambda text: pickle.loads(pickle.dumps(text)),
        lambda text: Text(**text._asdict()),
        lambda text: Words.model_validate_json(Words.of(text).model_dump_json()).text,
    ],
)
def test_both_survive_nesting_and_storing(carried):
    text = carried(ADVICE)
    assert (text.en, text.public.es) == (ADVICE.en, "Level of Sunday.")


def test_words_that_are_the_same_for_both_are_stored_as_they_always_were():
    assert Words.of(tr("Yes")).model_dump() == {"en": "Yes", "es": "Sí"}


def test_a_file_and_its_line_are_the_operators_without_a_mark():
    source = Source("a/b.csv", 7)
    text = tr("{source}: the level ({other_source}) is low.", source=source, other_source=source)
    assert text.en == "a/b.csv, line 7: the level (a/b.csv, line 7) is low."
    assert text.public.en == "The level is low."
    assert formula("In {}", source).public.en == "In the data received"


def test_a_part_for_the_operator_alone_leaves_no_separator():
    assert joined(["a", by_audience("b", ""), "c"], "; ").public.en == "a; c"


def test_brackets_that_a_user_typed_are_no_mark():
    typed = "Circular [[1|2]]"
    for text in (formula("{}", typed), InputError(typed).text):
        assert text.en == text.public.en == typed


def test_no_message_that_can_reach_a_document_tells_its_reader_an_operators_word():
    graph, found = grimp.build_graph("cnd_cli", cache_dir=None), []
    modules = {f"cnd_cli.publish.documents.{name}" for name in BUILDERS}
    modules = modules.union(*map(graph.find_upstream_modules, modules))
    files = {f"{module.replace('.', '/')}.py" for module in modules}
    files |= {f"cnd_cli/publish/{name}.py" for name in ("correction", "render/localised")}
    for use in messages.uses():
        if use.file in files and not FOR_COMMANDS.search(use.file):
            english = [use.id] if isinstance(use.id, str) else use.id
            forms = {"en": english, "es": spanish()[use.context or "", english[0]]}
            for language, templates in forms.items():
                told = re.sub(r"\{.*?\}", "", " ".join(wording(t, True) for t in templates))
                found += [(use.file, words) for words in operator_words(told, language)]
    assert found == []
