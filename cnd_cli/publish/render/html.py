"""One HTML file with everything inside it: no script, no request."""

from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from cnd_cli.publish.render.edition import Edition
from cnd_cli.publish.render.page import page


def template_text(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


def stylesheet() -> str:
    return template_text("report.css")


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.from_string(template_text("report.html"))


def html_bytes(edition: Edition) -> bytes:
    return _template().render(page(edition), stylesheet=Markup(stylesheet())).encode()
