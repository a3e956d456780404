"""What was sent binds. The table is 50 GWh a day, and hydro R, at 100 COP/MWh, gives way to T."""

import json
import re
from datetime import date
from decimal import Decimal

import pytest

from cnd_cli.core.calendar import DAY, days
from cnd_cli.core.catalogue import CATALOGUE
from cnd_cli.core.catalogue.market import PUBLISHED_GENERATION
from cnd_cli.core.catalogue.sent import ARCHIVED, SENT, SENT_ORDERS, SENT_TABLES, Archived
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import MissingDataError
from cnd_cli.core.old_releases import rules_of_release
from cnd_cli.core.schema import Source
from cnd_cli.core.sent import sent_orders, sent_table
from cnd_cli.core.serialise import json_text
from cnd_cli.dispatch.offers import market_day
from cnd_cli.operations.answers import eve_answer, storage_answer, thermal_answer, track_answer
from cnd_cli.publish import documents
from cnd_cli.publish.kinds import DocumentKind as Kind
from cnd_cli.statute.order_days import has_daily_report
from cnd_cli.statute.timeline import Timeline
from cnd_cli.storage.eve import daily_storage, eve_statement
from tests.programme.helpers import CONFIRMED, FRIDAY, MONDAY, THURSDAY, WEEK, bare, said

EVE = MONDAY - DAY
ENDED = "- {fecha: 2026-03-11, tipo: fin_riesgo, referencia: x}\n"
RATIONED = (
    "- {fecha: 2026-03-10, tipo: inicio_racionamiento, referencia: x}\n"
    "- {fecha: 2026-03-12, tipo: fin_racionamiento, referencia: x}\n"
)


def offers(folder, hydro_cop_mwh=100):
    rows = [row for d in WEEK for row in ((d, "R", hydro_cop_mwh, ""), (d, "T", 300, 0))]
    return folder.write("ofertas.csv", "Fecha,Recurso,Oferta_COP_MWh,Arranque_COP", rows)


def chains(folder, below):
    rows = [("R", "R", 2, "S"), ("S", "S", below, "")]
    return folder.write("cadenas.csv", "Planta,Recurso,Factor_GWh_Mm3,Aguas_Abajo", rows)


@pytest.fixture
def folder(tmp_path):
    """Each order is for R's 2,500 MW all day: 60 GWh, or 90 with the plant below."""
    folder = chains(offers(bare(tmp_path).supuestos().decisions(CONFIRMED)), 1)
    units = [(d, name, 2500) for d in WEEK for name in "RT"]
    folder.write("disponibilidad.csv", "Fecha,Unidad,Disponibilidad_MW", units)
    hours = [(d, period, 2500) for d in WEEK for period in range(1, 25)]
    folder.write("demanda_horaria.csv", "Fecha,Periodo,Demanda_MW", hours)
    levels = [(d - DAY, "R", 2000, 0, 2500) for d in WEEK]
    folder.write("embalses.csv", "Fecha,Recurso,Volumen_GWh,NEP_GWh,CEN_MW", levels)
    return folder.generation({d: {"Hidraulica": 130, "Termica": 55} for d in WEEK})


class Outbox:
    """An archive in memory, laid over the folder as it is now."""

    def __init__(self, folder, rules, since=FRIDAY):
        self.folder, self.rules = folder, rules
        self.rows = {ARCHIVED: [Archived(since, Source("a"))], SENT_TABLES: [], SENT_ORDERS: []}

    @property
    def data(self):
        own = self.folder.data
        return Dataset.of({e: own.rows(e) for e in CATALOGUE.values() if own.has(e)} | self.rows)

    def send(self, kind, day):
        figures = json.loads(json_text(documents.build(kind, day, self.data, self.rules).figures))
        if kind is Kind.DAILY:
            self.rows[SENT_ORDERS] += sent_orders(figures, day, Source(f"order-{day}"))
        else:
            self.rows[SENT_TABLES].append(sent_table(figures, day, Source(f"table-{day}")))
        return figures

    def send_through(self, last):
        self.send(Kind.THERMAL_TABLE, FRIDAY)
        timeline = Timeline(self.folder.data, self.rules)
        due = [d for d in days(FRIDAY, last) if has_daily_report(timeline, self.rules, d)]
        return {day: self.send(Kind.DAILY, day) for day in due}


@pytest.fixture
def outbox(folder, rules):
    return Outbox(folder, rules)


def revise(folder):
    """140 GWh more on Thursday would take 20 off each day of the table."""
    return folder.series("VoluUtilDiarEner", {THURSDAY: 6140})


