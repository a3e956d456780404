"""Runs the benchmarks named, or all of them, and writes their tables into the docs."""

import os
import platform
import re
import subprocess
import sys

from benchmarks.common import ROOT

PAGE = ROOT / "docs" / "methods" / "accuracy-and-speed.md"
# The page marks each table with its benchmark's name.
SECTION = re.compile(r"(?<=<!-- benchmarks\.)(\w+) -->\n.*?(?=<!-- end -->)", re.DOTALL)


def _machine() -> str:
    return (
        f"Measured on {os.cpu_count()} cores of {platform.machine()} {platform.system()}, "
        f"with Python {platform.python_version()}."
    )


def _measured(section: re.Match[str]) -> str:
    name = section[1]
    if sys.argv[1:] and name not in sys.argv[1:]:
        return section[0]
    print(f"benchmarks.{name}", file=sys.stderr)
    # Each in its own process, so that none inherits another's memory or solver threads.
    command = [sys.executable, "-X", "utf8", "-m", f"benchmarks.{name}"]
    text = subprocess.check_output(command, cwd=ROOT, encoding="utf-8").strip()
    if not text:
        # It lacks something to run, and has said so. Its last figures stay.
        return section[0]
    text += f" {_machine()}" if name.endswith("speed") else ""
    print(text, end="\n\n")
    return f"{name} -->\n{text}\n"


if __name__ == "__main__":
    PAGE.write_bytes(SECTION.sub(_measured, PAGE.read_text(encoding="utf-8")).encode())
