"""Why a table or an order changed, and its warnings, as the operator is told of them."""

import re
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue.market import OFFER_PRICES, OfferPrice
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.schema import Source
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import run as publish
from cnd_cli.publish.run.causes.search import Search
from tests.publish.archive.helpers import copied, snapshot

JSON = ("--format", "json")
OFFERS = "mercado/ofertas.csv"


@pytest.fixture(scope="module")
def eves(season, rules, tmp_path_factory):
    folder, data = tmp_path_factory.mktemp("eves"), open_folder(season)
    for day in (13, 17, 19):
        publish(
            data,
            rules,
            folder / "out",
            date(2026, 2, day),
            PublishOptions(formats=(FileFormat.JSON,)),
        )
        copied(folder / "out", folder / str(day))
    return folder


@pytest.fixture
def call(cnd, data, out):
    def call(command, day, *more):
        files = ("--files", "json") if command == "run" else ()
        return cnd(command, data, "--out", out, "--date", f"2026-02-{day}", *files, *more)

    return call


def retype(path, pattern, typed):
    """Gives the line that it changed."""
    text = path.read_text("utf-8")
    found = re.search(pattern, text)
    path.write_text(text[: found.start(1)] + typed(found[1]) + text[found.end(1) :], "utf-8")
    return text.count("\n", 0, found.start()) + 1


def change_of(result, kind, day):
    [change] = [c for c in result.json["large_changes"] if (c["kind"], c["date"]) == (kind, day)]
    return change


def test_the_effects_are_those_worked_on_paper():
    def offers(day, **prices):
        rows = [
            OfferPrice(day, name, Decimal(price), None, None, Source("ofertas.csv", line))
            for line, (name, price) in enumerate(prices.items(), 2)
        ]
        return {day: rows}

    def compute(data):
        weights = {"A": 1, "B": 0, "C": 2, "D": 1, "E": 3}
        return {"": sum(weights[r.resource] * r.offer_cop_mwh for r in data.on(OFFER_PRICES, day))}

    eve, day = date(2026, 2, 18), date(2026, 2, 19)
    data = Dataset.of({OFFER_PRICES: offers(day, A=10, B=900, C=30, D=10.5)[day]})
    before = {OFFER_PRICES: offers(eve, A=10, B=100, C=20, D=10, E=2)}
    causes = Search(data, compute, Decimal(1), 40).causes(before, {"": 66}, day - eve)
    # B changed most and weighs nothing, and D moves less than the least that is named.
    assert [(c.changes[0].names, c.effect_gwh[""]) for c in causes] == [(("c",), 20), (("e",), -6)]


@pytest.mark.parametrize(("name", "digit"), [("HIDRO GUADUA", "9"), ("HIDRO CEDRO", "1")])
def test_a_retyped_offer_is_named_and_holds_nothing(call, data, out, eves, name, digit):
    copied(eves / "17", out)
    line = retype(data / OFFERS, rf"2026-02-19,{name},(\d)", lambda _: digit)
    result = call("run", 18, *JSON)
    change = change_of(result, "informe-diario", "2026-02-18")
    cause = change["causes"][0]
    assert (result.code, cause["file"], cause["line"], cause["name"]) == (0, OFFERS, line, name)
    was, now = (change[side]["shares_gwh"].get(name, 0) for side in ("before", "after"))
    assert cause["effect"]["shares_gwh"][name] == pytest.approx(now - was, abs=0.5)
    assert abs(change["unexplained"]["total_gwh"]) < 0.5


@pytest.mark.parametrize(
    ("series", "gwh"), [("VoluUtilDiarEner", 100), ("VoluUtilDiarEner", -100), ("AporEner", 100)]
)
def test_a_slip_on_thursday_is_the_first_cause_of_the_table(call, data, out, eves, series, gwh):
    copied(eves / "19", out)
    line = retype(
        data / f"{series}.csv", r"([\d.]+),2026-02-19", lambda kwh: f"{float(kwh) + gwh * 1e6:.0f}"
    )
    result = call("run", 20, *JSON)
    change = change_of(result, "tabla-termica", "2026-02-20")
    cause = change["causes"][0]
    assert (result.code, cause["file"], cause["line"]) == (0, f"{series}.csv", line)
    # More water needs less thermal.
    assert cause["effect"]["total_gwh"] / gwh < -0.3
    parts = [c["effect"] for c in change["causes"]] + [change["unexplained"], change["before"]]
    assert sum(p["total_gwh"] for p in parts) == pytest.approx(
        change["after"]["total_gwh"], abs=0.01
    )


def test_many_small_causes_are_added_up_by_table_and_not_left_unexplained(call, out, eves):
    copied(eves / "19", out)
    change = change_of(call("run", 20, *JSON), "tabla-termica", "2026-02-20")
    # A cause is named from 5 GWh, a fifth of the least change that is explained.
    assert abs(change["unexplained"]["total_gwh"]) < 5
    lesser = [cause["table"] for cause in change["causes"][6:]]
    assert lesser and len(lesser) == len(set(lesser))


def test_an_order_like_the_last_is_not_explained(call, out, eves):
    copied(eves / "17", out)
    assert call("run", 18, *JSON).json["large_changes"] == []


def test_it_is_worked_out_once_and_status_reads_it_back(call, data, out, eves, monkeypatch):
    copied(eves / "17", out)
    line = retype(data / OFFERS, r"2026-02-19,HIDRO SAMAN,(\d)", lambda _: "9")
    foreseen = call("status", 18, *JSON).json["large_changes"]
    assert f"line {line}" in call("run", 18, "--quiet").err
    monkeypatch.delattr("cnd_cli.publish.run.causes.explanation.large_change")
    before, again = snapshot(out), call("run", 18, "--quiet")
    assert (again.code, again.out + again.err, snapshot(out)) == (0, "", before)
    assert call("status", 18, *JSON).json["large_changes"] == foreseen != []
    for command in ("run", "status"):
        assert "ofertas, HIDRO SAMAN" in " ".join(call(command, 18).out.split())


def test_a_slip_that_was_sent_and_then_mended_explains_the_next_order(call, data, out, eves):
    copied(eves / "17", out)
    sound = (data / OFFERS).read_bytes()
    retype(data / OFFERS, r"2026-02-19,HIDRO SAMAN,(\d)", lambda _: "9")
    call("run", 18)
    (data / OFFERS).write_bytes(sound)
    cause = change_of(call("run", 19, *JSON), "informe-diario", "2026-02-19")["causes"][0]
    assert (cause["table"], cause["name"]) == ("ofertas", "HIDRO SAMAN")


def test_an_orders_warning_is_told_once(call, data, out, eves):
    copied(eves / "17", out)
    (data / "mercado/cadenas.csv").write_text("Planta,Recurso,Factor_GWh_Mm3\nA,HIDRO CEIBA,1.5\n")
    warning = "cadenas does not list"
    assert warning in call("run", 18, "--quiet").err
    assert warning not in call("run", 18).err
    assert any(warning in text for text in call("status", 18, *JSON).json["order_warnings"])
    # Every order of that week prints this one, which the first of them told.
    assert "senda is not reached" not in call("run", 19).err
