from decimal import Decimal

import pytest

from benchmarks.record_2024 import tables_of, verdicts, with_switches
from cnd_cli.extracts.folder import open_folder


@pytest.fixture(scope="module")
def tables(real_data):
    return tables_of(open_folder(real_data / "2010-2026"))


def test_the_2020_text_is_late_to_find_the_risk_and_to_end_it(tables, rules):
    assert list(verdicts(tables, rules, Decimal(2)).values()) == [
        ("normal at 22 of 22 checks", True),
        ("vigilancia", True),
        ("first on 10-01", False),
        ("vigilancia", True),
        ("on 12-03", False),
    ]


def test_the_switches_give_both_reported_dates(tables, rules):
    found = verdicts(tables, with_switches(rules), Decimal(2))
    assert all(agrees for _, agrees in found.values())
