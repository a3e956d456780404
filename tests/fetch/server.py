"""A stand-in for XM's three services, on loopback."""

import json
import re
import threading
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from cnd_cli.core.calendar import days, month_end
from tests.extracts.xm import helpers

VALUES = {
    "VoluUtilDiarEner": 13_500_000_000,
    "CapaUtilDiarEner": 17_000_000_000,
    "AporEner": 190_000_000,
    "AporEnerMediHist": 250_000_000,
    "DemaSIN": 230_000_000,
    "PrecEscaAct": 930.5,
    "PrecEscaMarg": 930.5,
}
BY_PART = {
    "VoluUtilDiarEner": {"PENOL": 3_000_000_000, "GUAVIO": 700_000_000},
    "CapaUtilDiarEner": {"PENOL": 4_000_000_000, "GUAVIO": 1_400_000_000},
    "AporCaudal": {"NARE CP": 41.5, "DESV. EEPPM (NEC,PAJ,DOL)": 7},
}
HOURLY_KWH = {"HID1": 6_000_000, "TER1": 1_500_000, "TER2": 500_000, "SOL1": 250_000}

ROOT = "M:/InformacionAgentes/Usuarios/Publico/"
SENDAS = "PlaneacionOperacion/Senda de Referencia"
WINTER = "Supuestos_Resultados_SendaReferencia_Invierno_2026.xlsx"
DAILY_NAMES = {
    "PredespachoIdeal": ("iMAR{}.txt", "PrId{}_NAL.txt"),
    "OFERTAS/INICIAL": ("OFEI{}.txt",),
    "DEMANDAS/Pronostico Oficial": ("PRON_SIN{}.txt",),
}


class Asked(NamedTuple):
    name: str
    first: date | None
    last: date | None
    target: str
    body: dict


def imar(price_cop_mwh):
    rows = (("Costo Marginal", price_cop_mwh), ("Delta", 0), ("MPO", price_cop_mwh))
    return "".join(f'"{label}"{f",{value}" * 24}\r\n' for label, value in rows).encode()


def ofei(day, prices=True):
    rows = [f"Ofertas Iniciales para: {day}", "", "AGENTE: UNO", "HIDRO1 , D" + ", 900" * 24]
    return "\n".join(rows + ["HIDRO , P, 310000"] * prices).encode()


def pron_sin(mw):
    return "".join(f"MC-SIN,{period}{f',{mw}' * 7}\r\n" for period in range(1, 25)).encode()


def _usual_names(folder):
    if folder.startswith(SENDAS):
        return {SENDAS: ["2026"], f"{SENDAS}/2026": [WINTER]}.get(folder, [])
    place, month = folder.rsplit("/", 1)
    first = date.fromisoformat(f"{month}-01")
    return [
        name.format(f"{day:%m%d}")
        for day in days(first, month_end(first))
        for name in DAILY_NAMES[place]
        if "PRON" not in name or day.weekday() == 0
    ]


