"""Runs the cases that an analyst can read, in cases/."""

from datetime import date
from functools import reduce
from pathlib import Path

import pytest
import yaml

from tests.statute.helpers import write_case

CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}")
    for path in sorted((Path(__file__).parent / "cases").glob("*.yaml"))
    for case in yaml.safe_load(path.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("case", CASES)
def test_case(case, cnd, tmp_path):
    assert set(case) <= {"name", "date", "rules", "given", "expect", "error", "warns", "quiet"}
    day, rules = case.get("date", date(2026, 7, 21)), case.get("rules", "default")
    folder = write_case(tmp_path / "data", case.get("given", {}), day)
    if isinstance(rules, dict):
        text = yaml.safe_dump({"parameters": rules})
        (rules := tmp_path / "rules.yaml").write_text(text, encoding="utf-8")

    run = cnd("evaluate", folder, "--date", day, "--rules", rules, "--format", "json", "--explain")

    if "error" in case:
        assert (run.code, run.out) == (3, "")
        assert all(str(part) in run.err for part in case["error"]), run.err
        return
    assert run.code == 0, run.err
    found = {key: reduce(dict.get, key.split("."), run.json) for key in case["expect"]}
    assert found == case["expect"]
    if "warns" in case:
        assert any(case["warns"] in warning for warning in run.json["warnings"])
    if case.get("quiet"):
        assert run.json["warnings"] == []
