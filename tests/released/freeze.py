"""Freezes what a release offers and stores, as VERSION.zip beside this file.

Run it once for each release, from that release's checkout: `python PATH/TO/freeze.py`.
Everything in the zip is synthetic: XM and the mail server are the tests' own, on loopback.
"""

import importlib
import inspect
import json
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE, RELEASE = Path(__file__).resolve().parent, Path.cwd()
sys.path.insert(0, str(RELEASE))
surface, centre = map(importlib.import_module, ("surface", "centre"))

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
# What the manual does not show: other states, other columns and other exit codes.
EXTRA = """\
rules --date 2026-02-10
senda propose fixtures/season --date 2026-04-10
eve fixtures/season --date 2026-02-19 --entries
status --config centre/cnd.yaml --date 2026-02-18
status doubted --out unwritten --date 2026-02-13
run doubted --out unwritten --date 2026-02-13 --dry-run
run --config centre/cnd.yaml --date 2026-02-18 --send --dry-run
run revised --out centre/archivo --date 2026-02-17 --dry-run
reprocess revised --out centre/archivo --from 2026-02-10 --to 2026-02-10 --rules amended --dry-run
send --config centre/cnd.yaml --date 2026-02-17 --dry-run
send --config centre/cnd.yaml --date 2026-02-17 --drafts drafts
export --config centre/cnd.yaml --to centre/web
export --config centre/cnd.yaml --to new-web --format csv
assumptions fixtures/season --date 2026-02-10 --format csv
replay fixtures/season --from 2026-02-03 --to 2026-02-03 --output archive/publications/stray.csv
replay fixtures/season --from 2026-02-03 --to 2026-02-03 --format csv
verify archive
fetch fetched --from 2026-07-10 --to 2026-07-13
evaluate doubted --date 2026-02-13
evaluate fixtures/season --date 2026-02-10 --fail-on riesgo
evaluate fixtures/season --date 2020-01-07
outlook fixtures/season --date 2026-01-20 --weeks 0
send --config none --out centre/archivo --dry-run
export --out centre/archivo --to centre/datos
"""
DOCUMENTS = "reprocess fixtures/season --out documents --from 2026-02-10 --to 2026-02-16"
# The files of config/ that users may have edited, besides the rules and the issuer.
EDITED = ("xm/*.yaml", "addressees.yaml", "impossible.yaml", "units.yaml")


def cnd(*words, code=None):
    environment = os.environ | {"PYTHONPATH": str(RELEASE)}
    command = [sys.executable, "-m", "cnd_cli", *words]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert code in (None, done.returncode), (words, done.stderr)
    return done


def documented_names(manual):
    names = re.findall(r"`(cnd_cli(?:\.\w+)+)`", manual)
    for module, imported in re.findall(r"^from (cnd_cli\S+) import (.*)", manual, re.MULTILINE):
        names += [f"{module}.{name}" for name in imported.split(", ")]
    return sorted({*names, *(f"cnd_cli.api.{name}" for name in surface.api.__all__)})


def calls(manual):
    """The manual's own commands, in order, since some read what others wrote."""
    lines = dict.fromkeys(re.findall(r"^\$ cnd (.*)", manual, re.MULTILINE))
    tables = set()
    for line in [*(line for line in lines if not SKIPPED.search(line)), *EXTRA.splitlines()]:
        words = shlex.split(line, comments=True)
        words += ["--files", "json"] * (words[0] == "run" and "--files" not in words)
        # For a command that has rows only the first time, or whose JSON another call gives.
        if words[-2:] == ["--format", "csv"]:
            columns = surface.csv_columns(cnd(*words, code=0).stdout)
            yield {"words": words[:-2], "columns": columns}
            continue
        as_json = cnd(*words, "--format", "json")
        writes = words[0] in ("run", "reprocess") and "--dry-run" not in words
        as_csv = "" if writes or "--output" in words else cnd(*words, "--format", "csv").stdout
        call = {
            "words": words,
            "code": as_json.returncode,
            "keys": surface.json_keys(as_json.stdout),
            "columns": surface.csv_columns(as_csv),
            "tables": {},
        }
        if "--table" in surface.parameters().get(f"cnd {words[0]}", ()):
            for key, rows in json.loads(as_json.stdout).items():
                if rows and isinstance(rows, list) and (words[0], key) not in tables:
                    tables.add((words[0], key))
                    if text := cnd(*words, "--table", key, "--format", "csv").stdout:
                        call["tables"][key] = surface.csv_columns(text)
        yield call