class FakeXm:
    """`script[name]` answers in place of the usual reply: (status, body), or None to pass.

    `folders[path]` replaces a folder of the portal: its names, or its files' contents by name.
    """

    def __init__(self, tls=None):
        self.asked = []
        self.methods = []
        self.script = {}
        self.values = {}
        self.folders = {}
        self.listed = []
        self.page_size = 50
        self.released = threading.Event()
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.xm = self
        self._http.handle_error = lambda *_: None
        if tls:
            self._http.socket = tls.wrap_socket(self._http.socket, server_side=True)
        self.url = f"http{'s' * bool(tls)}://127.0.0.1:{self._http.server_port}"
        threading.Thread(target=self._http.serve_forever, args=(0.005,), daemon=True).start()

    def close(self):
        self.released.set()
        self._http.shutdown()
        self._http.server_close()

    def spans(self, name):
        return [(str(a.first), str(a.last)) for a in self.asked if a.name == name]

    def answer(self, asked):
        (self.listed if asked.name == "list" else self.asked).append(asked)
        scripted = self.script.get(asked.name)
        return (scripted(asked) if callable(scripted) else scripted) or self.usual(asked)

    def usual(self, asked):
        name = asked.name
        if name == "list":
            return 200, {"ficheros": self._page(asked.body) or None}
        folder, _, file = asked.body.get("ruta", "").removeprefix(ROOT).rpartition("/")
        if isinstance(self.folders.get(folder), dict):
            return 200, self.folders[folder][file]
        if name == "PRON_SIN":
            return 200, pron_sin(800)
        if name == "PrId":
            return 200, ('"TERMO UNO"' + ", 100.00" * 24).encode()
        if name == "iMAR":
            return 200, imar(850_000)
        if name == "OFEI":
            return 200, ofei(asked.first)
        if name == "senda":
            return 200, helpers.senda_workbook(date(2026, 5, 1), [0.75] * 214)
        if name == "ListadoRecursos":
            keys = ("Code", "Name", "Type", "Disp")
            listed = [dict(zip(keys, plant, strict=True)) for plant in helpers.PLANTS]
            entities = [("2026-07-31", {"Id": "Sistema", "Values": v}) for v in listed]
            return 200, helpers.sinergox_reply(name, entities, "List")
        span = days(asked.first, asked.last)
        if name == "ebc2d1":
            records = [{"Fecha": str(d), "ResultadoEvaluacionEstatuto": "Normal"} for d in span]
            return 200, helpers.simem_reply(name, records)
        entities = [(day, entity) for day in span for entity in self._entities(asked, day)]
        return 200, helpers.sinergox_reply(name, entities, "Hourly" if name == "Gene" else "Daily")

    def _page(self, query):
        folder = query["ruta"].removeprefix(f"/{ROOT}")
        names = self.folders[folder] if folder in self.folders else _usual_names(folder)
        start = (int(query["pagina"]) - 1) * self.page_size
        page = sorted(names, reverse=True)[start : start + self.page_size]
        return [{"nombre": name, "id": 1, "fechaCreacion": "2026-01-01T10:00:00"} for name in page]

    def _entities(self, asked, day):
        name, entity = asked.name, asked.body["Entity"]
        if entity in ("Embalse", "Rio"):
            parts = BY_PART[name] | self.values.get((name, entity, day), {})
            return [{"Id": entity, "Name": part, "Value": str(v)} for part, v in parts.items()]
        if name == "Gene":
            hourly = HOURLY_KWH | self.values.get((name, day), {})
            return [helpers.hourly_entity(code, [kwh] * 24) for code, kwh in hourly.items()]
        if name == "CapEfecNeta":
            return [{"Id": "Recurso", "Code": code, "Value": "2000000"} for code in HOURLY_KWH]
        value = self.values.get((name, day), VALUES[name])
        return [] if value is None else [{"Id": "Sistema", "Value": f"{value:.5f}"}]


def _understood(target, body):
    query = dict(parse_qsl(urlsplit(target).query))
    if "pagina" in query:
        return Asked("list", None, None, target, query)
    if "ruta" in query:
        daily = re.search(r"(\d{4})-\d\d/(\D+)(\d\d)(\d\d)", query["ruta"])
        day = daily and date(int(daily[1]), int(daily[3]), int(daily[4]))
        return Asked(daily[2] if daily else "senda", day, day, target, query)
    given = body or query
    ends = [value for key, value in given.items() if key.lower() in ("startdate", "enddate")]
    first, last = map(date.fromisoformat, ends) if ends else (None, None)
    return Asked(given.get("MetricId") or given["datasetId"], first, last, target, given)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.xm.methods.append(self.command)
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        status, body, *headers = self.server.xm.answer(
            _understood(self.path, json.loads(sent or "{}"))
        )
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(content), **dict(*headers)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass
