"""`cnd rules` on a terminal."""

import pytest


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_statutes_values_fit_eighty_columns_even_in_a_pipe(cnd, language):
    out = cnd("rules", "--lang", language).out
    assert max(map(len, out.splitlines())) <= 80
    assert "hsin.threshold_pct 90 %" in " ".join(out.split())
    assert "pbp.peak_periods" in out and "cnd rules --all" in out
    assert "screening." not in out


def test_a_changed_value_is_never_left_out(cnd):
    assert "study.weeks" in cnd("rules", "--set", "study.weeks=10").out


def test_one_a_group_or_all_come_with_their_sources(cnd):
    one = cnd("rules", "hsin.threshold_pct").out
    assert "CREG 209/2020" in one and "hsin.window_days" not in one
    assert "hsin.window_days" in cnd("rules", "hsin").out
    listed = cnd("rules", "--format", "json").json["parameters"]
    assert cnd("rules", "--all").out.count("  reference: ") == len(listed)
    assert "Did you mean hsin.threshold_pct?" in cnd("rules", "threshold_pct").err
    assert cnd("rules", "threshold_pct").code == 2
