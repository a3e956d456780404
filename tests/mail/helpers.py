import json
from dataclasses import dataclass
from pathlib import Path
from shutil import copytree

CREG, MME, OPERATOR = "creg@example.org", "mme@example.org", "turno@example.org"
NOTICE, ASSUMPTIONS = "2026-02-10-aviso-creg", "2026-02-10-supuestos-propuestos"
TABLE = "2026-02-13-tabla-termica"
OUT = Path("out")


@dataclass
class Desk:
    cnd: object
    port: int
    archives: Path
    data: Path

    def configure(self, to=None, **mail):
        to = {"creg": [CREG], "mme": [MME]} | (to or {})
        usual = {"host": "localhost", "port": self.port, "security": "none", "to": to}
        mail = usual | {"from": "cnd@example.org"} | mail
        settings = {"data": "data", "out": "out", "files": "json", "mail": mail}
        Path("cnd.yaml").write_text(json.dumps(settings, indent=1), "utf-8")

    def advance(self, day):
        copytree(self.archives / str(day), OUT, dirs_exist_ok=True)

    def call(self, command, day, *more):
        dated = f"2026-02-{day:02}" if isinstance(day, int) else day
        return self.cnd(command, "--date", dated, *more)

    def send(self, day=10, *more):
        return self.call("send", day, "--format", "json", *more)

    def reprocess(self, *more, last="2026-02-10"):
        assert self.cnd("reprocess", "--from", "2026-02-10", "--to", last, *more).code == 0


def statuses(result):
    return {(m["name"], to): m["status"] for m in result.json["messages"] for to in m["to"] or [""]}


def having(result, status):
    return [message["name"] for message in result.json["messages"] if message["status"] == status]


def body(message):
    return message.get_body(("plain",)).get_content().replace("\r\n", "\n")


def attached(message):
    return {
        part.get_filename(): part.get_payload(decode=True) for part in message.iter_attachments()
    }


def names(messages):
    return [Path(next(iter(attached(message)))).stem for message in messages]
