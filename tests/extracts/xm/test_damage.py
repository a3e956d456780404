"""A damaged file gives a result or our own error, and never another exception."""

import json
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.read_options import ReadOptions
from cnd_cli.extracts.folder import Folder
from cnd_cli.extracts.survey import survey
from cnd_cli.fetch import series, tables
from cnd_cli.fetch.client import HttpReply
from cnd_cli.fetch.settings import FetchSettings
from tests.extracts.xm import helpers, test_paratec, test_plants, test_series
from tests.extracts.xm.helpers import july, write_table

SCALARS = st.sampled_from(
    [
        None,
        True,
        0,
        -1,
        1e308,
        10**30,
        float("nan"),
        "",
        " ",
        "x",
        "1,5",
        "9999-12-31",
        [],
        {},
        [[]],
    ]
)
DAILY = helpers.sinergox_reply("AporEner", [(july(1), {"Id": "Sistema", "Value": "2e8"})])
HOURLY = helpers.sinergox_reply(
    "Gene", [(july(1), helpers.hourly_entity("HID1", [5e6] * 24))], "Hourly"
)
CONDITION = helpers.simem_reply(
    "ebc2d1", [{"Fecha": "2026-07-01", "ResultadoEvaluacionEstatuto": "x"}]
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("xm")
    test_paratec.write_levels(folder)
    helpers.write_json(folder / "daily.json", DAILY)
    helpers.write_json(folder / "hourly.json", HOURLY)
    write_table(
        folder / "B0E933.json", test_series.RESERVES, test_series.reserves(july(1), A=9, B=90)
    )
    write_table(folder / "Gene.csv", test_plants.WIDE, test_plants.wide(july(2)))
    write_table(
        folder / "055A4D.parquet", test_plants.LONG, test_plants.long(july(3)), compression=None
    )
    (folder / "libro.xlsx").write_bytes(helpers.senda_workbook(july(1), [0.7, 0.71]))
    return folder


def with_a_node_replaced(data, node):
    if not isinstance(node, dict | list) or not node or data.draw(st.integers(0, 7)) == 7:
        return data.draw(SCALARS)
    copy = node.copy()
    key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
    copy[key] = with_a_node_replaced(data, node[key])
    return copy


def damaged(data, path):
    content = path.read_bytes()
    if path.suffix == ".json" and data.draw(st.booleans()):
        return json.dumps(with_a_node_replaced(data, json.loads(content))).encode()
    start = data.draw(st.randoms(use_true_random=False)).randrange(len(content))
    patch = data.draw(st.sampled_from([b"", b"9", b",", b'"', b"\n", b"-", b"\xff", b"e99"]))
    return content[:start] + patch + content[start + data.draw(st.sampled_from([0, 1, 9, 10**6])) :]


@pytest.mark.parametrize(
    "name",
    [
        *("ReservoirInfo.json", "daily.json", "hourly.json", "B0E933.json", "Gene.csv"),
        *("055A4D.parquet", "CapEfecNeta.csv", "ListadoRecursos.csv", "libro.xlsx"),
    ],
)
@settings(max_examples=15)
@given(data=st.data())
def test_a_damaged_file_is_reported_or_read(folder, name, data):
    path = folder / name
    original = path.read_bytes()
    path.write_bytes(damaged(data, path))
    try:
        (found,) = (f for f in survey(Folder(folder, ReadOptions())).files if f.file == name)
    finally:
        path.write_bytes(original)
    assert found.read_as or found.doubts


@pytest.mark.parametrize(
    ("name", "reply"), [("AporEner", DAILY), ("Gene", HOURLY), ("ebc2d1", CONDITION)]
)
@given(data=st.data())
def test_a_damaged_reply_is_a_failure_or_rows_of_the_span(name, reply, data):
    body = json.dumps(with_a_node_replaced(data, reply)).encode()

    class Client:
        settings = FetchSettings()
        get = post = post_query = staticmethod(lambda *_: HttpReply("address", 200, body))

    table = series.TABLES[name]
    with suppress(ServiceError):
        rows = tables.download(Client(), table, july(1), july(2)).rows
        assert {date.fromisoformat(row[table.date]) for row in rows} <= {july(1), july(2)}
