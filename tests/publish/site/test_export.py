import json
from datetime import date

import pytest

from cnd_cli.core.catalogue import market, sent
from cnd_cli.publish.archive.records import Note
from cnd_cli.publish.kinds import DocumentKind
from tests.publish.archive.helpers import (
    contents,
    copied,
    folder_of,
    index,
    manifest,
    names,
    snapshot,
)
from tests.publish.archive.test_versions import FROZEN
from tests.publish.site.helpers import dead_links, entries, latest
from tests.publish.site.test_site import FRIDAY, noted

PUBLIC = ["2026-02-01-informe-mensual", "2026-02-10-informe-martes", FRIDAY]
PAGES = {"cnd-export.json", "index.html", "index-2026.html", "feed.xml", "latest.json"}
PAGES |= {"glossary.html", "risk-periods.html", "risk-period-2026-02-16.html", "checks.csv"}


@pytest.fixture
def archive(every_kind, out):
    return copied(every_kind, out)


@pytest.fixture
def web(tmp_path):
    return tmp_path / "www" / "web"


@pytest.fixture
def export(cnd, archive, web):
    return lambda *more: cnd("export", "--out", archive, "--to", web, *more)


def test_only_the_reports_of_article_4_leave_the_archive(export, archive, web):
    assert {name[11:] for name in names(archive)} == set(DocumentKind)
    before = snapshot(archive)
    assert export("--format", "json").json["publications"] == PUBLIC
    documents = {f"publications/2026/{n}/{n}.{form}" for n in PUBLIC for form in ("html", "json")}
    assert contents(web).keys() == PAGES | documents | {"checks.xlsx"}
    assert all(contents(web)[place] == before[0][place] for place in documents)
    assert dead_links(web) == [] and snapshot(archive) == before
    assert latest(web) == latest(archive) and entries(web) == entries(archive)
    pages = b"".join(contents(web)[name] for name in PAGES).decode()
    for kind in set(DocumentKind) - {name[11:] for name in PUBLIC}:
        assert kind not in pages and f"<span>{kind.heading.es}" not in pages


def test_no_public_report_reads_an_offer(every_kind):
    private = {market.OFFER_PRICES, market.AVAILABILITY, market.COMMITMENTS, sent.SENT_ORDERS}
    read = {name: manifest(every_kind, name)["inputs"].keys() for name in names(every_kind)}
    offers = [name for name in read if read[name] & {extract.name for extract in private}]
    assert offers == ["2026-02-15-informe-diario"]


def test_exporting_again_touches_nothing_and_mends_what_changed(export, web):
    export()
    before = snapshot(web)
    assert export("--format", "json").json["written"] == [] and snapshot(web) == before
    (web / "feed.xml").write_bytes(b"other")
    assert export("--format", "json").json["written"] == ["feed.xml"]
    assert contents(web) == before[0]


def test_a_withdrawn_report_leaves_and_a_users_files_stay(export, archive, web):
    export()
    mine = [web / "CNAME", folder_of(web, PUBLIC[0]) / "notes.txt"]
    for path in mine:
        path.write_bytes(b"mine")
    noted(archive, Note(date=date(2026, 2, 13), kind=DocumentKind.FRIDAY, state="withdrawn"))
    # Its two formats, and the page of the period that it alone told of.
    assert len(export("--format", "json").json["removed"]) == 3
    assert names(web) == PUBLIC[:2] and "Retirada" in index(web) and dead_links(web) == []
    assert all(path.read_bytes() == b"mine" for path in mine)


def test_a_released_archive_exports_its_last_revision_alone(cnd, web):
    before = contents(FROZEN)
    assert cnd("export", "--out", FROZEN, "--to", web).code == 0
    assert names(web) == ["2026-02-03-informe-martes-r2"] and dead_links(web) == []
    assert contents(FROZEN) == before


def test_a_base_url_makes_the_feeds_links_absolute_and_keeps_its_ids(export, archive, web):
    export("--base-url", "https://example.org/cnd")
    for there, here in zip(entries(web), entries(archive), strict=True):
        assert there == here | {"links": [f"https://example.org/cnd/{x}" for x in here["links"]]}


@pytest.mark.parametrize(
    "url",
    [
        "",
        "example.org",
        "ftp://example.org",
        "https://a:b@example.org",
        "http://x:y/",
        "http://x/?a",
    ],
)
def test_a_bad_base_url_is_refused(export, web, url):
    assert export("--base-url", url).code == 2 and not web.exists()


@pytest.mark.parametrize("place", ["out", "out/public", "out/journal/..", ".", "link/new", "file"])
def test_a_folder_in_or_around_the_archive_is_refused(export, archive, tmp_path, place):
    (tmp_path / "link").symlink_to(archive)
    (tmp_path / "file").write_bytes(b"mine")
    before = contents(tmp_path)
    assert export("--to", tmp_path / place).code == 2
    assert contents(tmp_path) == before


def test_a_folder_of_other_files_is_refused_in_spanish(export, web):
    web.mkdir(parents=True)
    (web / "index.html").write_bytes(b"mine")
    result = export("--lang", "es")
    assert result.code == 2 and "carpeta nueva o vacía" in result.err
    assert contents(web) == {"index.html": b"mine"}


def test_a_link_or_a_users_file_is_not_written_over(export, archive, web):
    export()
    (web / "publications").rename(web / "moved")
    (web / "publications").symlink_to(archive / "publications")
    assert export().code == 2
    (web / "publications").unlink()
    (web / "cnd-export.json").write_text('{"format_version": 1, "files": []}', "utf-8")
    assert "checks.csv is in the way" in export().err


@pytest.mark.parametrize(
    ("listed", "said"),
    [
        ({"format_version": 1, "files": ["../mine.txt"]}, "damaged"),
        ({"format_version": 2}, "Upgrade"),
        ([], "damaged"),
    ],
)
def test_a_list_that_no_export_wrote_removes_nothing(export, web, listed, said):
    web.mkdir(parents=True)
    (web.parent / "mine.txt").write_bytes(b"mine")
    (web / "cnd-export.json").write_text(json.dumps(listed), "utf-8")
    before = contents(web.parent)
    result = export()
    assert result.code == 3 and said in result.err and contents(web.parent) == before


@pytest.mark.parametrize(
    "file", ["*/*/*viernes/*.html", "*/*/*martes/manifest.json", "journal/*", "index.html"]
)
def test_a_damaged_archive_exports_nothing(export, archive, web, file):
    next(archive.glob(file)).write_bytes(b"other")
    result = export()
    assert result.code == 3 and "cnd verify" in result.err and not web.exists()


def test_the_archive_falls_back_on_the_settings(cnd, archive, web, monkeypatch):
    (archive.parent / "cnd.yaml").write_text("version: 1\nout: out\n", "utf-8")
    monkeypatch.chdir(archive.parent)
    assert "Public documents: 3." in cnd("export", "--to", web).out
    assert cnd("export", "--out", web, "--to", web.parent / "other").code == 3
