"""Archives of each format, frozen. When a test here fails, mend the reader, never the sample."""

import json
import shutil
from pathlib import Path

import pytest

from cnd_cli.publish.archive.records import ARCHIVE_FORMAT_VERSION, _with_seal, digest, sha256
from tests.publish.archive.helpers import (
    contents,
    copied,
    folder_of,
    manifest,
    names,
    published,
    read_json,
    shift_volume,
    statuses,
)

FROZEN = Path(__file__).parent / "version-1"
TABLE = "2026-02-13-tabla-termica"


def unpacked(version, out):
    """Runs from 13 to 16 February. Version 1 also has 3 March, reprocessed."""
    shutil.unpack_archive(FROZEN.with_name(f"version-{version}-risk.zip"), out)
    return out


def test_an_archive_of_format_1_still_opens_verifies_and_grows(cnd, reprocess, run, out):
    """The folder is frozen: when this fails, mend the reader, and never the folder."""
    result = cnd("verify", copied(FROZEN, out), "--format", "json")
    assert (result.code, result.json["publications"]) == (0, 2)
    assert reprocess("2026-02-03", "2026-02-03").code == 0
    corrects = manifest(out, "2026-02-03-informe-martes-r3")["corrects"]
    assert any("2026-02-01" in sentence["en"] for sentence in corrects)
    assert run("2026-02-10").code == 0
    assert cnd("verify", out).code == 0
    assert contents(FROZEN, but=["index.html"]).items() < contents(out).items()


@pytest.mark.parametrize("version", range(1, ARCHIVE_FORMAT_VERSION + 1))
def test_its_table_and_orders_still_bind(cnd, run, data, out, version):
    before = contents(unpacked(version, out), but=["index.html"])
    assert manifest(out, TABLE)["format_version"] == version
    shift_volume(data, "2026-02-12", 50)
    assert run("2026-02-17").code == 0
    report = published(out, "2026-02-17-informe-diario")
    sent = {day["date"]: day["thermal_gwh"] for day in published(out, TABLE)["days"]}
    assert report["storage"]["required_thermal_gwh"] == sent["2026-02-18"]
    order = published(out, "2026-02-15-informe-diario")["storage"]
    assert report["net_stored"]["net_gwh"] == pytest.approx(order["max_storage_gwh"])
    assert before.items() < contents(out).items()
    assert cnd("verify", out, "--recompute").code == 0


@pytest.mark.parametrize("version", range(1, ARCHIVE_FORMAT_VERSION + 1))
def test_its_publications_are_still_watched_for_other_figures(cnd, run, data, out, version):
    """Its journal does not say what they read, until a run of this release records it."""

    def is_told():
        status = cnd("status", data, "--out", out, "--date", "2026-02-17", "--format", "json")
        return "2026-02-15" in status.json["other_figures"]

    unpacked(version, out)
    levels = data / "mercado/embalses.csv"
    sound = levels.read_text(encoding="utf-8")
    for _ in range(2):
        assert not is_told()
        lines = sound.replace("2026-02-15,HIDRO CEIBA,", "2026-02-15,HIDRO CEIBA,1")
        levels.write_text(lines, encoding="utf-8")
        assert is_told()
        levels.write_text(sound, encoding="utf-8")
        assert run("2026-02-17").code == 0


def test_new_keys_are_neither_drift_nor_a_reason_to_revise(reprocess, run, out):
    unpacked(1, out)
    assert "other figures" not in run("2026-02-16").err
    redone = reprocess("2026-02-09", "2026-02-16", "--format", "json")
    assert set(statuses(redone).values()) == {"unchanged"}


def test_a_figure_that_a_corrected_fault_moves_is_a_warning(cnd, out):
    result = cnd("verify", unpacked(1, out), "--recompute", "--format", "json")
    assert result.code == 0 and result.json["recomputed"] == len(names(out))
    corrected = [w.split(":")[0] for w in result.json["warnings"] if "been corrected" in w]
    assert corrected == ["2026-03-03-supuestos-propuestos", "2026-03-03-informe-diario"]


def test_a_forged_figure_of_the_first_release_still_fails(cnd, out):
    kept = folder_of(unpacked(1, out), TABLE) / "kept-result.json"
    forged = read_json(kept)
    forged["figures"]["days"][0]["thermal_gwh"] -= 1
    kept.write_text(json.dumps(forged), encoding="utf-8")
    assert cnd("verify", out).code == 3

    def reseal(path, part, name, value):
        fields = read_json(path)
        if name in fields.get(part, ()):
            fields[part][name] = value
            path.write_bytes(_with_seal(fields))

    reseal(kept.with_name("manifest.json"), "kept", kept.name, sha256(kept.read_bytes()))
    for entry in out.glob("journal/*.json"):
        reseal(entry, "published", TABLE, digest(kept.with_name("manifest.json").read_bytes()))
    assert cnd("verify", out).code == 0
    result = cnd("verify", out, "--recompute")
    assert result.code == 3 and "differs" in result.out


def test_water_stored_before_a_first_release_archive_began_stays_as_it_was_reported(
    cnd, data, out, tmp_path
):
    """Its report of 3 March counts a fortnight of orders that this archive does not hold."""
    name = "2026-03-03-informe-diario"
    copied(folder_of(unpacked(1, tmp_path / "whole"), name), folder_of(out, name))
    shutil.copy(tmp_path / "whole" / "cnd-archive.json", out)
    shift_volume(data, "2026-02-26", 50)
    ledger = cnd("eve", data, "--archive", out, "--date", "2026-03-03", "--format", "json").json
    assert ledger["stored_gwh"] == pytest.approx(published(out, name)["net_stored"]["stored_gwh"])
