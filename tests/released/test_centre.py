"""What an operator stored with a release opens whole, and the work goes on from it.

centre.py says how it was made. When a test here fails, mend the program, never the zip.
"""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cnd_cli import api
from tests.released import surface
from tests.released.conftest import python_in, read_json, since_0_2

pytestmark = since_0_2

CREG, MME = "creg@example.org", "mme@example.org"
ARCHIVE, WEB = Path("archivo"), Path("web")


def document(name, file=None):
    return read_json(ARCHIVE / "publications" / "2026" / name / (file or f"{name}.json"))


def contents(folder, pattern="**/*"):
    return {path: path.read_bytes() for path in folder.glob(pattern) if path.is_file()}


def entry_ids(feed):
    return [found.text for found in ElementTree.parse(feed).findall("{*}entry/{*}id")]


@pytest.fixture
def centre(copy, monkeypatch):
    """Commands run in the centre's folder, and so under its cnd.yaml."""
    monkeypatch.chdir(copy / "centre")


def mailed(box):
    return sorted(
        (Path(part.get_filename()).stem, to)
        for to, message in box.got
        for part in message.iter_attachments()
    )


def test_the_archive_recomputes_and_the_upgrade_is_no_drift(cnd, centre):
    found = cnd("verify", "--recompute", "--format", "json").json
    # Three on Tuesday, two on Friday, three daily reports, and two on the next Tuesday.
    assert (found["findings"], found["publications"], found["recomputed"]) == ([], 10, 10)
    before = contents(ARCHIVE, "publications/**/*")
    again = cnd("run", "--date", "2026-02-17", "--format", "json")
    assert (again.code, again.json["drift"]) == (0, [])
    assert {publication["status"] for publication in again.json["publications"]} == {"unchanged"}
    assert contents(ARCHIVE, "publications/**/*") == before


def test_only_the_mail_that_was_owed_goes_and_only_once(cnd, centre, box):
    owed = "2026-02-17-informe-diario"
    [letter] = [x for x in read_json(ARCHIVE / "cnd-mail.json")["letters"] if x["name"] == owed]
    status = cnd("status", "--date", "2026-02-17", "--format", "json").json
    assert [(message["name"], message["to"]) for message in status["unsent"]] == [(owed, [MME])]
    assert (status["next"]["reason"], status["errors"]) == ("mail", [])
    box.refusals[MME] = "450 Try later"
    assert (cnd("send", "--date", "2026-02-17").code, box.got) == (4, [])
    box.refusals.clear()
    for _ in range(2):
        assert cnd("send", "--date", "2026-02-17").code == 0
        assert mailed(box) == [(owed, [MME])]
    assert [message["Message-ID"] for _, message in box.got] == [letter["message_id"]]


def test_an_address_stored_in_lower_case_is_the_one_that_was_typed(cnd, centre, box):
    settings = Path("cnd.yaml")
    typed = settings.read_text("utf-8").replace("mme@", "MME@").replace("creg@", "Creg@")
    settings.write_text(typed, "utf-8")
    before = read_json(ARCHIVE / "cnd-mail.json")
    assert cnd("send", "--date", "2026-02-17").code == 0
    assert mailed(box) == [("2026-02-17-informe-diario", ["MME@example.org"])]
    after = read_json(ARCHIVE / "cnd-mail.json")
    assert (before["format_version"], after["format_version"], cnd("verify").code) == (2, 3, 0)
    assert [x["message_id"] for x in after["letters"]] == [
        x["message_id"] for x in before["letters"]
    ]


def test_the_next_day_is_published_under_what_was_sent_and_mailed(cnd, centre, box):
    before = contents(ARCHIVE, "publications/**/*") | contents(ARCHIVE, "journal/*")
    assert cnd("run", "--date", "2026-02-18", "--send").code == 0
    name = "2026-02-18-informe-diario"
    assert mailed(box) == [("2026-02-17-informe-diario", [MME]), (name, [CREG, MME])]
    table = {d["date"]: d["thermal_gwh"] for d in document("2026-02-13-tabla-termica")["days"]}
    assert document(name)["storage"]["required_thermal_gwh"] == table["2026-02-19"]
    orders = [document(f"2026-02-{day}-informe-diario")["storage"] for day in (15, 16)]
    stored_gwh = sum(order["max_storage_gwh"] for order in orders)
    assert document(name)["net_stored"]["net_gwh"] == pytest.approx(stored_gwh)
    manifest = document(name, "manifest.json")
    assert (manifest["issuer"], manifest["language"]) == ("Centro de Ejemplo", "es")
    assert list(manifest["outputs"]) == [f"{name}.json"]
    assert before.items() < contents(ARCHIVE).items()
    assert api.verify(ARCHIVE, recompute=True, first="2026-02-18")["findings"] == []


