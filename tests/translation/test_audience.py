"""A message tells the operator one thing and a document's reader another."""

import pickle
import re

import pytest

from cnd_cli.core.errors import InputError
from cnd_cli.core.schema import Source
from cnd_cli.publish.archive.records import Words
from cnd_cli.translation.messages import by_audience, formula, joined, tr, wording
from cnd_cli.translation.spanish import spanish
from cnd_cli.translation.text import Text
from scripts import messages
from tests.publish.documents.operator_words import operator_words

# The code whose messages can reach a document, less what only a command of its own prints.
REACHES_A_DOCUMENT = re.compile(
    r"cnd_cli/(core/(dataset|doubt|scarcity|sent|titles)|dispatch|forecast|outlook|programme"
    r"|screening|statute|storage|publish/(correction|documents|render)"
    r"|measures/(inputs|offer_steps|gas/(cap|plants)|spot/(costs|offers)))"
)
FOR_COMMANDS = re.compile(r"explain|study|comparison|impossible|statute/(coverage|replay|supply)")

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
    found = []
    for use in messages.uses():
        if REACHES_A_DOCUMENT.match(use.file) and not FOR_COMMANDS.search(use.file):
            english = [use.id] if isinstance(use.id, str) else use.id
            forms = {"en": english, "es": spanish()[use.context or "", english[0]]}
            for language, templates in forms.items():
                told = re.sub(r"\{.*?\}", "", " ".join(wording(t, True) for t in templates))
                found += [(use.file, words) for words in operator_words(told, language)]
    assert found == []
