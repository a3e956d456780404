"""The manual's commands run, and what it points to exists."""

import json
import os
import pkgutil
import re
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest

from cnd_cli.core.catalogue import CATALOGUE
from scripts import references
from tests.conftest import ROOT

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted((*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")))
}
TRANSLATED = {"week": "semana", "risk-period": "periodo-de-riesgo", "senda": "senda-y-casos"}
GUIDES = [f"docs/guide/{name}.md" for pair in TRANSLATED.items() for name in pair]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


def pages_with(language):
    return [page for page in PAGES if blocks(page, language)]


def squeezed(text):
    return " ".join(text.split())


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)


def run_transcript(cnd, transcript):
    """Each command exits with 0, or as its comment says, and prints what is shown under it."""
    for step in re.split(r"^\$ ", transcript.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        if program == "cd":
            os.chdir(*arguments)
            continue
        code = re.search(r"# (?:exit code|código de salida) (\d+)$", command)
        run = cnd(*arguments)
        assert (program, run.code) == ("cnd", int(code[1]) if code else 0), f"{command}\n{run.err}"
        printed = squeezed(run.out + run.err).replace("\\", "/")
        for part in (part for line in shown for part in line.split("...")):
            assert squeezed(part) in printed, command


def edit_file(language, block):
    """As a guide's reader does: the block's first line names the file to change or add to."""
    name, *lines = block.splitlines()
    path = Path(name.removeprefix("# "))
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    if language == "diff":
        old, new = (line[1:] for line in lines)
        assert old in text.splitlines()
        text = text.replace(old, new)
    else:
        text += "".join(f"{line}\n" for line in lines)
    path.write_text(text, encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in pages_with("console") if page not in GUIDES])
def test_commands_give_what_the_page_shows(cnd, checkout, page):
    run_transcript(cnd, "".join(blocks(page, "console")))


@pytest.mark.parametrize("page", GUIDES)
def test_a_guide_can_be_followed_from_an_empty_folder(cnd, tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(
        r"^```(\w+)\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE
    ):
        if language == "console":
            run_transcript(cnd, block)
        elif re.match(r"# \S+\n", block):
            edit_file(language, block)


@pytest.mark.parametrize(("english", "spanish"), TRANSLATED.items())
def test_a_guide_has_the_same_steps_in_both_languages(english, spanish):
    def steps(name):
        return re.findall(
            r"^(#{2,}|```\w+|\$ \w+ (?<=cnd )\w+)", PAGES[f"docs/guide/{name}.md"], re.M
        )

    assert steps(english) == steps(spanish)


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples_run(checkout, page):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    assert len(names) > 1


@pytest.mark.parametrize("page", PAGES)
def test_links_functions_and_tests_exist(page):
    text = PAGES[page]
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
    for name, file in re.findall(r"\[`([\w.]+)`\]\(([^)]+\.py)\)", text):
        source = ((ROOT / page).parent / file).read_text(encoding="utf-8")
        for part in () if name.endswith(".py") else name.split("."):
            assert re.search(rf"^ *(def |class )?{part}\b", source, re.MULTILINE), name
    for file, test in re.findall(r"`(tests/[\w/.]+)(?:::(\w+))?`", text):
        assert (ROOT / file).exists(), file
        assert not test or f"def {test}(" in (ROOT / file).read_text(encoding="utf-8"), test


def test_the_manual_makes_no_new_import_path_public():
    """A release freezes each path that its manual names. Link to the file instead."""
    manual = "".join(PAGES.values())
    names = set(re.findall(r"`(cnd_cli(?:\.\w+)+)`", manual))
    for module, imported in re.findall(r"^from (cnd_cli\S+) import (.*)", manual, re.MULTILINE):
        names |= {f"{module}.{name}" for name in imported.split(", ")}
    with zipfile.ZipFile(ROOT / "tests" / "released" / "0.2.0.zip") as release:
        public = json.loads(release.read("surface.json"))["names"]
    assert all(map(pkgutil.resolve_name, names))
    assert [name for name in names - {*public} if not name.startswith("cnd_cli.api")] == []


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if page not in "README.md" + PAGES["README.md"]] == []


def test_the_generated_references_are_those_of_the_code():
    stale = [page for page, text in references.pages().items() if PAGES[page] != text]
    assert stale == [], "Run `make references`."


def test_every_table_with_a_template_is_documented():
    tables = PAGES["docs/reference/all-tables.md"]
    names = [name for name, extract in CATALOGUE.items() if extract.folder is not None]
    assert [name for name in names if f"\n## {name}\n" not in tables] == []
