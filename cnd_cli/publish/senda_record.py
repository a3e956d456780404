"""What a senda proposal keeps so that it can be computed again: one ZIP of three JSON files."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from cnd_cli import __version__
from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Rules
from cnd_cli.energy.options import Inflows, StudyOptions
from cnd_cli.publish.archive import input_snapshot
from cnd_cli.publish.archive.records import refuse_newer
from cnd_cli.senda.choices import Choices, HydrologyChoice
from cnd_cli.senda.result import SendaProposal, as_published

SENDA_RECORD_VERSION = 1
RECORD_SUFFIX = "_registro.zip"
_PROPOSAL, _INPUTS, _RULES = "proposal.json", "inputs.json", "rules.json"

# By day, the level and the thermal generation, as senda.csv has them.
Levels = Mapping[date, tuple[Decimal, Decimal]]


def levels_of(proposal: SendaProposal) -> Levels:
    return {r.day: (as_published(r.path_pct), r.balance.thermal_gwh) for r in proposal.days}


@dataclass(frozen=True)
class SendaRecord:
    day: date
    choices: Choices
    # None for the balance model.
    options: StudyOptions | None
    tables: input_snapshot.Tables
    rules: Rules
    levels: Levels
    # The SHA-256 of each file that was written with it, by name.
    files: Mapping[str, str]
    program: str = __version__

    def as_bytes(self) -> bytes:
        """The same proposal always gives the same bytes."""
        proposal = {
            "format_version": SENDA_RECORD_VERSION,
            "program": self.program,
            "date": self.day,
            "choices": asdict(self.choices),
            "study": self.options and asdict(self.options) | {"jobs": None},
            "files": self.files,
            "senda": [[day, *figures] for day, figures in self.levels.items()],
        }
        parts = {
            _PROPOSAL: json.dumps(proposal, default=str, indent=1).encode(),
            _INPUTS: input_snapshot.inputs_bytes(self.tables),
            _RULES: input_snapshot.rules_bytes(self.rules),
        }
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as archive:
            for name, content in parts.items():
                # An entry made this way has a fixed date.
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return out.getvalue()

    @classmethod
    def read(cls, path: Path) -> "SendaRecord":
        try:
            with zipfile.ZipFile(path) as archive:
                kept = json.loads(archive.read(_PROPOSAL))
                refuse_newer(path, kept["format_version"], SENDA_RECORD_VERSION)
                study = kept["study"]
                return cls(
                    date.fromisoformat(kept["date"]),
                    _choices(kept["choices"]),
                    study and StudyOptions(**study | {"inflows": Inflows(study["inflows"])}),
                    input_snapshot.read_inputs(archive.read(_INPUTS)),
                    input_snapshot.read_rules(archive.read(_RULES)),
                    {
                        date.fromisoformat(day): (Decimal(level), Decimal(thermal))
                        for day, level, thermal in kept["senda"]
                    },
                    dict(kept["files"]),
                    kept["program"],
                )
        except (
            *(zipfile.BadZipFile, zlib.error, EOFError, UsageError),
            *(LookupError, ValueError, TypeError, ArithmeticError, AttributeError),
        ):
            raise InputError(
                "{path} is damaged, or is not the record of a proposal. Restore it from a backup.",
                path=path,
            ) from None


def _choices(kept: Mapping[str, Any]) -> Choices:
    given = {name: value for name, value in kept.items() if value is not None}
    typed: dict[str, Any] = {
        name: HydrologyChoice(value) if name == "hydrology" else Decimal(value)
        for name, value in given.items()
    }
    return Choices(**typed)
