"""The manual's commands run, and what it points to exists."""

import json
import pkgutil
import re
import shlex
import shutil
import zipfile

import pytest

from cnd_cli.core.catalogue import CATALOGUE
from scripts import references
from tests.conftest import ROOT

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted((*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")))
}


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


@pytest.mark.parametrize("page", pages_with("console"))
def test_commands_give_what_the_page_shows(cnd, checkout, page):
    transcript = "".join(blocks(page, "console")).replace("\\\n", " ")
    for step in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        run = cnd(*arguments)
        assert (program, run.code) == ("cnd", 0), f"{command}\n{run.err}"
        printed = squeezed(run.out + run.err).replace("\\", "/")
        for part in (part for line in shown for part in line.split("...")):
            assert squeezed(part) in printed, command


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
