"""Old import paths give today's very objects. tests/released checks their arguments."""

import ast
import pickle
import pkgutil
import sys
from importlib import import_module
from importlib.util import find_spec

import pytest

from cnd_cli.moved import MOVED
from tests.conftest import ROOT
from tests.released.conftest import python_in


def test_each_old_name_is_todays_object():
    for old, new in MOVED.items():
        today = pkgutil.resolve_name(f"cnd_cli.{new}")
        parent, _, name = f"cnd_cli.{old}".rpartition(".")
        # As `from parent import name` does.
        assert getattr(__import__(parent, fromlist=[name]), name) is today, old
        if ":" not in new:
            assert import_module(f"cnd_cli.{old}") is today, old
            assert today.__name__ == today.__spec__.name == f"cnd_cli.{new}"


def test_no_row_hides_a_file_or_a_name_of_today():
    for old, new in MOVED.items():
        path = ROOT / "cnd_cli" / old.replace(".", "/")
        assert not path.with_suffix(".py").exists() and not (path / "__init__.py").exists(), old
        # Importing an old path sets its last word in today's package.
        parent, _, name = old.rpartition(".")
        parent = MOVED.get(parent, parent)
        package = ROOT / "cnd_cli" / parent.replace(".", "/") / "__init__.py"
        if package.exists() and new != f"{parent}.{name}":
            nodes = ast.walk(ast.parse(package.read_text(encoding="utf-8")))
            assert name not in {getattr(node, "name", None) for node in nodes}, old


@pytest.mark.parametrize(
    "old",
    [
        "from cnd_cli.storage.programme.plan import Problem as found",
        "from cnd_cli.storage.programme import plan; found = plan.Problem",
        "from cnd_cli.storage import programme; found = programme.plan.Problem",
        "import cnd_cli.storage.programme.plan; found = cnd_cli.storage.programme.plan.Problem",
    ],
)
def test_each_form_of_import_works_as_a_programs_first_line(old):
    new = "from cnd_cli.programme.plan import ThermalProblem; print(found is ThermalProblem)"
    assert python_in(ROOT, "-W", "error", "-c", f"{old}\n{new}") == "True\n"


def test_what_a_release_pickled_is_loaded():
    from cnd_cli.translation.text import Text

    assert pickle.loads(b"ccnd_cli.core.text\nText\n(Vrisk\nVriesgo\ntR.") == Text("risk", "riesgo")


def test_what_never_existed_fails_as_usual():
    assert find_spec("cnd_cli.storage.programme.nothing") is None
    assert not hasattr(import_module("cnd_cli.storage"), "nothing")
    with pytest.raises(ImportError, match="cannot import name 'nothing'"):
        from cnd_cli.storage.programme.plan import nothing  # noqa: F401
    assert "cnd_cli.storage.programme.nothing" not in sys.modules
