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
        | {"what": entry.find("category", ATOM).get("term")}
        | {"links": [link.get("href") for link in entry.findall("link", ATOM)]}
        for entry in feed(site).findall("entry", ATOM)
    ]


def dead_links(site):
    """Of the pages, the feed and latest.json."""
    texts = {path.name: path.read_text("utf-8") for path in site.glob("*.*ml")}
    links = {link for text in texts.values() for link in re.findall(r'href="([^"]+)"', text)}
    links |= set((latest(site)["last_report"] or {"files": {}})["files"].values())
    assert links
    return [
        link
        for link in links
        for file, _, anchor in [link.partition("#")]
        if not (site / file).is_file() or (anchor and f'id="{anchor}"' not in texts[file])
    ]
