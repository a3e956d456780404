"""Names that can be searched for. import-linter, in pyproject.toml, checks the imports."""

import ast
from collections import defaultdict

from tests.conftest import ROOT

SOURCE, TESTS = ROOT / "cnd_cli", ROOT / "tests"


def test_no_two_public_classes_share_a_name():
    places = defaultdict(list)
    for path in SOURCE.rglob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                places[node.name].append(path.relative_to(SOURCE).as_posix())
    assert {name: found for name, found in places.items() if found[1:]} == {}


def test_each_folder_of_tests_is_named_for_a_package():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")}
    others = [f.as_posix() for f in folders if not (SOURCE / f / "__init__.py").exists()]
    assert others == ["released"]


def test_the_architecture_page_names_every_package():
    page = (ROOT / "docs" / "reference" / "architecture.md").read_text(encoding="utf-8")
    packages = [path.parent.name for path in SOURCE.glob("*/__init__.py")]
    assert [name for name in packages if f"cnd_cli/{name})" not in page] == []
