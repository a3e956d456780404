"""The Spanish catalogue says all that the code says, and nothing else."""

import ast

import pytest

from cnd_cli.translation.spanish import spanish
from scripts import messages
from tests.conftest import ROOT

MEND = "Run `make messages`, and translate what it leaves empty or fuzzy."


def forms(words):
    return [words] if isinstance(words, str) else list(words)


@pytest.fixture(scope="module")
def uses():
    return messages.uses()


@pytest.fixture(scope="module")
def catalogue():
    return {(message.context, message.id): message for message in messages.read() if message.id}


def test_no_message_is_untranslated_or_stale(uses, catalogue):
    used = {(use.context, use.id) for use in uses}
    done = {key for key, m in catalogue.items() if all(forms(m.string)) and not m.fuzzy}
    assert (used - done, catalogue.keys() - used) == (set(), set()), MEND


def test_both_languages_have_the_same_placeholders(catalogue):
    assert [
        english
        for message in catalogue.values()
        for english, translated in zip(forms(message.id), forms(message.string), strict=True)
        if messages.placeholders(english) != messages.placeholders(translated)
    ] == []


def test_each_call_fills_its_placeholders(uses):
    def named(use):
        return {name for form in forms(use.id) for name, _ in messages.placeholders(form)}

    assert [u for u in uses if u.given is not None and named(u) - {"n"} != u.given - {"n"}] == []


def test_the_program_reads_the_catalogue_as_babel_does(catalogue):
    expected = {(c or "", forms(id)[0]): forms(m.string) for (c, id), m in catalogue.items()}
    assert {key: found for key, found in spanish().items() if key[1]} == expected


def test_no_pair_of_languages_is_written_in_the_code():
    assert [
        f"{path.name}:{node.lineno}"
        for path in (ROOT / "cnd_cli").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "Text"
        and any(isinstance(word, ast.Constant | ast.JoinedStr) for word in node.args)
    ] == []
