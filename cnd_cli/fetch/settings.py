"""Where XM's services are and how patiently to ask. Light enough for `--help` to import."""

import os
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from cnd_cli.core.errors import UsageError
from cnd_cli.translation.text import quoted

VARIABLES = {
    "sinergox_url": "CND_SINERGOX_URL",
    "simem_url": "CND_SIMEM_URL",
    "files_url": "CND_FILES_URL",
    "timeout_s": "CND_FETCH_TIMEOUT",
    "retries": "CND_FETCH_RETRIES",
    "revise_days": "CND_FETCH_REVISE_DAYS",
    "skip": "CND_FETCH_SKIP",
}
_RANGES = {"timeout_s": (0.01, 3600), "retries": (0, 10), "revise_days": (0, 36_500)}


@dataclass(frozen=True)
class FetchSettings:
    sinergox_url: str = "https://servapibi.xm.com.co"
    simem_url: str = "https://www.simem.co"
    files_url: str = "https://api-portalxm.xm.com.co"
    # SIMEM has been seen to take 39 seconds over one reply.
    timeout_s: float = 60.0
    retries: int = 2
    # XM restates a whole month after it closes, so its first day can change 40 days on.
    revise_days: int = 45
    refresh: bool = False
    # Names of series, with commas between them.
    only: str = ""
    skip: str = ""

    def __post_init__(self) -> None:
        for name in ("sinergox_url", "simem_url", "files_url"):
            if not _is_base_url(getattr(self, name)):
                raise UsageError(
                    "--{option} ({variable}) must be an address such as https://host or "
                    "http://host:8080/prefix.",
                    option=name.replace("_", "-"),
                    variable=VARIABLES[name],
                )
        for name, (low, high) in _RANGES.items():
            if not low <= getattr(self, name) <= high:
                raise UsageError(
                    "--{option} ({variable}) must be from {low} to {high}.",
                    option=name.removesuffix("_s").replace("_", "-"),
                    variable=VARIABLES[name],
                    low=str(low),
                    high=high,
                )

    @classmethod
    def from_environment(cls) -> "FetchSettings":
        given: dict[str, Any] = {}
        for name, variable in VARIABLES.items():
            if text := os.environ.get(variable):
                try:
                    given[name] = type(getattr(cls, name))(text)
                except ValueError:
                    raise UsageError(
                        "{variable} is {value}; give a number.",
                        variable=variable,
                        value=quoted(text),
                    ) from None
        return cls(**given)


def _is_base_url(text: str) -> bool:
    try:
        parts = urlsplit(text)
        usable = parts.hostname and parts.port != 0 and not (parts.query or parts.fragment)
    except ValueError:
        return False
    return bool(usable) and parts.scheme in ("http", "https") and text.isprintable()
