"""What each kind of document says, against the commands and against what it lacks."""

from datetime import date

import pytest

from cnd_cli.core.errors import MissingDataError
from cnd_cli.publish.kinds import DocumentKind as Kind
from cnd_cli.publish.kinds import FileFormat
from tests.publish.documents.helpers import (
    DAYS,
    as_json,
    copy_of_season,
    csv_rows,
    drop_lines,
    of_folder,
    of_season,
    rendered,
    replace_in,
    text_of,
)


@pytest.mark.parametrize("kind", [Kind.TUESDAY, Kind.NOTICE, Kind.FRIDAY])
def test_a_report_carries_the_keys_of_evaluate(cnd, season, kind):
    evaluated = cnd("evaluate", season, "--date", DAYS[kind], "--format", "json").json
    report = as_json(of_season(kind))
    assert {key: report[key] for key in evaluated} == evaluated


def test_friday_and_the_table_carry_the_result_of_thermal(cnd, season):
    thermal = cnd("thermal", season, "--date", DAYS[Kind.FRIDAY], "--format", "json").json
    assert as_json(of_season(Kind.FRIDAY))["thermal"] == thermal
    table = as_json(of_season(Kind.THERMAL_TABLE))
    assert {key: table[key] for key in thermal} == thermal


def test_the_daily_report_has_the_storage_of_the_next_day(cnd, season):
    storage = cnd("storage", season, "--date", "2026-02-27", "--format", "json").json
    tracking = cnd("track", season, "--date", "2026-02-26", "--format", "json").json
    report = as_json(of_season(Kind.DAILY, date(2026, 2, 26)))
    # The ministry's adjustment for that day, in decisiones.yaml.
    assert report["storage"]["required_thermal_gwh"] == 118
    for key in ("date", "max_storage_gwh", "equivalent_gwh", "resources"):
        assert report["storage"][key] == storage[key]
    assert report["net_stored"] == storage["net_stored"]
    assert report["tracking"] == tracking


def test_the_eve_of_a_period_stores_and_its_last_day_does_not():
    eve, last = (of_season(Kind.DAILY, day) for day in (date(2026, 2, 15), date(2026, 3, 17)))
    assert eve.as_json()["storage"]["date"] == date(2026, 2, 16)
    assert eve.as_json()["tracking"] is None and not eve.problems
    assert last.as_json()["storage"] is None and not last.problems
    assert "No se ordena embalsar el 18/03/2026" in last.summary.es


@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize("file_format", ["html", "pdf"])
def test_tabla_1_keeps_the_annex_form(file_format, language):
    # 5,300 MW for 24 hours on the first day, when no plant is in maintenance.
    first_row = {"es": "16/02/2026 127,200 17/02/2026", "en": "16/02/2026 127.200 17/02/2026"}
    header = "FECHA [dd/mm/aaaa] GENERACIÓN TÉRMICA TOTAL [GWh-día]"
    for kind in (Kind.FRIDAY, Kind.THERMAL_TABLE):
        text = text_of(of_season(kind), file_format, language=language)
        assert "Tabla 1. Reporte Generación Térmica Total" in text
        assert first_row[language] in text
        assert (header in text) == (language == "es")


def test_a_week_that_falls_short_never_claims_success():
    table = of_season(Kind.THERMAL_TABLE)
    assert table.as_json()["reached"] is False
    assert "not enough" in table.headline.en and "is not reached" in table.summary.en
    assert any("not enough" in line.en for line in of_season(Kind.FRIDAY).status)


def test_an_adjustment_stands_beside_tabla_1(tmp_path):
    folder = copy_of_season(tmp_path / "data")
    with (folder / "decisiones.yaml").open("a", encoding="utf-8") as file:
        file.write(
            "  - {fecha: 2026-02-13, tipo: ajuste_tabla, referencia: Oficio 9, "
            "termica_gwh: {2026-02-16: 100}}\n"
        )
    text = text_of(of_folder(folder, Kind.THERMAL_TABLE), "html")
    assert "16/02/2026 127,200 17/02/2026" in text
    assert "16/02/2026 127,200 100,000 Oficio 9" in text


def test_the_maintenance_of_the_week_is_listed():
    report = as_json(of_season(Kind.TUESDAY, date(2026, 2, 3)))
    # Monday to Wednesday of the week of 2 February.
    assert report["maintenance"] == [
        {
            "name": "TERMO CIERZO",
            "from": "2026-01-19",
            "to": "2026-02-04",
            "out_mw": 305,
            "hours": 72,
        }
    ]


def test_the_proposed_csv_serves_as_the_approved_supuestos(cnd, tmp_path):
    folder = copy_of_season(tmp_path / "data")
    proposal = of_season(Kind.ASSUMPTIONS)
    (folder / "supuestos.csv").write_bytes(rendered(proposal, "csv"))
    table = of_folder(folder, Kind.THERMAL_TABLE)
    assert table.as_json()["assumptions"]["source"] == "approved"
    assert table.as_json()["balance"][-1]["inflows_gwh"] == proposal.rows[-1]["Aportes_GWh"]
    assert "Se usan los supuestos aprobados" in text_of(table, "html")


