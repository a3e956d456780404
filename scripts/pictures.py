"""Draws the manual's pictures from the demo's pages: `make pictures`. It needs Chromium."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).parent.parent / "docs" / "images"
_REPORT = "publications/2026/2026-02-10-informe-martes/2026-02-10-informe-martes.html"
_STUDY = "estudio-demo/estudio.html"
_PICTURES = {"report.png": [_REPORT], "report-and-study.png": [_REPORT, _STUDY]}
_WIDTH_PX, _HEIGHT_PX, _GAP_PX = 900, 905, 12


def _side_by_side(pages: list[str]) -> str:
    frames = "".join(
        f'<iframe src="{page}" width="{_WIDTH_PX}" height="{_HEIGHT_PX}" scrolling="no" '
        'style="border: 0"></iframe>'
        for page in pages
    )
    style = f"display: flex; gap: {_GAP_PX}px; width: max-content; background: #c8ccd2"
    return f'<!doctype html><main style="{style}">{frames}</main>'


def draw(demo: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 3 * _WIDTH_PX, "height": 2 * _HEIGHT_PX})
        for name, pages in _PICTURES.items():
            (demo / "picture.html").write_text(_side_by_side(pages), encoding="utf-8")
            tab.goto((demo / "picture.html").as_uri())
            tab.locator("main").screenshot(path=IMAGES / name)
        browser.close()


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        demo = Path(folder) / "demo"
        subprocess.run([sys.executable, "-m", "cnd_cli", "demo", "--out", demo], check=True)
        draw(demo)
