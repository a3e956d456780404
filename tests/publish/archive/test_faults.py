import errno
import os
import subprocess
import sys
import threading
from functools import partial

import pytest

from cnd_cli.core.errors import ServiceError
from cnd_cli.publish.archive.lock import locked
from cnd_cli.publish.archive.verify import verify
from cnd_cli.publish.processes import in_order
from cnd_cli.publish.run import run as run_directly
from tests.publish.archive.helpers import (
    LIGHT,
    OF_RISK_FRIDAY,
    OF_RISK_TUESDAY,
    RISK_TUESDAY,
    contents,
    copied,
    folder_of,
    manifest,
    names,
    set_level,
)
from tests.publish.archive.steps import before_each_step

FRIDAY = RISK_TUESDAY.replace(day=13)


def finished(root):
    return contents(root, but=["manifest.json"])


def assert_sound(root):
    """Nothing half done is in sight, and nothing looks lost."""
    for name in names(root):
        listed = manifest(root, name)
        files = {path.name for path in folder_of(root, name).iterdir()}
        assert files == {"manifest.json", *listed["outputs"], *listed["kept"]}
    if (root / "cnd-archive.json").exists():
        assert verify(root).findings == ()
    else:
        assert [path for path in root.glob("*") if not path.name.startswith(".")] == []


def states_during(work, root, monkeypatch):
    """The disk before each step: just what a process killed at that step leaves."""
    states = []

    def keep(number):
        if root.exists():
            states.append(copied(root, root.parent / f"killed-{number}"))

    with monkeypatch.context() as patch:
        before_each_step(patch.setattr, keep)
        work()
    return states


def distinct(states):
    """A flush, or making a folder that is there, leaves the disk as the step before left it."""

    def held(root):
        return frozenset((*contents(root).items(), *(p.relative_to(root) for p in root.rglob("*"))))

    return {held(state): state for state in states}.values()


def test_killed_at_every_step_of_a_first_run(season_data, rules, out, monkeypatch):
    def work(root=out):
        return run_directly(season_data, rules, root, RISK_TUESDAY, LIGHT)

    states = states_during(work, out, monkeypatch)
    assert len(states) >= 50
    assert {len(names(state)) for state in states} == {0, 1, 2, 3}
    for state in distinct(states):
        assert_sound(state)
        assert work(state).exit_code == 0
        assert finished(state) == finished(out), state.name
        result = verify(state)
        assert result.warnings == result.findings == ()


def test_killed_while_reprocessing(reprocess, run, data, out, monkeypatch):
    span = ("2026-02-03", "2026-02-03")
    run(span[0])
    before = contents(out, but=["index.html"])
    set_level(data, "2026-02-01", 62.1)
    for state in states_during(lambda: reprocess(*span), out, monkeypatch)[::3]:
        assert_sound(state)
        assert before.items() <= contents(state).items()
        assert reprocess(*span, "--out", state).code == 0
        assert finished(state) == finished(out), state.name


def start(step, season, out):
    call = ["run", season, "--out", out, "--date", "2026-02-10", "--files", "csv,json", "--quiet"]
    command = [sys.executable, "-m", "tests.publish.archive.steps", step, *call]
    return subprocess.Popen(list(map(str, command)), cwd=season.parent.parent)


@pytest.mark.parametrize("step", [12, 40, 68])
def test_a_dead_process_leaves_no_lock_and_the_next_run_completes(cnd, season, out, step):
    assert start(step, season, out).wait() == 137
    assert_sound(out)
    result = cnd("run", season, "--out", out, "--date", FRIDAY, "--files", "json", "--wait", 0)
    assert result.code == 0
    assert names(out) == OF_RISK_TUESDAY + OF_RISK_FRIDAY
    assert verify(out).findings == ()


def test_a_first_run_killed_early_is_caught_up_in_a_later_week(run, out, monkeypatch):
    states = states_during(lambda: run("2026-02-03"), out, monkeypatch)
    early = next(state for state in states if (state / "journal" / "000001.json").exists())
    run("2026-02-10", "--out", early)
    assert "2026-02-03-informe-martes" in names(early)


def failing_from(step, code):
    def fail(number):
        if number >= step:
            raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize("step", range(1, 46, 4))
def test_a_disk_that_fills_up_loses_nothing(
    season_data, rules, out, risk_tuesday, risk_week, monkeypatch, step
):
    before = contents(copied(risk_tuesday, out), but=["index.html"])
    with monkeypatch.context() as patch, pytest.raises(ServiceError, match="free space"):
        before_each_step(patch.setattr, failing_from(step, errno.ENOSPC))
        run_directly(season_data, rules, out, FRIDAY, LIGHT)
    assert_sound(out)
    assert before.items() <= contents(out).items()
    run_directly(season_data, rules, out, FRIDAY, LIGHT)
    assert finished(out) == finished(risk_week)


def test_a_read_only_disk_exits_4(run, out, monkeypatch):
    with monkeypatch.context() as patch:
        before_each_step(patch.setattr, failing_from(0, errno.EROFS))
        result = run("2026-02-10")
    assert result.code == 4 and os.strerror(errno.EROFS) in result.err
    assert run("2026-02-10").code == 0


def test_a_second_run_exits_4_or_waits(run, out):
    out.mkdir()
    held, done = threading.Event(), threading.Event()

    def hold():
        with locked(out, 0):
            held.set()
            done.wait()

    threading.Thread(target=hold, daemon=True).start()
    held.wait()
    result = run("2026-02-10", "--wait", 0)
    assert result.code == 4 and "Another cnd" in result.err
    assert contents(out) == {}
    threading.Timer(0.3, done.set).start()
    assert run("2026-02-10").code == 0


def test_two_processes_at_once_publish_each_document_once(season, out):
    processes = [start(-1, season, out) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert names(out) == OF_RISK_TUESDAY
    assert len(list((out / "journal").iterdir())) == 2
    assert verify(out).findings == ()


def test_a_job_that_dies_is_a_service_error():
    with (
        pytest.raises(ServiceError, match="jobs died"),
        in_order(partial(os._exit, 1), [1], 2) as results,
    ):
        list(results)
