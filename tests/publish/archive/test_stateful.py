"""Whatever the order of runs, revisions, decisions and corrections, what was sent binds."""

import os
import shutil
import tempfile
from collections import Counter
from datetime import date
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from cnd_cli.core.calendar import DAY
from cnd_cli.extracts.folder import open_folder
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.publish.archive.contents import Archive
from cnd_cli.publish.archive.sent import Sent
from cnd_cli.publish.archive.verify import verify
from cnd_cli.publish.kinds import FileFormat
from cnd_cli.publish.reprocess import reprocess
from cnd_cli.publish.revision.builder import PublishOptions
from cnd_cli.publish.run import run
from cnd_cli.settings.rule_sets import load_rules
from cnd_cli.storage.eve import eve_statement
from tests.conftest import ROOT
from tests.publish.archive.helpers import contents, copied, names, read_json, shift_volume

SEASON = ROOT / "fixtures" / "season"
FIRST = date(2026, 2, 13)
JSON_ONLY = PublishOptions(formats=(FileFormat.JSON,))


class Operator(RuleBasedStateMachine):
    """Every step changes something, or lets days pass, and ends with the run of the day."""

    def __init__(self):
        super().__init__()
        self.root = Path(tempfile.mkdtemp())
        self.data, self.out = copied(SEASON, self.root / "data"), self.root / "out"
        (self.data / "mercado" / "entregas_eve.csv").unlink()
        (self.data / "decisiones.yaml").write_text("# Decisions\n", encoding="utf-8")
        self.rules, self.day = load_rules(), FIRST
        self.files, self.recomputed, self.doubts, self.noted = {}, set(), set(), set()

    def teardown(self):
        shutil.rmtree(self.root)

    def decide(self, day, kind, more=""):
        with (self.data / "decisiones.yaml").open("a", encoding="utf-8") as file:
            file.write(f"- {{fecha: {day}, tipo: {kind}, referencia: Oficio {day}{more}}}\n")

    def run(self, days_later=1):
        self.day += DAY * days_later
        report = run(open_folder(self.data), self.rules, self.out, self.day, JSON_ONLY, self.data)
        assert report.exit_code in (0, 3)
        self.doubts = {d for outcome in report.outcomes for d in outcome.screened.decisive}
        # A run may supply what a document lacked. It never moves an order or a table.
        assert not any(outcome.differences.moves_an_order for outcome in report.written)
        assert not any(o.kind == "tabla-termica" and o.revision > 1 for o in report.written)

    @initialize(confirmed=st.sampled_from([12, 14, 15]))
    def confirm(self, confirmed):
        self.decide(FIRST.replace(day=confirmed), "confirmacion_riesgo")
        self.run(2)

    @rule(missed=st.integers(0, 3))
    def days_pass(self, missed):
        self.run(1 + missed)

    @rule(back=st.integers(1, 5), gwh=st.sampled_from([-50, 40, 200]))
    def xm_revises_a_volume(self, back, gwh):
        shift_volume(self.data, str(self.day - DAY * back), gwh)
        self.run()

    @rule(file=st.sampled_from(["mercado/demanda_horaria.csv", "generacion.csv"]))
    def data_comes_late(self, file):
        (self.data / file).unlink()
        self.run()
        shutil.copy(SEASON / file, self.data / file)
        self.run()

    @rule(gwh=st.sampled_from([85, 100]))
    def the_ministry_adjusts(self, gwh):
        self.decide(
            self.day + DAY, "ajuste_tabla", f", termica_gwh: {{{self.day + 2 * DAY}: {gwh}}}"
        )
        self.run()

    @rule()
    def the_committee_approves(self):
        self.decide(self.day + DAY, "aprobacion_supuestos")
        self.run()

    @rule(resource=st.sampled_from(["HIDRO CEIBA", "TERMO BRISA"]))
    def an_offer_is_lost_and_found(self, resource):
        file, lost = self.data / "mercado/ofertas.csv", f"{self.day + 2 * DAY},{resource},"
        lines = file.read_text(encoding="utf-8").splitlines(keepends=True)
        file.write_text("".join(line for line in lines if lost not in line), encoding="utf-8")
        self.run()
        shutil.copy(SEASON / "mercado/ofertas.csv", file)
        self.run(0)

    @precondition(lambda self: self.doubts)
    @rule()
    def the_operator_confirms(self):
        confirmed = {doubt.key for doubt in self.doubts}
        with (self.data / "decisiones.yaml").open("a", encoding="utf-8") as file:
            for doubt in sorted(self.doubts, key=lambda doubt: str(doubt.key)):
                file.writelines(f"{line}\n" for line in doubt.confirmation(self.day))
        self.run(0)
        assert not confirmed & {doubt.key for doubt in self.doubts}

    @rule(lasts=st.integers(1, 6))
    def rationing(self, lasts):
        self.decide(self.day + DAY, "inicio_racionamiento")
        self.decide(self.day + DAY * (1 + lasts), "fin_racionamiento")
        self.run(1 + lasts)

    @precondition(lambda self: self.day > date(2026, 2, 20))
    @rule(recorded_late=st.integers(0, 2))
    def creg_ends_the_period(self, recorded_late):
        self.decide(self.day + DAY * (1 - recorded_late), "fin_riesgo")
        self.run()

    @rule(back=st.integers(0, 6), gwh=st.sampled_from([0, 60]))
    def an_analyst_corrects(self, back, gwh):
        first = max(FIRST, self.day - DAY * back)
        shift_volume(self.data, str(first - DAY), gwh)
        report = reprocess(self.data, self.rules, self.out, first, self.day, JSON_ONLY)
        assert report.exit_code in (0, 3)

    @precondition(lambda self: self.unnoted)
    @rule()
    def a_filing_number_is_added(self):
        day, kind = self.unnoted[-1]
        self.noted.add((day, kind))
        with (self.data / "decisiones.yaml").open("a", encoding="utf-8") as file:
            file.write(f"- {{tipo: nota_informe, documento: {kind}, dia: {day}, radicado: R-1}}\n")
        report = reprocess(self.data, self.rules, self.out, day, day, JSON_ONLY)
        assert report.exit_code in (0, 3)
        self.run()

    @property
    def unnoted(self):
        keys = sorted(Archive(self.out).revisions)
        return [key for key in keys if key[1] == "tabla-termica" and key not in self.noted]

    def documents(self, kind):
        """Each revision's figures, read as any program would, the earliest first."""
        found = (name for name in names(self.out) if kind in name)
        return [read_json(self.out / "publications/2026" / n / f"{n}.json") for n in found]

    def orders(self):
        first = {}
        for report in self.documents("informe-diario"):
            if report["storage"]:
                first.setdefault(report["storage"]["date"], report["storage"])
        return first

    @invariant()
    def the_orders_are_the_ledger(self):
        day = self.day + 2 * DAY
        bound = Sent(Archive(self.out)).over(open_folder(self.data), day)
        ledger = Counter()
        for commitment in eve_statement(bound, self.rules, adjusted_market_day, day).commitments:
            ledger[str(commitment.day)] += float(commitment.stored_gwh)
        ordered = {
            d: o["max_storage_gwh"] for d, o in self.orders().items() if o["max_storage_gwh"]
        }
        assert ledger == pytest.approx(ordered, abs=1e-4)

    @invariant()
    def every_order_follows_a_published_table(self):
        adjusted = (self.data / "decisiones.yaml").read_text(encoding="utf-8")
        tables = self.documents("tabla-termica")
        for day, order in self.orders().items():
            sent = [d for t in tables if t["date"] < day for d in t["days"] if d["date"] == day]
            total = order["required_thermal_gwh"]
            assert sent
            assert total in [d["thermal_gwh"] for d in sent] or f"{day}: {total:g}" in adjusted

    @invariant()
    def nothing_sent_has_moved_and_all_of_it_recomputes(self):
        files = contents(self.out, but=["index.html"])
        assert self.files.items() <= files.items()
        self.files = files
        # Kept files never change, so each publication needs recomputing only once.
        result = verify(self.out, (date.min, date.max), progress=self.not_yet_recomputed)
        assert result.findings == result.warnings == ()

    def not_yet_recomputed(self, publications):
        new = [found for found in publications if found.name not in self.recomputed]
        self.recomputed.update(found.name for found in new)
        return new


TestOperator = Operator.TestCase
# `make stateful` asks for many longer stories, which take too long for every run of the tests.
STORIES = int(os.environ.get("STATEFUL_STORIES", "0"))
TestOperator.settings = settings(
    max_examples=STORIES or 3, stateful_step_count=14 if STORIES else 6, phases=[Phase.generate]
)
