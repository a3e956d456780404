"""How a result arose: the tree that `--explain` prints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from cnd_cli.core.schema import Source
from cnd_cli.translation.text import Text


@dataclass(frozen=True)
class Step:
    """One figure, with its formula in numbers, and the steps or the file that it rests on."""

    label: Text | str
    children: Sequence["Step"] = ()
    article: Text | str | None = None
    source: Source | None = None

    def with_children(self, *more: "Step") -> "Step":
        return replace(self, children=(*self.children, *more))

    def as_json(self) -> dict[str, Any]:
        return {
            "label": str(self.label),
            "article": None if self.article is None else str(self.article),
            "source": str(self.source) if self.source else None,
            "children": [child.as_json() for child in self.children],
        }
