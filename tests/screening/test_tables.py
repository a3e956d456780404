"""Slips in the inputs of a thermal table, its assumptions and its follow-up."""

from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.catalogue import CATALOGUE, weekly
from cnd_cli.extracts.folder import open_folder
from cnd_cli.publish import documents
from cnd_cli.publish.kinds import DocumentKind
from cnd_cli.screening.detectors.by_table import UNSCREENED, Detectors
from cnd_cli.screening.suspect import Suspect, Swap, unlikely, variants
from cnd_cli.statute.timeline import Timeline

# The week after this Friday needs part of the fleet, so its table moves with any input.
FRIDAY = "2026-03-06"
HEADER = "Fecha,Aportes_GWh,Demanda_GWh,Otras_GWh,Perdidas_GWh,Termica_GWh"


def decisive(run):
    return [(doubt["series"], doubt["date"]) for doubt in run.json["doubts"] if doubt["decisive"]]


@pytest.mark.parametrize("command", ["thermal", "assumptions", "track", "storage", "eve"])
def test_the_clean_season_has_no_doubt(cnd, season, command):
    assert cnd(command, season, "--date", "2026-02-27", "--format", "json").json["doubts"] == []


@pytest.mark.parametrize(
    ("file", "having", "column", "change"),
    [
        ("VoluUtilDiarEner", "2026-03-05", 1, lambda kwh: kwh + 300 * 10**6),
        ("CapaUtilDiarEner", "2026-03-05", 1, lambda kwh: kwh - 1000 * 10**6),
        ("AporEner", "2026-03-05", 1, lambda kwh: kwh * 10),
        ("DemaSIN", "2026-03-04", 1, lambda kwh: kwh * 10),
        ("DemaSIN", "2026-03-04", 1, lambda kwh: kwh + 40 * 10**6),
        ("generacion", "2026-03-04,Hidraulica", 2, lambda gwh: gwh * 10),
        ("senda", "2026-03-15", 1, lambda pct: pct - 10),
    ],
)
def test_a_slip_that_moves_the_table_holds_it_until_it_is_confirmed(
    data, file, having, column, change
):
    data.change(f"{file}.csv", having, column, change)
    held = data.table(FRIDAY).screened
    assert [doubt.series for doubt in held.decisive] == [file]
    assert "thermal table" in held.decisive[0].outcomes.en
    data.confirm(held)
    assert not data.table(FRIDAY).screened.decisive


def test_an_old_slip_that_leaves_the_table_as_it_is_is_only_told(data):
    data.add_gwh("CapaUtilDiarEner", "2026-01-07", 1000)
    (doubt,) = data.table(FRIDAY).screened.doubts
    assert doubt.decisive is False


@pytest.mark.parametrize("day", ["2026-02-19", "2026-02-10"])
def test_a_misspelt_type_is_named_and_disqualifies_no_other_day(data, day):
    clean_gwh = data.table("2026-02-20").result.plan.total_gwh
    data.replace("generacion.csv", f"{day},Hidraulica", f"{day},Idraulica")
    found = data.table("2026-02-20")
    (doubt,) = found.screened.decisive
    assert (doubt.value, doubt.expected, str(doubt.day)) == ("Idraulica", "Hidraulica", day)
    assert abs(found.result.plan.total_gwh - clean_gwh) < 10


def test_a_row_of_totals_is_doubted(data):
    data.append("generacion.csv", "2026-02-19,Total,236")
    assert [doubt.value for doubt in data.table("2026-02-20").screened.decisive] == ["Total"]


def test_the_type_that_is_off_is_blamed_though_another_has_just_risen(data):
    data.change("generacion.csv", "2026-02-19,Hidraulica", 2, lambda gwh: gwh + 30)
    (doubt,) = data.table("2026-02-20").screened.decisive
    assert doubt.value == Decimal("126.858")