def test_monthly_reports_leave_no_check_out_and_repeat_none(cnd, season):
    # March opens in a risk period and has none, so April's goes back to February's.
    reports = [as_json(of_season(Kind.MONTHLY, date(2026, month, 1))) for month in (2, 4)]
    replayed = cnd(
        "replay", season, "--from", "2026-01-02", "--to", "2026-04-01", "--format", "json"
    )
    assert [check for report in reports for check in report["checks"]] == replayed.json


def test_the_first_monthly_report_starts_where_the_data_does():
    report = of_season(Kind.MONTHLY, date(2026, 1, 1))
    assert [row["date"].day for row in report.rows] == [9, 16, 23, 30]
    assert not report.problems


def test_a_check_that_lacks_data_leaves_the_monthly_report_incomplete(tmp_path):
    folder = copy_of_season(tmp_path / "data")
    drop_lines(folder / "VoluUtilDiarEner.csv", lambda line: "2026-01-11" in line)
    report = of_folder(folder, Kind.MONTHLY)
    assert [row["condition"] for row in csv_rows(report)] == ["normal", "", "normal", "normal"]
    assert "VoluUtilDiarEner de 11/01/2026" in report.problems[0].es


@pytest.mark.parametrize("file_format", FileFormat)
def test_friday_without_its_table_still_gives_the_condition(tmp_path, file_format):
    folder = copy_of_season(tmp_path / "data", without=["generacion.csv"])
    report = of_folder(folder, Kind.FRIDAY)
    assert report.condition == "riesgo"
    assert (report.as_json()["thermal"], report.as_json()["complete"]) == (None, False)
    said = "cannot be computed" if file_format == "json" else "No se puede calcular"
    assert said in text_of(report, file_format) and "generacion" in report.problems[0].es
    with pytest.raises(MissingDataError, match="generacion"):
        of_folder(folder, Kind.THERMAL_TABLE)


def test_the_daily_report_without_offers_still_tracks(tmp_path):
    folder = copy_of_season(tmp_path / "data", without=["mercado"])
    report = of_folder(folder, Kind.DAILY)
    figures = report.as_json()
    assert figures["tracking"]["running_gwh"] is not None
    # Unknown, which is not zero.
    assert figures["storage"] is None and figures["net_stored"] is None
    # Thursday's bound: 5,300 MW less 470 in maintenance, for 24 hours.
    assert float(report.key_figures[1].value.value) == 115.92
    assert report.problems[0].es.startswith("No se puede calcular la Cantidad Máxima a Embalsar.")
    assert "OFEI0219.txt" in report.problems[0].es
    assert "Este documento está incompleto" in text_of(report, "pdf")


def test_a_daily_report_with_no_part_is_not_written(tmp_path):
    folder = copy_of_season(tmp_path / "data", without=["mercado", "generacion.csv"])
    with pytest.raises(MissingDataError):
        of_folder(folder, Kind.DAILY)


def test_a_fault_that_only_a_chart_reads_does_not_stop_the_report(tmp_path):
    folder = copy_of_season(tmp_path / "data")
    with (folder / "PrecEscaAct.csv").open("a", encoding="utf-8") as file:
        file.write("Sistema,999,2026-01-20\n")
    report = of_folder(folder, Kind.TUESDAY)
    assert report.as_json() == of_season(Kind.TUESDAY).as_json()
    assert "A chart is left out" in text_of(report, "html", language="en")


@pytest.mark.parametrize("kind", Kind)
def test_every_document_of_a_suspension_says_so(tmp_path, season, kind):
    rules = tmp_path / "rules.yaml"
    rules.write_text("parameters: {statute.suspended: true}", encoding="utf-8")
    document = of_folder(season, kind, rules=rules)
    assert "suspended" in document.status[0].en
    for file_format in ("json", "csv", "html", "xlsx"):
        assert "reported as suspended" in text_of(document, file_format, language="en")


@pytest.mark.parametrize("kind", Kind)
def test_later_observations_and_decisions_change_no_byte(tmp_path, kind):
    folder, day = copy_of_season(tmp_path / "data"), str(DAYS[kind])
    for name in ("VoluUtilDiarEner", "CapaUtilDiarEner", "AporEner", "AporEnerMediHist", "DemaSIN"):
        drop_lines(folder / f"{name}.csv", lambda line: line.strip()[-10:] >= day)
    for name in ("predespacho", "generacion"):
        drop_lines(folder / f"{name}.csv", lambda line: line[:10] >= day)
    tomorrow = date.fromordinal(DAYS[kind].toordinal() + 1)
    ended = f"decisiones:\n  - {{fecha: {tomorrow}, tipo: fin_riesgo, referencia: Oficio 9}}\n"
    replace_in(folder / "decisiones.yaml", "decisiones:\n", ended)
    assert rendered(of_folder(folder, kind), "html") == rendered(of_season(kind), "html")


def test_the_reports_of_a_real_week(real_data):
    folder = real_data / "invierno-2026"
    tuesday = of_folder(folder, Kind.TUESDAY, date(2026, 7, 21))
    text = text_of(tuesday, "pdf")
    for figure in ("Condición del sistema: Riesgo", "78,942", "80,400", "3,140", "75,108"):
        assert figure in text
    friday = text_of(of_folder(folder, Kind.FRIDAY, date(2026, 7, 24)), "pdf")
    assert "Tabla 1" in friday and "27/07/2026" in friday and "02/08/2026" in friday
