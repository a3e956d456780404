"""What a table takes from recent generation: thermal until Monday, and hydro's record."""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue.weekly import GENERATION, Generation
from cnd_cli.core.old_releases import rules_of_release
from cnd_cli.core.schema import Source
from cnd_cli.programme import thermal_table
from cnd_cli.programme.assumptions import forecast_thermal
from tests.programme.helpers import FRIDAY, SUNDAY, THURSDAY, bare, said, steady


def test_thermal_until_monday_is_the_mean_or_a_higher_programme(tmp_path, rules):
    wanted, data = days(FRIDAY, FRIDAY + 2 * DAY), steady(tmp_path, 30).data
    programmed = dict(zip(wanted, (20, 70), strict=False))

    def assumed(rules):
        return [forecast_thermal(data, rules, FRIDAY, wanted, programmed).gwh[d] for d in wanted]

    assert assumed(rules) == [50, 70, 50]
    assert assumed(rules_of_release(rules)) == [20, 70, 50]


@pytest.mark.parametrize(("record_gwh", "warned"), [(129, True), (130, False)])
def test_more_hydro_than_was_ever_seen_is_a_warning(tmp_path, rules, record_gwh, warned):
    """With thermal at 50, hydro is left 130 GWh. What comes after the table's day is unknown."""
    seen = {date(2024, 5, 1): record_gwh, THURSDAY: 100, SUNDAY: 999}
    folder = bare(tmp_path).supuestos().generation({d: {"Hidro": v} for d, v in seen.items()})
    words = "more than the data has ever seen: 129.000 on 2024-05-01"
    assert (words in said(thermal_table(folder.data, rules, FRIDAY))) == warned


@pytest.mark.parametrize(("line", "in_days"), [(0, 84), (2, 200)])
def test_only_recent_days_are_summed_from_plants_for_that_warning(tmp_path, rules, line, in_days):
    source = Source("Gene.parquet", line)
    rows = [Generation(FRIDAY - n * DAY, "Hidro", Decimal(100), source) for n in range(200, 0, -1)]
    data = bare(tmp_path).supuestos().data.with_tables({GENERATION: rows})
    words = said(thermal_table(data, rules, FRIDAY))
    assert f"in {in_days} days" in words and ("older days unread" in words) == (not line)
