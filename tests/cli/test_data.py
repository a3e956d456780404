"""`cnd init` and `cnd check`."""

import shutil

import pytest

from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.folder import open_folder
from cnd_cli.extracts.templates import templates
from tests.extracts.helpers import save

TEMPLATES = [
    {name.rpartition("/")[2]: text for name, text in templates(language)}
    for language in ("en", "es")
]


def test_a_new_folder_passes_check_and_says_what_it_lacks(cnd, tmp_path):
    assert cnd("init", tmp_path / "new", "--all").code == 0
    run = cnd("check", tmp_path / "new", "--format", "json")
    assert run.code == 0
    assert all(file["read_as"] for file in run.json["files"])
    (warning,) = run.json["warnings"]
    assert "needs rows of VoluUtilDiarEner" in warning


@pytest.mark.parametrize("name", [name for name, e in CATALOGUE.items() if e.folder is not None])
def test_each_templates_example_is_read_as_its_own_extract(tmp_path, name):
    extract = CATALOGUE[name]
    for texts in TEMPLATES:
        data = open_folder(
            save(tmp_path, {f"{name}.csv": texts[f"{name}.csv"] + "\n".join(extract.example)})
        )
        assert len(data.rows(extract)) == len(extract.example) > 0
        assert not data.warnings


WEEKLY_FILES = (
    "AporEner.csv AporEnerMediHist.csv CapaUtilDiarEner.csv PrecEscaAct.csv VoluUtilDiarEner.csv "
    "decisiones.yaml mantenimientos.csv predespacho.csv senda.csv termicas.csv"
)


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ((), f"README.txt {WEEKLY_FILES}"),
        (("--only", "weekly"), f"cnd.yaml {WEEKLY_FILES}"),
        (("--only", "study"), "combustibles.csv escenario.csv plantas_estudio.csv"),
    ],
)
def test_init_writes_only_what_was_asked_for(cnd, tmp_path, options, names):
    assert cnd("init", tmp_path, *options).code == 0
    assert sorted(p.name for p in tmp_path.rglob("*") if p.is_file()) == sorted(names.split())


def test_init_says_how_to_get_the_other_templates(cnd, tmp_path):
    assert f"cnd init {tmp_path} --all" in cnd("init", tmp_path).out
    assert cnd("init", tmp_path, "--all", "--only", "study").code == 2
    assert "--all" not in cnd("init", tmp_path, "--all").out
    assert (tmp_path / "mercado" / "ofertas.csv").exists()


@pytest.mark.parametrize("options", [(), ("--all",), ("--only", "study")])
def test_init_adds_templates_where_the_folders_settings_read_them(cnd, tmp_path, options):
    cnd("init", tmp_path, "--only", "weekly")
    assert f"cnd check {tmp_path / 'datos'}" in cnd("init", tmp_path, *options).out
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cnd.yaml", "datos"]


def test_init_keeps_the_users_files(cnd, tmp_path):
    (tmp_path / "senda.csv").write_bytes(b"mine")
    assert "senda.csv" in cnd("init", tmp_path).out
    assert (tmp_path / "senda.csv").read_bytes() == b"mine"


def test_an_example_is_labelled_and_has_no_decisions(cnd, tmp_path):
    assert cnd("init", tmp_path, "--example", "season").code == 0
    assert "\nissuer: Practice with synthetic data\n" in (tmp_path / "cnd.yaml").read_text("utf-8")
    check = cnd("evaluate", tmp_path / "datos", "--date", "2026-02-17", "--format", "json").json
    assert (check["condition"], check["risk_period"]) == ("riesgo", False)


def test_an_example_never_mixes_with_the_users_files(cnd, tmp_path):
    (tmp_path / "senda.csv").write_bytes(b"mine")
    run = cnd("init", tmp_path, "--example", "study")
    assert (run.code, "is not empty" in run.err) == (2, True)
    assert cnd("init", tmp_path / "senda.csv", "--example", "study").code == 2
    assert cnd("init", tmp_path / "new", "--example", "study", "--only", "study").code == 2
    assert [path.name for path in tmp_path.iterdir()] == ["senda.csv"]


def test_check_shows_dates_gaps_and_every_bad_file(cnd, tmp_path):
    header = "Id,Value,Date\n"
    (tmp_path / "AporEner.csv").write_text(header + ",2e8,2026-07-01\n,2e8,2026-07-04\n", "utf-8")
    (tmp_path / "DemaSIN.csv").write_text(header + ",230,2026-07-01\n", "utf-8")
    (tmp_path / "senda.csv").write_text("Fecha,Senda_pct\nayer,70\n", "utf-8")
    run = cnd("check", tmp_path)
    assert run.code == 3
    assert "(kWh): 2 rows, 2026-07-01 to 2026-07-04, missing 2026-07-02 to 2026-07-03" in run.out
    assert "error: DemaSIN.csv, line 2" in run.err
    assert "error: senda.csv, line 2" in run.err