def test_demand_and_generation_that_often_disagree_have_more_room(data):
    # The two part by 6 GWh each way on alternate days, so 20 is no surprise. It was one before.
    data.add_gwh("DemaSIN", "2026-01-30", 20)
    assert data.survey() == [("DemaSIN", "2026-01-30")]
    for first, gwh in ((1, 6), (2, -6)):
        data.add_gwh("DemaSIN", "|".join(f"2026-01-{n:02}" for n in range(first, 30, 2)), gwh)
    assert data.survey() == []


def test_a_plant_that_offers_and_is_not_listed_holds_a_table_that_needs_it(data):
    data.change("termicas.csv", "TERMO TERRAL", 1, None)
    (doubt,) = data.table("2026-02-13").screened.decisive
    assert (doubt.series, doubt.value) == ("termicas", "TERMO TERRAL")


def test_a_cen_under_what_the_plant_declares_holds_the_table(data):
    data.replace("termicas.csv", "TERMO BRISA,790", "TERMO BRISA,190")
    held = data.table("2026-02-13").screened
    assert [(d.value, d.expected) for d in held.decisive] == [(190, 790)]
    data.confirm(held)
    assert not data.table("2026-02-13").screened.decisive


def test_an_outage_in_gigawatts_holds_the_table(data):
    data.replace("mantenimientos.csv", "2026-02-20,470", "2026-02-20,0.47")
    assert [doubt.expected for doubt in data.table("2026-02-13").screened.decisive] == [470]


def test_a_doubt_behind_approved_assumptions_holds_their_table(cnd, data, tmp_path):
    def run(day):
        return cnd("run", data.path, "--out", tmp_path / "out", "--date", day, "--files", "json")

    data.change("DemaSIN.csv", "2026-02-07", 1, lambda kwh: kwh * 10)
    proposed = cnd("assumptions", data.path, "--date", "2026-02-10", "--format", "json")
    assert [doubt["decisive"] for doubt in proposed.json["doubts"]] == [False]
    assert run("2026-02-10").code == 0
    data.append("decisiones.yaml", "  - {fecha: 2026-02-12, tipo: aprobacion_supuestos}")
    held = run("2026-02-13")
    assert held.code == 3
    assert "Demanda_GWh adds up to" in held.err


@pytest.mark.parametrize("typed", ["1200", "220"])
def test_approved_assumptions_are_judged_on_each_other(data, typed):
    rows = [f"2026-03-{n:02},120,230,19,9,{'115' if n < 9 else ''}" for n in range(6, 16)]
    rows[6] = rows[6].replace("120", typed)
    data.write("supuestos.csv", "\n".join([HEADER, *rows, ""]))
    (doubt,) = data.table(FRIDAY).screened.decisive
    assert (doubt.series, doubt.value, doubt.expected) == ("supuestos", int(typed), 120)


def test_a_column_of_assumptions_in_another_unit_is_one_doubt(data):
    rows = [f"2026-03-{n:02},0.12,230,19,9,{'115' if n < 9 else ''}" for n in range(6, 16)]
    data.write("supuestos.csv", "\n".join([HEADER, *rows, ""]))
    assert [d.value for d in data.table(FRIDAY).screened.decisive] == [Decimal("0.12")]


def test_the_follow_up_tells_of_a_slip_and_is_not_held(cnd, data):
    data.change("generacion.csv", "2026-03-04,Termica", 2, lambda gwh: gwh * 10)
    (doubt,) = cnd("track", data.path, "--date", "2026-03-05", "--format", "json").json["doubts"]
    assert doubt["decisive"] is False


@pytest.mark.parametrize(("command", "day"), [("thermal", "2026-02-13"), ("storage", "2026-02-17")])
def test_a_command_leads_with_the_doubt_on_which_run_holds(cnd, data, command, day):
    data.replace("senda.csv", "2026-02-22,56.97", "2026-02-22,50.97")
    as_json = cnd(command, data.path, "--date", day, "--format", "json")
    assert (as_json.code, decisive(as_json)) == (0, [("senda", "2026-02-22")])
    assert "senda.csv, line" in as_json.err
    assert cnd(command, data.path, "--date", day).out.startswith("IN DOUBT")


