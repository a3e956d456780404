"""What an operator reads in a week: each thing once, and next steps that lead somewhere."""

import shlex
from pathlib import Path

import pytest

from cnd_cli.translation.messages import any_of
from tests.publish.archive.helpers import copied, decide, set_day, set_level, shift_volume

JSON = ("--format", "json")


@pytest.fixture
def at_desk(cnd, data, out, monkeypatch):
    """Calls from the folder of a cnd.yaml."""
    monkeypatch.chdir(out.parent)
    Path("cnd.yaml").write_text("data: data\nout: out\nfiles: [json]\n", encoding="utf-8")
    return lambda command, day, *more: cnd(command, "--date", day, *more)


def words(result):
    return " ".join(result.out.split())


def test_following_the_step_for_other_figures_ends_it(cnd, at_desk, data, out, risk_week):
    copied(risk_week, out)
    shift_volume(data, "2026-02-12", 10)
    assert "reprocess" not in at_desk("status", "2026-02-13").out.split("Next:")[0]
    seen = at_desk("status", "2026-02-13", *JSON).json
    step = seen["next"]["command"]
    assert step == "cnd reprocess --from 2026-02-13 --to 2026-02-13"
    assert seen["warnings"][0].endswith(step)
    told = cnd(*shlex.split(step)[1:], "--lang", "es").out
    assert "antes, " in told and "_gwh" not in told
    assert at_desk("status", "2026-02-13", *JSON).json["next"]["reason"] == "nothing"


def test_a_runs_remedy_repeats_only_what_the_settings_lack(at_desk, data, monkeypatch):
    at_desk("run", "2026-02-03")
    set_level(data, "2026-02-01", 62.35)
    span = "cnd reprocess --from 2026-02-03 --to 2026-02-03"
    assert at_desk("run", "2026-02-03", *JSON).json["correct_with"] == span
    settings = Path("cnd.yaml").resolve()
    monkeypatch.chdir(data)
    from_cron = at_desk("run", "2026-02-03", "--config", settings, *JSON).json["correct_with"]
    assert shlex.split(from_cron) == [*span.split(), "--config", str(settings)]


def test_offers_are_not_asked_for_before_the_periods_eve(at_desk, data, out, risk_week):
    copied(risk_week, out)
    (data / "mercado" / "ofertas.csv").unlink()
    (data / "mercado" / "2026-02" / "OFEI0224.txt").unlink()
    assert at_desk("status", "2026-02-14", *JSON).json["next"]["reason"] == "nothing"
    assert at_desk("status", "2026-02-15", *JSON).json["next"]["reason"] == "missing_data"


def test_a_hole_that_decides_nothing_is_marked_and_not_chased(at_desk, data):
    set_day(data / "AporEner.csv", "2026-01-07", None)
    at_desk("run", "2026-01-13")
    seen = at_desk("status", "2026-01-13", *JSON).json
    assert [series["name"] for series in seen["series"] if series["behind"]] == ["AporEner"]
    assert (seen["condition"], seen["next"]["reason"]) == ("normal", "nothing")


def test_riesgo_says_why_and_what_to_record(at_desk, data, out, risk_tuesday):
    copied(risk_tuesday, out)
    decide(data)
    said = words(at_desk("status", "2026-02-12"))
    assert "NE inferior, as alerta persists; 0.78 points below superior PBP" in said
    assert "When CREG confirms, record it in decisiones.yaml" in said
    decide(data, ("2026-02-12", "confirmacion_riesgo"))
    assert "When CREG confirms" not in words(at_desk("status", "2026-02-12"))


def test_the_periods_end_is_told_for_a_week(at_desk):
    assert "The risk period ended on 2026-03-17." in words(at_desk("status", "2026-03-23"))
    assert "risk period" not in words(at_desk("status", "2026-03-24"))


def test_a_first_run_on_empty_templates_says_each_lack_once(cnd, tmp_path):
    cnd("init", tmp_path, "--only", "weekly", "--lang", "es")
    call = ("run", "--config", tmp_path / "cnd.yaml", "--date", "2026-02-10")
    result = cnd(*call)
    assert result.code == 3 and result.err.count("predespacho") == 1
    assert "normal, vigilancia, riesgo o no_aplica" in result.err
    assert any(warning.startswith("PBP lacks") for warning in cnd(*call, *JSON).json["warnings"])


@pytest.mark.parametrize(
    ("parts", "en", "es"),
    [("", "", ""), ("a", "a", "a"), ("ab", "a or b", "a o b"), ("abc", "a or b or c", "a, b o c")],
)
def test_alternatives(parts, en, es):
    assert (any_of(parts).en, any_of(parts).say("es")) == (en, es)


def test_assumptions_written_in_data_are_not_to_be_put_there(at_desk):
    assert "put it in DATA" in at_desk("assumptions", "2026-02-12").out
    inside = at_desk("assumptions", "2026-02-12", "--output", "data")
    assert "put it in DATA" not in inside.out and "takes it as approved" in inside.err


def test_check_names_a_folder_of_empty_templates_once(cnd, tmp_path):
    cnd("init", tmp_path, "--all")
    units = "Unidad,Recurso\nA,B\n"
    (tmp_path / "mercado" / "unidades.csv").write_text(units, encoding="utf-8")
    listed = cnd("check", tmp_path).out
    assert "tope_bolsa/*" in listed and "pbn.csv" not in listed and "mercado/ofertas.csv" in listed


def test_an_unknown_format_is_refused_in_spanish(at_desk):
    assert "elija entre html" in at_desk("run", "2026-02-10", "--files", "x", "--lang", "es").err
