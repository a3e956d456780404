"""Past a limit, a clear refusal: from a process whose memory and time are capped."""

import io
import subprocess
import sys
import zipfile

import pyarrow
import pyarrow.parquet
import pytest

from cnd_cli.extracts.limits import MAX_ROWS, MAX_TEXT_BYTES, MAX_UNPACKED_BYTES, MIB
from tests.extracts.helpers import workbook

HEADER = "Fecha,Senda_pct\n"
CAPPED = """
import sys
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from cnd_cli.cli.app import main
main()
"""


def long_text(path):
    with path.open("wb") as file:
        file.write((HEADER + "2026-07-01,70\n" * 9000).encode())
        file.truncate(MAX_TEXT_BYTES + 1)


def swelling_workbook(path):
    path.write_bytes(workbook([["Fecha", "Senda_pct"]]))
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(MAX_UNPACKED_BYTES // MIB + 1):
            part.write(b" " * MIB)


def far_cell(path):
    path.write_bytes(workbook([["Fecha", "Senda_pct"], *[[]] * 999_999, [*[None] * 9000, 1]]))


def long_parquet(path):
    nothing, out = pyarrow.nulls(MAX_ROWS + 1, pyarrow.int8()), io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table({"Fecha": nothing, "Senda_pct": nothing}), out)
    path.write_bytes(out.getvalue())


def text(content):
    return lambda path: path.write_text(content, encoding="utf-8")


ALIASES = "- &a0 [x, x]\n" + "".join(f"- &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("name", "make", "message"),
    [
        ("senda.csv", long_text, "over the limit of 128 MiB"),
        ("senda.xlsx", swelling_workbook, "over the limit of 256 MiB"),
        ("senda.xlsx", far_cell, "1,000,001 rows by 9,001 columns"),
        ("senda.parquet", long_parquet, "3,000,001 rows"),
        ("senda.csv", text(HEADER + "2026-07-01,70\n9999-12-31,70\n"), "outside the years"),
        ("decisiones.yaml", text("#" * (2 * MIB + 1)), "over the limit of 2 MiB"),
        ("decisiones.yaml", text("[" * 100_000), "nested over the limit"),
        ("decisiones.yaml", text(ALIASES), "aliases"),
    ],
    ids=["text", "unpacked", "sheet", "rows", "dates", "yaml size", "yaml depth", "yaml aliases"],
)
def test_refused_under_a_cap(tmp_path, name, make, message):
    make(tmp_path / name)
    command = [sys.executable, "-c", CAPPED, "check", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert run.returncode == 3, run.stderr
    assert f"error: {name}" in run.stderr
    assert message in run.stderr
