"""The pages in the machine's own Chromium, served from loopback. No browser is downloaded."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from urllib.parse import urlsplit

import pytest

from cnd_cli.publish.site.export import export
from tests.publish.archive.helpers import copied

FRIDAY = "2026-02-13-informe-viernes"
PAGES = [
    "archive/index.html",
    "export/index-2026.html",
    "export/index.html",
    "export/glossary.html",
    "export/risk-periods.html",
    "export/risk-period-2026-02-16.html",
    f"export/publications/2026/{FRIDAY}/{FRIDAY}.html",
]
WIDTHS_PX = {"phone": 320, "tablet": 720, "desk": 1280}
# On a tablet, a report's tables are two to a line and scroll.
VISITS = [*product(("phone", "desk"), PAGES), ("tablet", PAGES[-1])]

# Whatever passes the window's edge outside a box that scrolls, and chart labels that are cut.
OVERFLOWING = """() => [...document.querySelectorAll('body *')].filter(element => {
    const box = element.getBoundingClientRect(), chart = element.ownerSVGElement;
    const frame = (chart ?? document.documentElement).getBoundingClientRect();
    const scrolls = element.parentElement.closest('.scroll');
    return box.width && !scrolls && (box.right > frame.right + 1 || box.left < frame.left - 1);
}).map(element => element.outerHTML.slice(0, 80))"""
# Chromium stops at a box that scrolls even with no tabindex, and other browsers do not.
NOT_REACHED = """() => [...document.querySelectorAll('body *')].filter(element => {
    const scrolls = element.scrollWidth > element.clientWidth + 1
        && getComputedStyle(element).overflowX === 'auto';
    const is_reached = reached.has(element) && element.tabIndex >= 0;
    return (scrolls || element.matches('a[href], summary')) && !is_reached;
}).map(element => element.outerHTML.slice(0, 80))"""
# It notes what takes the focus and shows it.
WATCH_FOCUS = """() => {
    window.reached = new Set();
    addEventListener('focusin', ({target}) =>
        getComputedStyle(target).outlineStyle !== 'none' && reached.add(target));
    return document.querySelectorAll('a[href], summary, .scroll').length;
}"""

# With each table scrolled to its end, first cells that have left, or that leave no room.
FIRST_COLUMNS_LOST = """() => [...document.querySelectorAll('.scroll')].filter(box => {
    box.scrollLeft = box.scrollWidth;
    const [frame, cell] = [box, box.querySelector('td')].map(e => e.getBoundingClientRect());
    return box.scrollLeft && (cell.left < frame.left - 1 || cell.width > frame.width / 2);
}).map(box => box.textContent.slice(0, 80))"""
# What is behind a chart, and then the colour of each of its labels and lines.
CHART_COLOURS = """chart => [
    getComputedStyle(chart).backgroundColor,
    ...[...chart.querySelectorAll('text')].map(text => getComputedStyle(text).fill),
    ...[...chart.querySelectorAll('[stroke-width="2.2"], [stroke-width="1.3"]')]
        .map(line => getComputedStyle(line).stroke),
]"""


def luminance(colour):
    """As WCAG 2 defines it."""
    shares = (int(part) / 255 for part in re.findall(r"\d+", colour)[:3])
    r, g, b = (s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares)
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def served(chromium, every_kind, tmp_path_factory):
    """The folder, and its address."""
    root = tmp_path_factory.mktemp("www")
    export(copied(every_kind, root / "archive"), root / "export")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=root)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield root, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import sync_playwright

    offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=offline)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def tab(browser):
    """One for all, as opening it takes longer than a test."""
    page = browser.new_page()
    page.requested, page.errors = [], []
    page.on("request", lambda request: page.requested.append(request.url))
    # A request that the page's own policy blocks shows here alone.
    page.on("console", lambda message: page.errors.append(message.text))
    return page


@pytest.fixture(params=["phone", "desk"])
def visit(request, tab, served):
    def go(place):
        tab.requested.clear()
        tab.errors.clear()
        tab.set_viewport_size({"width": WIDTHS_PX[request.param], "height": 800})
        tab.emulate_media(media="screen", color_scheme="light", forced_colors="none")
        # Else an address with an anchor would not load the page again.
        tab.goto("about:blank")
        assert tab.goto(served[1] + place).ok
        return tab

    return go


@pytest.mark.parametrize(("visit", "place"), VISITS, indirect=["visit"])
def test_a_page_stands_alone_fits_and_takes_the_keyboard(visit, served, place):
    (root, address), page = served, visit(place)
    assert (page.requested, page.errors) == ([address + place], [])

    for link in page.eval_on_selector_all("[href]", "links => links.map(link => link.href)"):
        assert link.startswith(address + place.split("/")[0])
        assert (root / urlsplit(link).path[1:]).is_file()

    page.eval_on_selector_all("details", "all => all.forEach(month => month.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate(OVERFLOWING) == []

    stops = page.evaluate(WATCH_FOCUS)
    page.keyboard.press("Tab")
    assert page.locator(".skip:focus").bounding_box()["y"] >= 0
    for _ in range(stops - 1):
        page.keyboard.press("Tab")
    assert page.evaluate(NOT_REACHED) == []
    assert page.evaluate(FIRST_COLUMNS_LOST) == []
    page.locator(".skip").press("Enter")
    assert page.locator("main:focus").count() == 1


def test_a_reader_sees_one_legible_chart_and_reaches_the_report_by_keyboard(visit):
    page = visit("export/index.html")
    [label] = page.locator(".season svg:visible text", has_text="Nivel real").all()
    assert label.bounding_box()["height"] >= 10
    page.get_by_role("link", name="Leer el informe").press("Enter")
    page.wait_for_url(f"**/{FRIDAY}.html")
    assert page.locator("h1").inner_text() == "Informe del viernes"


@pytest.mark.parametrize("visit", ["phone"], indirect=True)
@pytest.mark.parametrize(
    ("place", "last"), [("archive", "Próxima verificación"), ("export", "está desactualizada")]
)
def test_a_phones_first_screen_has_the_condition_its_meaning_and_the_level(visit, place, last):
    page = visit(f"{place}/index.html")
    page.set_viewport_size({"width": 360, "height": 640})
    for words in (
        "eléctrico de Colombia",
        "No es un racionamiento",
        "menos agua de la prevista",
        last,
    ):
        box = page.get_by_text(words).bounding_box()
        assert box["y"] + box["height"] <= 640


@pytest.mark.parametrize("visit", ["desk"], indirect=True)
@pytest.mark.parametrize("place", ["export/index.html", PAGES[-1]])
def test_a_chart_stands_out_on_a_dark_screen_in_forced_colours_and_in_print(visit, place):
    page = visit(place)
    for media, scheme, forced in (
        ("screen", "dark", "none"),
        ("screen", "dark", "active"),
        ("screen", "light", "active"),
        ("print", "dark", "none"),
    ):
        page.emulate_media(media=media, color_scheme=scheme, forced_colors=forced)
        behind, *inks = map(luminance, page.locator("svg:visible").first.evaluate(CHART_COLOURS))
        assert (behind < 0.1) == ((media, scheme) == ("screen", "dark"))
        assert min((max(behind, i) + 0.05) / (min(behind, i) + 0.05) for i in inks) >= 4.5
