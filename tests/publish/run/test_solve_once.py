"""A run computes a publication again only where something that it asked for has changed."""

import random
import re
import shutil
from collections import Counter
from datetime import date

import pytest

from cnd_cli.core.errors import CndError
from cnd_cli.dispatch import model
from cnd_cli.extracts.folder import open_folder
from cnd_cli.programme import simulation, tracking
from cnd_cli.publish import documents
from cnd_cli.publish.archive import layout
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.result import StoredResult
from cnd_cli.publish.archive.sent import Sent
from cnd_cli.publish.revision import computations
from cnd_cli.publish.run import run as run_directly
from cnd_cli.storage.maximum.selection import select
from tests.publish.archive.helpers import LIGHT, copied, decide, set_day, shift_volume, snapshot

DAY = date(2026, 2, 17)


@pytest.fixture
def solved(monkeypatch):
    """Counts the tables and dispatches solved, and the publications computed again."""
    calls = Counter()
    select.cache_clear()

    def count(owner, name, what):
        original = getattr(owner, name)

        def counted(*arguments, **named):
            calls[what] += 1
            return original(*arguments, **named)

        monkeypatch.setattr(owner, name, counted)

    count(simulation, "least_thermal", "tables")
    count(tracking, "least_thermal", "tables")
    count(model.CommitmentModel, "__init__", "dispatches")
    count(computations, "draft_of", "publications")
    return calls


@pytest.fixture
def idle(cnd, run, data, out, solved):
    def calls(day=DAY):
        solved.clear()
        select.cache_clear()
        run(day)
        assert cnd("status", data, "--out", out, "--date", day).code == 0
        return dict(solved)

    return calls


def test_an_idle_run_and_status_solve_nothing(run, data, idle, solved):
    for day in ("2026-02-13", "2026-02-27"):
        assert run(day).code == 0
        assert solved["tables"] and idle(day) == {}
    # Rows that no publication read: later days, and one long past, which moves the lines below it.
    shift_volume(data, "2026-02-27", 8)
    set_day(data / "AporEner.csv", "2025-09-02", None)
    assert idle("2026-02-27") == {}


def test_nor_do_they_on_the_real_winter(cnd, real_data, tmp_path, out, solved):
    """It has no offers, so every daily report waits for its order."""
    data = tmp_path / "winter"
    data.mkdir()
    for path in (real_data / "invierno-2026").iterdir():
        shutil.copyfile(path, data / path.name)
    decide(data, ("2026-07-23", "confirmacion_riesgo"))
    for day in ("2026-07-24", "2026-07-31"):
        cnd("run", data, "--out", out, "--date", day, "--files", "json")
    assert solved.pop("tables")
    for command in ("run", "status"):
        cnd(command, data, "--out", out, "--date", "2026-07-31")
    assert not solved


def test_what_was_reprocessed_is_not_solved_again(reprocess, run, idle, solved):
    reprocess("2026-02-09", DAY)
    assert solved["dispatches"]
    # The first run has news: it works out why the last order changed.
    assert "publications" not in idle() and idle() == {}


def test_a_report_that_lacks_its_order_waits_for_the_inputs(run, data, season, idle):
    offers = data / "mercado/ofertas.csv"
    offers.write_text(re.sub(r"2026-02-18.*\n", "", offers.read_text("utf-8")), "utf-8")
    assert run(DAY).code == 3 and idle() == {}
    shutil.copy(season / "mercado/ofertas.csv", offers)
    done = run(DAY, "--format", "json")
    assert done.code == 0 and done.json["publications"][-1]["status"] == "revised"
    assert idle() == {}


def test_a_late_row_is_told_by_both_and_solved_until_the_next_publication(
    cnd, run, data, out, season, idle
):
    set_day(data / "AporEner.csv", "2026-02-11", None)
    run(DAY)
    shutil.copy(season / "AporEner.csv", data)
    before = snapshot(out)
    assert "other figures" in run(DAY).err and snapshot(out) == before
    status = cnd("status", data, "--out", out, "--date", DAY, "--format", "json")
    assert "2026-02-13" in status.json["other_figures"]
    run("2026-02-18", "--quiet")
    assert idle("2026-02-18") == {} and "other figures" in run("2026-02-18").err


def test_a_correction_is_followed_into_the_orders_that_rest_on_it(cnd, run, reprocess, data, out):
    def with_other_figures():
        status = cnd("status", data, "--out", out, "--date", DAY, "--format", "json")
        return status.json["other_figures"]

    run("2026-02-13")
    run(DAY)
    shift_volume(data, "2026-02-12", 40)
    assert "2026-02-13" in with_other_figures() and "2026-02-15" not in with_other_figures()
    reprocess("2026-02-13", "2026-02-13")
    assert "2026-02-13" not in with_other_figures() and "2026-02-15" in with_other_figures()