def store(box):
    """Fills the current folder."""
    season = RELEASE / "fixtures" / "season"
    # Frozen too, so that a later change to the fixtures changes no call's result.
    shutil.copytree(season.parent, "fixtures", ignore=shutil.ignore_patterns("generators", "*.md"))
    xm = importlib.import_module("tests.extracts.fetch.server").FakeXm()
    os.environ.update(dict.fromkeys(("CND_SINERGOX_URL", "CND_SIMEM_URL", "CND_FILES_URL"), xm.url))
    cnd("fetch", "fetched", "--from", "2026-07-10", "--to", "2026-07-12", code=0)
    cnd("init", "templates", "--all", code=0)
    cnd("init", "weekly", "--only", "weekly", code=0)
    cnd("senda", "propose", season, "--date", "2026-04-10", "--output", "senda", code=0)
    cnd("assumptions", season, "--date", "2026-02-17", "--output", "supuestos.csv", code=0)
    Path("decisiones.yaml").write_text(DECISIONS, encoding="utf-8")
    Path("rules.yaml").write_text(RULES, encoding="utf-8")
    shutil.copytree(RELEASE / "config" / "rulesets", "rulesets")
    shutil.copy(RELEASE / "config" / "publication.yaml", ".")
    Path("config/xm").mkdir(parents=True)
    for path in (path for pattern in EDITED for path in (RELEASE / "config").glob(pattern)):
        shutil.copy(path, path.relative_to(RELEASE))
    centre.work_a_week(cnd, season, box)
    centre.confirm_doubts(cnd, season)
    centre.revise_senda(season)


def offered():
    """Works in a copy of what was stored."""
    pages = [RELEASE / "README.md", *sorted(RELEASE.glob("docs/**/*.md"))]
    pages += [RELEASE / "CONTRIBUTING.md"]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    names = {name: pkgutil.resolve_name(name) for name in documented_names(manual)}
    objects = surface.objects(names, "fixtures/season")
    documents = [*DOCUMENTS.split(), "--files", "json,csv"]
    cnd(*documents, code=0)
    return {
        "parameters": surface.parameters(),
        "names": {name: surface.arguments(thing) for name, thing in names.items()},
        "defaults": {n: surface.defaults(f) for n, f in names.items() if inspect.isfunction(f)},
        "attributes": {name: surface.attributes(thing) for name, thing in objects.items()},
        "errors": surface.errors(),
        "replayed": surface.replayed("fixtures/season"),
        "calls": list(calls(manual)),
        "documents": {"words": documents, "files": surface.published(Path("documents"))},
        "rules": json.loads(cnd("rules", "--date", "2026-02-10", "--format", "json").stdout),
    }


if __name__ == "__main__":
    assert Path(surface.api.__file__).is_relative_to(RELEASE), "Run it from the release's checkout."
    target = HERE / cnd("--version").stdout.split()[1]
    assert not Path(f"{target}.zip").exists(), f"{target.name} is already frozen."
    box = importlib.import_module("tests.mail.server").Mailbox()
    server = box.start()
    with tempfile.TemporaryDirectory() as frozen, tempfile.TemporaryDirectory() as scratch:
        os.chdir(frozen)
        store(box)
        os.chdir(shutil.copytree(frozen, Path(scratch, "copy")))
        Path(frozen, "surface.json").write_text(json.dumps(offered(), indent=1), encoding="utf-8")
        print(shutil.make_archive(target, "zip", frozen))
        os.chdir(RELEASE)
    server.stop()