def test_no_file_can_pass_for_what_was_sent(folder):
    for name in SENT:
        folder.write(f"{name}.csv", "Fecha,Valor", [(MONDAY, 1)])
    assert not any(map(folder.data.has, SENT.values()))


def test_a_sent_table_stands_and_the_revision_is_shown(outbox, folder, rules):
    published = outbox.send(Kind.THERMAL_TABLE, FRIDAY)
    answer = thermal_answer(revise(folder).data, rules, FRIDAY, outbox.data, explain=True)
    found = json.loads(json_text(answer.as_json()))
    assert [row["thermal_gwh"] for row in found["days"]] == [50] * 7
    assert all(found[key] == published[key] for key in ("balance", "scenarios", "start", "target"))
    assert [(d.sent_gwh, d.recomputed_gwh) for d in answer.comparison.differences] == [(50, 30)] * 7
    assert found["explain"]["source"] == "table-2026-03-06"
    alone = thermal_answer(folder.data, rules, FRIDAY).as_json()
    assert (alone["basis"], alone["total_gwh"]) == ("recomputed", 210)


def test_a_sent_table_needs_no_extract_and_takes_adjustments(outbox, folder, rules):
    outbox.send(Kind.THERMAL_TABLE, FRIDAY)
    change = (
        "- {fecha: 2026-03-09, tipo: ajuste_tabla, referencia: x, termica_gwh: {2026-03-11: 9}}"
    )
    folder.remove("VoluUtilDiarEner.csv").decisions(CONFIRMED + change)
    totals = [daily_storage(outbox.data, rules, d, market_day).storage.total_gwh for d in WEEK[:3]]
    assert totals == [50, 50, 9]
    assert "no result to compare" in said(thermal_answer(folder.data, rules, FRIDAY, outbox.data))


def test_water_stored_keeps_its_price_and_its_equivalent(outbox, folder, rules):
    outbox.send_through(MONDAY)
    chains(offers(folder, hydro_cop_mwh=400), 2)
    answer = eve_answer(folder.data, rules, WEEK[2], market_day, outbox.data, explain=True)
    net = answer.result.net
    assert (net.net_gwh, net.equivalent_gwh, net.resources[0].water_mm3) == (120, 180, 60)
    assert {(c.offer_cop_mwh, c.origin) for c in answer.result.commitments} == {(100, "sent")}
    assert "order-2026-03-08" in str(answer.as_json()["explain"])
    order = storage_answer(folder.data, rules, MONDAY, market_day, bound=outbox.data, explain=True)
    assert order.result.storage.max_storage_gwh == 60
    assert (MONDAY, "max_storage_gwh", 60, 0) in order.comparison.differences
    assert "order-2026-03-08" in str(order.as_json()["explain"])


def test_the_books_outrank_an_order_and_take_its_price(outbox, folder, rules):
    outbox.send_through(MONDAY)
    offers(folder, 400).write(
        "compromisos_eve.csv", "Fecha,Recurso,Embalsada_GWh", [(MONDAY, "R", 7)]
    )
    found = eve_statement(outbox.data, rules, market_day, WEEK[2]).commitments
    assert [(c.stored_gwh, c.offer_cop_mwh) for c in found] == [(7, 100), (60, 100)]


def test_no_commitment_without_an_order_and_no_order_without_a_table(outbox, rules):
    statement = eve_statement(outbox.data, rules, market_day, WEEK[1])
    assert statement.commitments == ()
    assert "No order was published for 2026-03-09" in said(statement)
    with pytest.raises(MissingDataError, match="no thermal table for the week of 2026-03-09"):
        outbox.send(Kind.DAILY, EVE)


def test_orders_from_before_the_archive_are_fixed_by_its_first_report(folder, rules):
    outbox = Outbox(folder, rules, since=WEEK[1])
    first = outbox.send(Kind.DAILY, WEEK[1])
    assert [order["date"] for order in first["opening_orders"]] == ["2026-03-09", "2026-03-10"]
    offers(folder, hydro_cop_mwh=400)
    second = outbox.send(Kind.DAILY, WEEK[2])
    assert (second["net_stored"]["net_gwh"], "opening_orders" in second) == (120, False)


