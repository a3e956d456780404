import shlex

from tests.publish.archive.helpers import (
    OF_RISK_TUESDAY,
    decide,
    index,
    manifest,
    names,
    set_level,
    shift_volume,
    snapshot,
)


def headline(out):
    return index(out).split('<section class="verdict')[1].split("</section>")[0]


def published_as_vigilancia(run, data):
    """The level of 1 February is 62.03 %, and its senda 62.31: at 62.35 it is normal."""
    decide(data)
    assert run("2026-02-03").code == 0
    set_level(data, "2026-02-01", 62.35)


def test_another_condition_fails_the_run_with_the_line_that_corrects_it(cnd, run, data, out):
    published_as_vigilancia(run, data)
    result = run("2026-02-04", "--quiet", "--decimal", "point")
    assert result.code == 3
    assert "published as vigilancia, and DATA now gives normal" in result.err
    assert "En revisión" in headline(out) and "is-vigilancia" not in headline(out)
    program, *line = shlex.split(result.err.splitlines()[-1])
    assert (program, line[-2:]) == ("cnd", ["--decimal", "point"])
    assert cnd(*line).code == 0
    assert manifest(out, "2026-02-03-informe-martes-r2")["condition"] == "normal"
    assert run("2026-02-04").code == 0 and "En revisión" not in index(out)


def test_drift_fails_for_a_week_and_stays_marked(run, data, out):
    published_as_vigilancia(run, data)
    assert [run(f"2026-02-{day:02}").code for day in (4, 10, 11)] == [3, 3, 0]
    assert "Known since 2026-02-04" in run("2026-02-25").err
    assert run("2026-02-25", "--quiet").err == ""
    assert "En revisión" in index(out)


def test_data_that_goes_back_lifts_the_mark(run, data, out):
    published_as_vigilancia(run, data)
    run("2026-02-04")
    set_level(data, "2026-02-01", 62.03)
    assert run("2026-02-05").code == 0 and "En revisión" not in index(out)


def test_a_run_adds_no_notice_beside_a_report_of_another_condition(reprocess, run, data, out):
    decide(data)
    set_level(data, "2026-02-01", 62.35)
    run("2026-02-10")
    assert manifest(out, "2026-02-10-informe-martes")["condition"] == "vigilancia"
    set_level(data, "2026-02-01", 62.03)
    result = run("2026-02-13")
    assert result.code == 3 and "It would contradict 2026-02-10-informe-martes" in result.err
    assert names(out) == ["2026-02-10-informe-martes"]
    reprocess("2026-02-10", "2026-02-13")
    assert run("2026-02-14").code == 0 and set(OF_RISK_TUESDAY) < set(names(out))


def test_a_period_that_turns_out_not_to_have_begun_is_drift(run, data):
    run("2026-02-15")
    decide(data)
    result = run("2026-02-16")
    assert result.code == 3 and "2026-02-15 informe-diario" in result.err
    assert "with no risk period" in result.err


def test_changed_figures_get_one_warning_and_no_write(run, data, out):
    run("2026-02-13")
    before = snapshot(out)
    set_level(data, "2026-02-08", 59.3)
    set_level(data, "2026-02-12", 57.9)
    result = run("2026-02-14")
    assert result.code == 0 and result.err.count("other figures") == 1
    assert "--from 2026-02-10 --to 2026-02-13" in result.err
    assert snapshot(out) == before


def test_the_report_behind_the_headline_is_compared_however_old(run, data):
    run("2026-01-01")
    assert "other figures" not in run("2026-01-28").err
    shift_volume(data, "2025-12-28", 8)
    assert "other figures" in run("2026-01-28").err


def test_the_index_follows_a_check_that_has_no_report(run, data, out):
    decide(data, ("2026-02-11", "inicio_racionamiento"))
    run("2026-02-10")
    assert "is-riesgo" in headline(out)
    assert run("2026-02-17").code == 0
    assert "is-racionamiento" in headline(out) and names(out) == OF_RISK_TUESDAY
