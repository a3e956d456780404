"""XM's file portal: what a folder holds, and one file of it."""

from typing import NamedTuple

from cnd_cli.fetch.client import Client, HttpReply
from cnd_cli.translation.messages import tr

_PATH = "/administracion-archivos/ficheros"
_ROOT = "M:/InformacionAgentes/Usuarios/Publico"
_CONTAINER = "storageportalxm"
_PAGE_SIZE, _MOST_PAGES = 500, 200


class PortalEntry(NamedTuple):
    """A file or a subfolder."""

    folder: str
    name: str
    # As XM writes it, which sorts by time. Empty where it gives none.
    created: str

    @property
    def route(self) -> str:
        return f"{self.folder}/{self.name}"


class Portal:
    """A folder is listed once in a run."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._folders: dict[str, list[PortalEntry]] = {}
        # What XM last said in place of a folder's entries or a file.
        self.message = ""

    def entries(self, folder: str) -> list[PortalEntry]:
        """Empty where there is no such folder."""
        if folder not in self._folders:
            self._folders[folder] = self._list(folder)
        return self._folders[folder]

    def _list(self, folder: str) -> list[PortalEntry]:
        found: dict[str, PortalEntry] = {}
        # The portal may give shorter pages than asked, so only one that adds nothing is the last.
        for page in range(1, _MOST_PAGES + 1):
            reply = self._page(folder, page)
            entries = [] if reply.status == 404 else _entries(reply, folder)
            if all(entry.name in found for entry in entries):
                if not found:
                    self.message = reply.message() or self.message
                return list(found.values())
            found |= {entry.name: entry for entry in entries}
        raise reply.failure(tr("but the folder has over {most} pages", most=_MOST_PAGES))

    def _page(self, folder: str, page: int) -> HttpReply:
        query = {
            "ruta": f"/{_ROOT}/{folder}",
            "contenedor": _CONTAINER,
            "ordenarPor": "nombre",
            "orden": "DESC",
            "pagina": str(page),
            "resultadosPorPagina": str(_PAGE_SIZE),
            "nombre": "",
        }
        return self._client.get(self._client.settings.files_url, _PATH, query)

    def download(self, entry: PortalEntry) -> HttpReply | None:
        """None where the portal lists the file but does not serve it yet."""
        query = {"ruta": f"{_ROOT}/{entry.route}", "nombreBlobContainer": _CONTAINER}
        reply = self._client.get(
            self._client.settings.files_url, f"{_PATH}/descarga-archivo", query
        )
        if reply.status == 404:
            self.message = reply.message() or self.message
            return None
        if reply.status != 200:
            raise reply.failure(tr("an error"))
        return reply


def _entries(reply: HttpReply, folder: str) -> list[PortalEntry]:
    if reply.status != 200:
        raise reply.failure(tr("an error"))
    try:
        return [
            PortalEntry(folder, _text(item["nombre"]), str(item.get("fechaCreacion") or ""))
            for item in reply.json()["ficheros"] or ()
        ]
    except (ValueError, LookupError, TypeError):
        raise reply.failure(tr("but not with a folder's list of files")) from None


def _text(name: object) -> str:
    if not isinstance(name, str):
        raise TypeError(name)
    return name