@pytest.mark.parametrize(
    ("decisions", "stored_on", "as_first_released"),
    [(ENDED, [9, 10, 11], [9, 10]), (RATIONED, [9, 10, 13, 14, 15], [9, 12, 13, 14, 15])],
)
def test_orders_equal_the_ledger_at_the_edges(
    outbox, folder, rules, decisions, stored_on, as_first_released
):
    folder.decisions(CONFIRMED + decisions)
    reports = outbox.send_through(WEEK[5]).values()
    assert [int(r["storage"]["date"][-2:]) for r in reports if r["storage"]] == stored_on
    for data in (folder.data, outbox.data):
        ledger = eve_statement(data, rules, market_day).commitments
        assert [(c.day.day, c.stored_gwh) for c in ledger] == [(n, 60) for n in stored_on]
        daily = [daily_storage(data, rules, d, market_day).storage for d in WEEK]
        assert [s.day.day for s in daily if s.risk_period and s.max_storage_gwh] == stored_on
    old = eve_statement(folder.data, rules_of_release(rules), market_day).commitments
    assert [c.day.day for c in old] == as_first_released


def test_the_closing_follow_up_covers_the_last_order(outbox, folder):
    folder.decisions(CONFIRMED + ENDED)
    reports = outbox.send_through(WEEK[6])
    assert [day for day, report in reports.items() if report["closing"]] == [max(reports)]
    closing = reports[WEEK[3]]
    assert (closing["storage"], closing["net_stored"]["net_gwh"]) == (None, 180)
    assert [row["real_gwh"] for row in closing["tracking"]["days"]] == [55] * 3


def test_the_follow_up_has_the_table_and_the_predispatch(outbox, folder, rules):
    outbox.send_through(WEEK[1])
    alone = track_answer(folder.data, rules, WEEK[2], market_day)
    bound = track_answer(revise(folder).data, rules, WEEK[2], market_day, outbox.data, True)
    for monday in (alone.result.days[0], bound.result.days[0]):
        assert (monday.difference_gwh, monday.predispatch_gwh) == (5, 60)
        assert monday.predispatch_difference_gwh == -5
    assert (MONDAY, "programmed_gwh", 50, 30) in bound.comparison.differences
    assert "order-2026-03-08" in str(bound.as_json()["explain"])


def test_a_corrected_table_leaves_the_days_already_ordered(outbox, folder, rules):
    outbox.send_through(MONDAY)
    revise(folder)
    outbox.rows[SENT_TABLES].clear()
    outbox.send(Kind.THERMAL_TABLE, FRIDAY)
    tracking = track_answer(folder.data, rules, WEEK[1], market_day, outbox.data).result
    assert [row.programmed_gwh for row in tracking.days] == [50, 50, 30, 30, 30, 30, 30]


@pytest.mark.parametrize(
    ("decisions", "due"),
    [
        (CONFIRMED.replace("03-05", "03-07"), date(2026, 3, 7)),
        (CONFIRMED + RATIONED.replace("03-10", "03-06"), date(2026, 3, 12)),
    ],
)
def test_a_table_that_falls_due_late_is_its_fridays(outbox, folder, decisions, due):
    folder.decisions(decisions)
    table = outbox.send(Kind.THERMAL_TABLE, due)
    assert (table["week"], table["computed_on"]) == ("2026-03-09", "2026-03-06")
    assert (table["date"], table["risk_period"]) == (str(due), True)
    assert outbox.send(Kind.DAILY, max(due, EVE))["storage"]["required_thermal_gwh"] == Decimal(50)


def test_xms_own_thermal_is_beside_it_and_marked_untried(outbox, folder, rules):
    outbox.rows[PUBLISHED_GENERATION] = [
        PUBLISHED_GENERATION.record(
            day=MONDAY, resource=name, energy_mwh=Decimal(mwh), source=Source("PrId0309.txt")
        )
        for name, mwh in (("R", 2000), ("T", 58_000))
    ]
    answer = track_answer(folder.data, rules, WEEK[1], market_day, outbox.data)
    assert [row.xm_predispatch_gwh for row in answer.result.days[:2]] == [58, None]
    assert "untried" in said(answer)


def test_each_command_takes_an_archive(cnd, folder, tmp_path):
    archive = tmp_path / "archive"
    for day in (FRIDAY, EVE):
        cnd("run", folder.path, "--out", archive, "--date", day, "--files", "json")
    revise(folder)
    for command, day in (("thermal", FRIDAY), ("track", MONDAY), ("storage", MONDAY)):
        alone = cnd(command, folder.path, "--date", day).out
        bound = cnd(command, folder.path, "--date", day, "--archive", archive).out
        assert ("Recomputed from today's data" in alone, "30.000" in alone) == (True, True)
        assert re.search(r"_gwh +50\.000 +30\.000", bound)
    ledger = cnd("eve", folder.path, "--archive", archive, "--format", "json").json
    assert (ledger["basis"], ledger["stored_gwh"]) == ("archive", 60)
