"""One HTML file with everything inside it: no script, no request."""

import re
from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from cnd_cli.publish.render.edition import Edition

_TAG = re.compile(r"<[^>]*>")
_STYLE = re.compile(r"<defs>\s*<style.*?</defs>", re.DOTALL)


def template_text(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


def stylesheet() -> str:
    return template_text("report.css")


def _inline(svg: str, prefix: str) -> Markup:
    """An SVG fit to share a page with others: its own ids, and no size, namespace or style."""

    def tag(found: re.Match[str]) -> str:
        text = found[0]
        if text.startswith("<svg"):
            return re.sub(r' (xmlns(:\w+)?|width|height|version)="[^"]*"', "", text)
        text = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", text)
        return text.replace("'DejaVu Sans'", "inherit")

    # Text is escaped by matplotlib, so only real tags match.
    return Markup(re.sub(r"\s*\n\s*", " ", _TAG.sub(tag, _STYLE.sub("", svg))))


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["inline"] = _inline
    return environment.from_string(template_text("report.html"))


def html_bytes(edition: Edition) -> bytes:
    from cnd_cli.publish.render.page import page

    return _template().render(page(edition), stylesheet=Markup(stylesheet())).encode()
