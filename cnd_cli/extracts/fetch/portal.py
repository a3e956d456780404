"""Whole files from XM's portal. Each is read once before it is kept, so none can spoil DATA."""

import tempfile
from datetime import date
from pathlib import Path

from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, MissingDataError
from cnd_cli.core.options import ReadOptions
from cnd_cli.extracts.daily_files import imar, ofei
from cnd_cli.extracts.data_file import DataFile
from cnd_cli.extracts.fetch.client import Client
from cnd_cli.extracts.fetch.series import IMAR, OFEI, SENDA
from cnd_cli.extracts.layout import Context, DailySupply
from cnd_cli.extracts.xm.senda import senda_days

_PATH = "/administracion-archivos/ficheros/descarga-archivo"
_ROOT = "M:/InformacionAgentes/Usuarios/Publico"
# The months in which XM's two workbooks of a year begin.
_WINTER, _SUMMER = 5, 12


def season_start(day: date) -> date:
    if _WINTER <= day.month < _SUMMER:
        return date(day.year, _WINTER, 1)
    return date(day.year - (day.month < _WINTER), _SUMMER, 1)


def _workbook(start: date, year: int) -> str:
    season = "Invierno" if start.month == _WINTER else "Verano"
    return f"Supuestos_Resultados_SendaReferencia_{season}_{year}.xlsx"


def stored_name(name: str, day: date) -> str:
    if name == SENDA:
        start = season_start(day)
        return f"{name}/{_workbook(start, start.year)}"
    return f"{name}/{day:%Y-%m}/{name}{day:%m%d}.txt"


def _routes(name: str, day: date) -> list[str]:
    if name == IMAR:
        return [f"PredespachoIdeal/{day:%Y-%m}/iMAR{day:%m%d}{end}.txt" for end in ("", "_NAL")]
    if name == OFEI:
        return [f"OFERTAS/INICIAL/{day:%Y-%m}/OFEI{day:%m%d}.txt"]
    start = season_start(day)
    # A summer spans two years, and either may be the one in its name.
    years = [start.year] if start.month == _WINTER else [start.year, start.year + 1]
    return [f"PlaneacionOperacion/Senda de Referencia/{y}/{_workbook(start, y)}" for y in years]


def download(client: Client, name: str, day: date) -> bytes | None:
    """The file of a day, or of its season. None where XM has not published it."""
    for route in _routes(name, day):
        query = {"ruta": f"{_ROOT}/{route}", "nombreBlobContainer": "storageportalxm"}
        reply = client.get(client.settings.files_url, _PATH, query)
        if reply.status == 404:
            continue
        if reply.status != 200:
            raise reply.failure("an error")
        try:
            if _serves(name, day, reply.body):
                return reply.body
        except InputError as error:
            raise reply.failure(f"but not with a sound {name} ({error})") from None
    return None


def _serves(name: str, day: date, content: bytes) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, stored_name(name, day))
        path.parent.mkdir(parents=True)
        path.write_bytes(content)
        file = DataFile(path, path.name, ReadOptions())
        if name == SENDA:
            days = sorted(row.day for row in senda_days(file))
            return bool(days) and season_start(days[len(days) // 2]) == season_start(day)
        _read_daily_file(file, name, day)
        return True


def _read_daily_file(file: DataFile, name: str, day: date) -> None:
    reading = (imar if name == IMAR else ofei).recognise(file)
    context = Context(Dataset.of({}), lambda _: None)
    rows: list[object] = []
    for supply in reading.supplies if reading else ():
        assert isinstance(supply, DailySupply)
        if day not in supply.days(context):
            raise InputError(f"it is not of {day}")
        try:
            rows += supply.read(context, day)
        except MissingDataError:
            # An OFEI's prices can come in a later release.
            continue
    if not rows:
        raise InputError("it has no rows")
