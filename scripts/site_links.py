"""A MkDocs hook: a link to a file outside docs/ leads to a copy of that file in the site.

The pages keep plain relative links, which work in a checkout, and the site needs no other host.
"""

import os
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files, InclusionLevel

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
_LINK = re.compile(r"(?<=\]\()(?!\w+:)[^)#\s]+")


def _address(path: Path) -> str:
    """Where a file or folder of the repository is in the site's sources."""
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    # With no leading dots, since MkDocs and web servers hide such names.
    name = "/".join(part.lstrip(".") for part in path.relative_to(ROOT).parts)
    return f"repository/{name.removesuffix('.md')}.md"


def _as_markdown(path: Path) -> str:
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    head = f"---\nsearch:\n  exclude: true\n---\n# `{path.relative_to(ROOT).as_posix()}`\n\n"
    if path.is_dir():
        names = sorted(inner.name for inner in path.iterdir() if inner.name[0] not in "._")
        # Users read the rules and the examples. To link the rest would copy the whole program.
        return head + "".join(
            f"- [`{name}`]({path.name}/{name})\n" if name.endswith(".yaml") else f"- `{name}`\n"
            for name in names
        )
    return f"{head}``````{path.suffix[1:]}\n{path.read_text(encoding='utf-8')}\n``````\n"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    def relinked(path: Path) -> str:
        def address(link: re.Match[str]) -> str:
            target = (path.parent / link[0]).resolve()
            if not (target.exists() and target.is_relative_to(ROOT)):
                raise PluginError(f"{path.relative_to(ROOT)} links to {link[0]}, which is absent.")
            if not target.is_relative_to(DOCS) and _address(target) not in files.src_uris:
                copy = File.generated(
                    config, _address(target), content="", inclusion=InclusionLevel.NOT_IN_NAV
                )
                files.append(copy)
                copy.content_string = relinked(target)
            return Path(os.path.relpath(_address(target), Path(_address(path)).parent)).as_posix()

        text = _as_markdown(path)
        return _LINK.sub(address, text) if path.is_dir() or path.suffix == ".md" else text

    for page in list(files.documentation_pages()):
        page.content_string = relinked(DOCS / page.src_uri)
    return files
