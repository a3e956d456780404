"""One HTML file with everything inside it: no script, no request."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any


def template_text(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


def stylesheet() -> str:
    return template_text("report.css")


@cache
def _template() -> Any:
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.from_string(template_text("report.html"))


def html_bytes(page: Mapping[str, Any]) -> bytes:
    return str(_template().render(page, stylesheet=stylesheet())).encode()
