import io
from datetime import date
from fractions import Fraction

import pyarrow.csv
import pyarrow.parquet
from hypothesis import given, settings
from hypothesis import strategies as st

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.serialise import json_text
from cnd_cli.extracts.folder import open_folder
from cnd_cli.statute.levels import ReservoirLevel, reservoir_level
from cnd_cli.statute.timeline import Timeline
from tests.statute.helpers import tables, write_case, write_tables

TUESDAY = date(2026, 7, 21)
NEAR = days(TUESDAY - 30 * DAY, TUESDAY + 10 * DAY)
BEST_FIRST = list(ReservoirLevel)
few = settings(max_examples=12)
percent = st.fractions(0, 100, max_denominator=50)


def random_weeks(rng, span=NEAR):
    """Around every boundary, with a few days missing."""

    def series(low, high):
        return {d: None if rng.random() < 0.02 else round(rng.uniform(low, high), 4) for d in span}

    return {
        "volume_gwh": series(6600, 7100),
        "inflows_gwh": series(150, 210),
        "peak_cop_kwh": series(850, 950),
    }


def result(folder, rules):
    return json_text(Timeline(open_folder(folder), rules).latest(TUESDAY).as_json())


@given(percent, percent, percent, percent)
def test_more_water_never_worsens_the_raw_level(volume, more, path, x):
    before, after = (reservoir_level(v, path, x / Fraction(10)) for v in (volume, volume + more))
    assert BEST_FIRST.index(after) <= BEST_FIRST.index(before)


@few
@given(st.randoms(use_true_random=True))
def test_row_order_and_parquet_change_nothing(tmp_path_factory, rules, rng):
    files = tables(random_weeks(rng) | {"mantenimientos": ["UNO,2026-07-21,2026-07-22,500.5"]})
    expected = result(write_tables(tmp_path_factory.mktemp("csv"), files), rules)
    folder = tmp_path_factory.mktemp("parquet")
    for name, (header, *rows) in files.items():
        rng.shuffle(rows)
        files[name] = [header, *rows]
        table = pyarrow.csv.read_csv(io.BytesIO("\n".join(files[name]).encode()))
        pyarrow.parquet.write_table(table, folder / f"{name}.parquet")
    assert result(write_tables(tmp_path_factory.mktemp("shuffled"), files), rules) == expected
    assert result(folder, rules) == expected


@few
@given(st.randoms(use_true_random=True))
def test_observations_from_the_checks_date_on_change_nothing(tmp_path_factory, rules, rng):
    past = random_weeks(rng)
    later = [
        {name: values | {f"{TUESDAY}..": value} for name, values in past.items()}
        for value in (None, 600)
    ]
    without, wild = (result(write_case(tmp_path_factory.mktemp("d"), g), rules) for g in later)
    assert wild == without


@settings(max_examples=6)
@given(st.randoms(use_true_random=True))
def test_evaluate_equals_its_row_of_replay(cnd, tmp_path_factory, rng):
    confirmed = {"decisiones": [f"{rng.choice(NEAR)} confirmacion_riesgo"]}
    folder = write_case(tmp_path_factory.mktemp("d"), random_weeks(rng) | confirmed)
    rows = cnd("replay", folder, "--from", "2026-07-14", "--to", NEAR[-1], "--format", "json").json
    assert len(rows) >= 3
    for row in rows:
        run = cnd("evaluate", folder, "--date", row["date"], "--format", "json")
        assert run.json == row if row["condition"] else run.code == 3
