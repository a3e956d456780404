import csv
import re
from xml.etree import ElementTree

from tests.publish.archive.helpers import read_json

ATOM = {"": "http://www.w3.org/2005/Atom"}


def latest(site):
    return read_json(site / "latest.json")


def feed(site):
    return ElementTree.parse(site / "feed.xml").getroot()


def entries(site):
    """Newest first."""
    return [
        {tag: entry.findtext(tag, None, ATOM) for tag in ("id", "title", "summary", "updated")}
        | {"published": entry.findtext("published", "", ATOM)[:10]}
        | {"what": entry.find("category", ATOM).get("term")}
        | {"links": [link.get("href") for link in entry.findall("link", ATOM)]}
        for entry in feed(site).findall("entry", ATOM)
    ]


def page(site, name="index.html"):
    """Its words, with no markup."""
    body = (site / name).read_text("utf-8").split("<body")[1]
    return " ".join(re.sub(r"<[^>]+>", " ", body).split())


def checks(site):
    rows = csv.DictReader((site / "checks.csv").read_text("utf-8").splitlines())
    return {row["date"]: row for row in rows}


def dead_links(site):
    """Of the pages, the reports, the feed and latest.json."""
    texts = {path: path.read_text("utf-8") for path in site.rglob("*.*ml")}
    links = {(path, link) for path in texts for link in re.findall(r'href="([^"]+)"', texts[path])}
    files = (latest(site)["last_report"] or {"files": {}})["files"].values()
    links |= {(site / "latest.json", file) for file in files}
    assert links
    return [
        link
        for path, link in links
        for file, _, anchor in [link.partition("#")]
        for target in [path.parent / file if file else path]
        if not target.is_file() or (anchor and f'id="{anchor}"' not in texts[target])
    ]
