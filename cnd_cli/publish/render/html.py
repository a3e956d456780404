"""One HTML file with everything inside it: no script, no request."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from cnd_cli.publish.render import palette
from cnd_cli.translation.messages import tr

SKIP_LINK = tr("Skip to the content")


def template_text(name: str) -> str:
    return (files(__package__) / "templates" / name).read_text(encoding="utf-8")


def _colours(is_dark: bool) -> str:
    named = " ".join(f"--{name}: {pair[is_dark]};" for name, pair in palette.SCHEMES.items())
    tones = (
        f".is-{condition or 'none'} {{ --tone: {tone}; --tint: {tint}; }}"
        for condition, (tone, tint) in (palette.DARK_TONES if is_dark else palette.TONES).items()
    )
    return "\n".join([f":root {{ {named} }}", *tones])


@cache
def stylesheet() -> str:
    """A chart names the colours of paper, as a PDF needs. On a dark screen each is swapped."""
    swaps = "\n".join(
        f'svg [{part}="{light}"] {{ {part}: var(--{name}); }}'
        for name, (light, _) in palette.SCHEMES.items()
        for part in ("fill", "stroke")
    )
    dark = f"@media screen and (prefers-color-scheme: dark) {{\n{_colours(True)}\n{swaps}\n}}"
    return "\n".join([_colours(False), dark, template_text("report.css")])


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
