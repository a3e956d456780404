"""Freezes a sample of the current archive format: `python -m tests.publish.archive.freeze`.

Run it before a format is released, and never after. The sample has a table, orders, a told doubt,
a hold and its release, and drift that was noted and cleared.
"""

import shutil
import tempfile
from datetime import date
from pathlib import Path

from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.archive.records import ARCHIVE_FORMAT_VERSION
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import run
from cnd_cli.settings.rule_sets import load_rules
from tests.publish.archive.helpers import copied, decide, set_day, shift_volume

HERE = Path(__file__).parent
SEASON = HERE.parents[1] / "fixtures" / "season"


def write_sample(data, out):
    def run_on(day, exit_code):
        options = PublishOptions(formats=(FileFormat.JSON,))
        report = run(open_folder(data), load_rules(), out, date(2026, 2, day), options, data)
        assert report.exit_code == exit_code
        shutil.copytree(SEASON, data, dirs_exist_ok=True)

    shift_volume(data, "2026-02-08", 1000)
    run_on(10, 3)
    set_day(data / "AporEner.csv", "2026-01-15", 0)
    run_on(13, 0)
    run_on(15, 0)
    decide(data)
    run_on(15, 3)
    run_on(16, 0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        write_sample(copied(SEASON, Path(scratch, "data")), out)
        (out / ".cnd-lock").unlink(missing_ok=True)
        print(shutil.make_archive(HERE / f"version-{ARCHIVE_FORMAT_VERSION}-risk", "zip", out))
