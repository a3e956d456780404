"""Cases as their files have them."""

from tests.conftest import ROOT

EXAMPLES = ROOT / "fixtures" / "cases"
SEASON, STUDY = ROOT / "fixtures" / "season", ROOT / "fixtures" / "study"


def case_file(folder, *changes, name="Prueba", file="caso.yaml"):
    """Each change is what stands between its braces. The first is on line 4."""
    lines = ["version: 1", f"nombre: {name}", "cambios:", *(f"  - {{{c}}}" for c in changes), ""]
    path = folder / file
    path.write_text("\n".join(lines), "utf-8")
    return path


def no_effects(result):
    return [change["no_effect"] for change in result["case"]["changes"]]
