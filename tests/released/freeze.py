"""Freezes what a release offers and stores, as VERSION.zip beside this file.

Run it once for each release, from that release's checkout: `python PATH/TO/freeze.py`.
Everything in the zip is synthetic: XM's replies come from the tests' own server.
"""

import importlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE, RELEASE = Path(__file__).resolve().parent, Path.cwd()
sys.path.insert(0, str(RELEASE))
surface = importlib.import_module("surface")

DECISIONS = """\
- {fecha: 2026-02-12, tipo: confirmacion_riesgo, referencia: Circular 000, nota: Una nota}
- {fecha: 2026-02-12, tipo: aprobacion_supuestos, referencia: Acta 000}
- {fecha: 2026-02-14, tipo: aprobacion_tabla, referencia: Oficio 000, semana: 2026-02-16}
- {fecha: 2026-02-18, tipo: ajuste_tabla, referencia: Oficio 001, termica_gwh: {2026-02-20: 98.5}}
- {fecha: 2026-02-25, tipo: inicio_racionamiento, referencia: Resolución 000}
- {fecha: 2026-02-27, tipo: fin_racionamiento, referencia: Resolución 001}
- {fecha: 2026-03-09, tipo: fin_riesgo, referencia: Circular 001}
"""
RULES = "version: 1\nextends: amended\nparameters:\n  hsin.threshold_pct: {2027-06-01: 85}\n"
# Those whose files are frozen whole, or that only repeat another call.
SKIPPED = re.compile("^init|datos|my-data|--quiet|/2026|propose")


def cnd(*words):
    environment = os.environ | {"PYTHONPATH": str(RELEASE)}
    command = [sys.executable, "-m", "cnd_cli", *words]
    return subprocess.run(command, capture_output=True, text=True, env=environment, check=False)


def documented_names(manual):
    from cnd_cli import api

    names = re.findall(r"`(cnd_cli(?:\.\w+)+)`", manual)
    for module, imported in re.findall(r"^from (cnd_cli\S+) import (.*)", manual, re.MULTILINE):
        names += [f"{module}.{name}" for name in imported.split(", ")]
    return sorted({*names, *(f"cnd_cli.api.{name}" for name in api.__all__)})


def calls(manual):
    """The manual's own commands, in order, since some read what others wrote."""
    lines = dict.fromkeys(re.findall(r"^\$ cnd (.*)", manual, re.MULTILINE))
    extra = ["rules --date 2026-02-10", "senda propose fixtures/season --date 2026-04-10"]
    for line in [*(line for line in lines if not SKIPPED.search(line)), *extra]:
        words = shlex.split(line, comments=True)
        words += ["--files", "json"] * (words[0] == "run" and "--files" not in words)
        as_json = cnd(*words, "--format", "json")
        writes = words[0] in ("run", "reprocess") or "--output" in words
        yield {
            "words": words,
            "code": as_json.returncode,
            "keys": surface.json_keys(as_json.stdout),
            "columns": [] if writes else surface.csv_columns(cnd(*words, "--format", "csv").stdout),
        }


def store(folder):
    server = next(RELEASE.glob("tests/**/fetch/server.py")).relative_to(RELEASE).with_suffix("")
    xm = importlib.import_module(".".join(server.parts)).FakeXm()
    os.environ.update(dict.fromkeys(("CND_SINERGOX_URL", "CND_SIMEM_URL", "CND_FILES_URL"), xm.url))
    for words in (
        ("fetch", folder / "fetched", "--from", "2026-07-10", "--to", "2026-07-12"),
        ("init", folder / "templates"),
        (
            "senda",
            "propose",
            "fixtures/season",
            "--date",
            "2026-04-10",
            "--output",
            folder / "senda",
        ),
        (
            "assumptions",
            "fixtures/season",
            "--date",
            "2026-02-17",
            "--output",
            folder / "supuestos.csv",
        ),
    ):
        cnd(*words).check_returncode()
    (folder / "decisiones.yaml").write_text(DECISIONS, encoding="utf-8")
    (folder / "rules.yaml").write_text(RULES, encoding="utf-8")
    shutil.copytree(RELEASE / "config" / "rulesets", folder / "rulesets")
    shutil.copy(RELEASE / "config" / "publication.yaml", folder)


if __name__ == "__main__":
    pages = [RELEASE / "README.md", *sorted(RELEASE.glob("docs/**/*.md"))]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        shutil.copytree(RELEASE / "fixtures", "fixtures")
        frozen = Path("frozen")
        frozen.mkdir()
        store(frozen)
        offered = {
            "parameters": surface.parameters(),
            "names": {name: surface.arguments(name) for name in documented_names(manual)},
            "calls": list(calls(manual)),
            "rules": json.loads(cnd("rules", "--date", "2026-02-10", "--format", "json").stdout),
        }
        (frozen / "surface.json").write_text(json.dumps(offered, indent=1), encoding="utf-8")
        print(shutil.make_archive(HERE / cnd("--version").stdout.split()[1], "zip", frozen))