def test_publications_with_no_record_are_computed_in_full(run, data, out, idle, monkeypatch):
    """As those of 0.1.0 and 0.2.0 are."""
    with monkeypatch.context() as patch:
        patch.setattr("cnd_cli.publish.archive.writer.Writer.remember", lambda *_: None)
        run("2026-02-13")
    assert idle("2026-02-13")["tables"]
    shift_volume(data, "2026-02-12", -20)
    assert "other figures" in run("2026-02-13").err


# What had not arrived when the archive was written: lines of a file, or with None all of it.
LATE = [
    ("AporEner.csv", r".*2026-02-11\n"),
    ("VoluUtilDiarEner.csv", r".*2026-02-16\n"),
    ("generacion.csv", r"2026-02-1[26].*\n"),
    ("predespacho.csv", r"2026-02-15.*\n"),
    ("mantenimientos.csv", r".*2026-02-04.*\n"),
    ("mercado/ofertas.csv", r"2026-02-18.*\n"),
    ("decisiones.yaml", r"  - fecha: 2026-02-14\n.*\n.*\n"),
    ("DemaSIN.csv", None),
]


@pytest.fixture(scope="module")
def published(season, rules, tmp_path_factory):
    top = tmp_path_factory.mktemp("published")
    data = copied(season, top / "data")
    for name, lines in LATE:
        text, found = re.subn(lines or r"(?s).+", "", (data / name).read_text("utf-8"))
        assert found
        (data / name).write_text(text, "utf-8") if text else (data / name).unlink()
    for day in (date(2026, 2, 13), DAY):
        run_directly(open_folder(data), rules, top / "out", day, LIGHT)
    return data, top / "out"


def edit_a_row(chance, data):
    """Revises, spoils, drops or repeats a row, mostly of the days around the publications."""
    path = chance.choice(sorted(data.rglob("*.csv")))
    lines = path.read_text("utf-8").splitlines()
    near = [n for n, line in enumerate(lines) if re.search(r"2026-02-(0[89]|1\d|2[0-2])", line)]
    n = chance.choice(near or range(len(lines)))

    def with_numbers(change):
        cells = lines[n].split(",")
        return ",".join(change(c) if re.fullmatch(r"[\d.]{3,}", c) else c for c in cells)

    revised = with_numbers(lambda cell: f"{float(cell) * chance.uniform(0.9, 1.1):.0f}")
    spoilt = with_numbers(lambda _: "n/a?")
    lines[n : n + 1] = chance.choice([[revised], [revised], [spoilt], [], [lines[n], revised]])
    path.write_text("\n".join([*lines, ""]), "utf-8")


def test_no_edit_escapes_the_shortcut(published, season, rules, tmp_path):
    """Whatever is not computed again would give, in full, just what was published."""
    archive, seen = Archive(published[1]), Counter()
    assert len(archive.publications) >= 10
    for seed in range(len(LATE) + 24):
        chance, folder, under = random.Random(seed), tmp_path / str(seed), rules
        copied(published[0], folder)
        if seed < len(LATE):
            shutil.copy(season / LATE[seed][0], folder / LATE[seed][0])
        elif seed % 8 == 0:
            chance.choice(sorted(folder.rglob("*.csv"))).unlink()
        elif seed % 8 == 1:
            under = rules.with_value("check.friday_after_vigilancia", bool(seed % 16 == 1))
        else:
            for _ in range(chance.randint(1, 2)):
                edit_a_row(chance, folder)
        data, sent = open_folder(folder), Sent(archive)
        shortcut = computations.Computations(archive, data, sent)
        for publication in archive.publications:
            name = publication.name
            is_spared = shortcut.known(name, under, name.key) is not None
            seen[is_spared] += 1
            if is_spared:
                try:
                    bound = sent.before(data, name.key)
                    document = documents.build(name.kind, name.day, bound, under, False)
                except CndError as error:
                    pytest.fail(f"Seed {seed}, {name}: {error}")
                before = StoredResult.read(publication.read(layout.KEPT_RESULT)).figures
                assert without_lines(StoredResult.of(document).figures) == without_lines(before), (
                    f"Seed {seed}, {name}"
                )
    assert min(seen[True], seen[False]) > seen.total() / 5


def without_lines(figures):
    return re.sub(r"lines? \d+", "", str(figures))