def test_an_error_names_the_doubt_that_causes_it(cnd, data):
    data.replace("decisiones.yaml", "2026-02-27: 118", "2026-02-27: 918")
    run = cnd("storage", data.path, "--date", "2026-02-27")
    assert run.code == 3
    assert "Decisive doubt: decisiones.yaml" in run.err


def test_a_step_that_has_stood_a_week_is_believed_from_its_first_day(cnd, data, tmp_path):
    later = "|".join(["2026-01-19", "2026-01-2", "2026-01-3", *(f"2026-0{n}" for n in range(2, 7))])
    data.add_gwh("CapaUtilDiarEner", later, 190)
    run = cnd(
        "run", data.path, "--out", tmp_path / "out", "--date", "2026-02-03", "--files", "json"
    )
    assert run.code == 0
    doubts = cnd("thermal", data.path, "--date", "2026-02-03", "--format", "json").json["doubts"]
    assert [(d["date"], d["decisive"]) for d in doubts] == [("2026-01-19", False)]


def test_a_likely_value_is_tried_at_both_ends_of_its_range(season):
    row = open_folder(season).one(weekly.VOLUME_GWH, date(2026, 2, 1))
    suspect = unlikely("{value}", weekly.VOLUME_GWH, [row], "value", 1000, spread=100)
    tried = [swap.likely.value for (one,) in variants([suspect]) for swap in one.swaps]
    assert tried == [1000, 900, 1100]


def test_a_range_never_goes_below_zero(season):
    row = open_folder(season).one(weekly.INFLOWS_GWH, date(2026, 2, 1))
    doubt = unlikely("{value}", weekly.INFLOWS_GWH, [row], "value", 10).doubt
    swap = Swap(weekly.INFLOWS_GWH, row, row._replace(value=Decimal(10)), "value")
    assert Suspect(doubt, (swap,), spread_share=3).scaled(-1).swaps[0].likely.value == 0


@pytest.mark.parametrize(
    ("kind", "day"),
    [
        (DocumentKind.ASSUMPTIONS, date(2026, 2, 24)),
        (DocumentKind.FRIDAY, date(2026, 2, 27)),
        (DocumentKind.THERMAL_TABLE, date(2026, 2, 27)),
        (DocumentKind.DAILY, date(2026, 2, 26)),
    ],
)
def test_each_table_that_a_document_reads_is_judged_or_declared_unjudged(season, rules, kind, day):
    data = open_folder(season)
    watched, reads = data.watching()
    documents.build(kind, day, watched, rules, screened=False)
    detectors = Detectors(data, rules)
    unknown = {
        e.name for e in reads if e.name in CATALOGUE and not detectors.covers(e)
    } - UNSCREENED
    assert reads
    assert unknown == set()


def test_a_check_has_all_that_it_reads_judged(season, rules, monkeypatch):
    """A check lists its inputs itself, which keeps a replay of years quick."""
    from cnd_cli.screening.screener import Screener
    from cnd_cli.statute.finding import Findings

    data, tuesday, asked = open_folder(season), date(2026, 2, 3), set()
    watched, usage = data.recording()
    Findings(watched, rules).on(tuesday)
    between = Detectors.between

    def noting(self, extract, first, last):
        asked.update((extract, row.day) for row in data.between(extract, first, last))
        return between(self, extract, first, last)

    monkeypatch.setattr(Detectors, "between", noting)
    monkeypatch.setattr(Detectors, "senda_thermal", lambda j, a, b: noting(j, weekly.SENDA, a, b))
    monkeypatch.setattr("cnd_cli.screening.checks.CheckScreener._may_be_alert", lambda *_: True)
    screener = Screener(data, rules, timeline=Timeline(data, rules))
    screener.check(tuesday)
    monthly = {weekly.ACTIVATION_PRICE_COP_KWH, weekly.MARGINAL_SCARCITY_PRICE_COP_KWH}
    read = {(e, day) for e, days in usage.items() for day in days if day and e not in monthly}
    assert read
    assert read <= asked