def test_check_warns_when_the_senda_is_about_to_run_out(cnd, season, tmp_path):
    shutil.copy(season / "senda.csv", tmp_path)
    assert "2026-11-30" in cnd("check", tmp_path, "--date", "2026-11-20").err
    assert "2026-11-30" not in cnd("check", tmp_path, "--date", "2026-07-01").err


def test_a_folder_that_is_not_there(cnd, tmp_path):
    run = cnd("check", tmp_path / "nowhere")
    assert run.code == 3
    assert "no such folder" in run.err


def test_check_lists_the_empty_templates_together(cnd, tmp_path):
    cnd("init", tmp_path)
    (tmp_path / "termicas.csv").write_text("Recurso,CEN_MW\nUNO,450\n", "utf-8")
    filled, blank = cnd("check", tmp_path).out.split("With no rows")
    assert filled.split() == ["termicas.csv", "termicas", "(MW):", "1", "row"]
    assert "senda.csv" in blank


def test_check_shows_doubts_and_calls_none_decisive(cnd, tmp_path):
    (tmp_path / "termicas.csv").write_text("Recurso,CEN_MW\nUNO,450\n", "utf-8")
    outages = "Recurso,Inicio,Fin,MW\nUNO,2026-07-20,2026-07-22,4500\n"
    (tmp_path / "mantenimientos.csv").write_text(outages, "utf-8")
    run = cnd("check", tmp_path, "--format", "json")
    (doubt,) = run.json["doubts"]
    assert (run.code, doubt["value"], doubt["decisive"]) == (0, 4500, None)
    assert "mantenimientos.csv, line 2" in cnd("check", tmp_path).out.split("Doubts")[1]


def test_check_lists_each_bad_row_once_and_counts_the_sound_ones(cnd, tmp_path):
    levels = ("70", "x", "70", "170", "70")
    rows = "".join(f"2026-07-0{day},{level}\n" for day, level in enumerate(levels, 1))
    (tmp_path / "senda.csv").write_text("Fecha,Senda_pct\n" + rows, "utf-8")
    run = cnd("check", tmp_path, "--format", "json")
    (file,) = run.json["files"]
    assert (run.code, file["tables"][0]["rows"]) == (3, 3)
    assert [error.split(":")[0][-1] for error in run.json["errors"]] == ["3", "5"]
    assert file["errors"] == run.json["errors"]
    assert not any("line" in warning for warning in run.json["warnings"])


def test_check_reads_each_file_once(cnd, tmp_path, monkeypatch):
    opened, text = [], DataFile.text
    monkeypatch.setattr(DataFile, "text", lambda file: opened.append(file.name) or text(file))
    files = {
        "senda.csv": "Fecha,Senda_pct\n2026-07-01,70\n",
        "2026-07/PRON_SIN0720.txt": "".join(f"MC-SIN,{n}{',9000' * 7}\n" for n in range(1, 25)),
    }
    for day in (20, 21, 22):
        files[f"2026-07/iMAR07{day}.txt"] = f'"Costo Marginal"{",250000" * 24}\n'
        files[f"2026-07/OFEI07{day}.txt"] = (
            f"Ofertas Iniciales para: 2026-07-{day}\nA, P, 90000\nA, D{', 100' * 24}\n"
        )
    assert cnd("check", save(tmp_path, files)).code == 0
    assert sorted(opened) == sorted(files)


def test_check_speaks_spanish_and_writes_english_for_programs(cnd, tmp_path):
    values = enumerate(("2e8", "5", "", "2e8"), 1)
    rows = "".join(f"Sistema,{kwh},2026-07-0{day}\n" for day, kwh in values)
    save(tmp_path, {"AporEner.csv": f"Id,Value,Date\n{rows}", "foto.png": "x"})
    run = cnd("check", tmp_path, "--lang", "es")
    assert "2 filas, del 01/07/2026 al 04/07/2026, faltan: 02/07/2026 a 03/07/2026" in run.out
    assert "2 archivos, 1 error, 3 advertencias." in run.out
    assert (
        "línea 3: Value es '5' el 2026-07-02, por debajo del mínimo aceptado, 1.000.000" in run.err
    )
    assert "línea 4: Value está en blanco" in run.err
    assert "foto.png: no se reconoció" in run.err
    as_json = [cnd("check", tmp_path, "--format", "json", "--lang", n).out for n in ("es", "en")]
    assert as_json[0] == as_json[1]