def test_an_export_goes_over_the_old_one(cnd, centre):
    latest, ids = (WEB / "latest.json").read_text(encoding="utf-8"), entry_ids(WEB / "feed.xml")
    old = "2026-02-17-informe-martes"
    span = ("--from", "2026-02-17", "--to", "2026-02-17")
    assert cnd("reprocess", *span, "--issuer", "Otro Centro").code == 0
    (WEB / "CNAME").write_text("example.org", encoding="utf-8")
    done = cnd("export", "--to", WEB, "--base-url", "https://example.org/", "--format", "json")
    # Only the old list tells the replaced report from the operator's own file.
    assert (done.code, done.json["removed"]) == (0, [f"publications/2026/{old}/{old}.json"])
    assert (WEB / "CNAME").exists()
    assert sorted(path.stem for path in WEB.glob("publications/*/*/*")) == [
        "2026-02-10-informe-martes",
        "2026-02-13-informe-viernes",
        f"{old}-r2",
    ]
    assert len(ids) == 3 and entry_ids(WEB / "feed.xml")[1:] == ids
    now = (WEB / "latest.json").read_text(encoding="utf-8")
    assert set(surface.json_keys(latest)) <= set(surface.json_keys(now))
    assert json.loads(now)["last_report"]["revision"] == 2


def test_the_commented_settings_open(cnd, stored, season, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(stored / "weekly", tmp_path / "weekly"))
    shutil.copytree(season, "datos", dirs_exist_ok=True)
    assert cnd("run", "--date", "2026-02-03", "--files", "json").code == 0
    assert document("2026-02-03-informe-martes")["condition"] == "vigilancia"


def test_confirmed_values_names_and_files_still_release_their_hold(stored, tmp_path):
    data = shutil.copytree(stored / "doubted", tmp_path / "data")

    def table_status():
        run = api.run(data, tmp_path / "out", "2026-02-13", files="json")
        return next(p["status"] for p in run["publications"] if p["kind"] == "tabla-termica")

    assert table_status() == "held"
    lines = (stored / "confirmations.yaml").read_text(encoding="utf-8")
    assert lines.count("tipo: dato_confirmado") == 4
    with (data / "decisiones.yaml").open("a", encoding="utf-8") as file:
        file.write(lines)
    assert table_status() == "written"


# In a process of its own, since each of these files is read once.
USE_CONFIG = """
import json, sys
opened = set()
sys.addaudithook(lambda event, given: event == "open" and opened.add(str(given[0])))
from cnd_cli import api
checks = [api.check(folder, "2026-07-12") for folder in sys.argv[1:]]
api.dispatch("datos", "2026-02-24")
mail = api.send("archivo", "2026-02-17", config="cnd.yaml", dry_run=True)
print(json.dumps({"checks": checks, "mail": mail, "opened": list(opened)}))
"""


def test_the_lists_of_config_open(centre, stored, program, tmp_path):
    shutil.copytree(stored / "config", program / "config", dirs_exist_ok=True)
    parts = tmp_path / "parts"
    parts.mkdir()
    rivers = ("A. SAN LORENZO", "BATA", "GRANDE", "GUAVIO", "NARE")
    for file, header, names in (
        ("rivers.csv", "Nombre Río,Aportes Energía kWh", rivers),
        ("reservoirs.csv", "Nombre Embalse,Volumen Útil Diario Energía kWh", ("CHUZA", "PENOL")),
    ):
        rows = "".join(f"2003-03-01,{name},10000000\n" for name in names)
        (parts / file).write_text(f"Fecha,{header}\n{rows}", encoding="utf-8")
    # A plant that is listed only under its later name.
    listed = "Values_Code,Values_Name,Values_Type,Values_Disp\n"
    listed += "TBST,TEBSAB CC,TERMICA,DESPACHADO CENTRALMENTE\n"
    (parts / "ListadoRecursos.csv").write_text(listed, encoding="utf-8")
    hours = ",".join(map(str, range(24)))
    generated = f"Fecha,Recurso,{hours}\n2003-03-01,TEBSAB{',500000' * 24}\n"
    (parts / "Generacion_(kWh)_2003.csv").write_text(generated, encoding="utf-8")
    found = json.loads(python_in(program, "-c", USE_CONFIG, parts, stored / "fetched"))
    lists = {program / path.relative_to(stored) for path in contents(stored / "config")}
    assert lists - set(map(Path, found["opened"])) == set()
    assert [check["errors"] for check in found["checks"]] == [[], []]
    assert [message["to"] for message in found["mail"]["messages"]] == [[MME]]
