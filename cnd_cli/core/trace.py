"""How a result arose: the tree that `--explain` prints."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cnd_cli.core.schema import Source


@dataclass(frozen=True)
class Step:
    """One figure, with its formula in numbers, and the steps or the file that it rests on."""

    label: str
    children: Sequence["Step"] = ()
    article: str | None = None
    source: Source | None = None

    def as_json(self) -> dict[str, Any]:
        return {
            "label": self.label,
            "article": self.article,
            "source": str(self.source) if self.source else None,
            "children": [child.as_json() for child in self.children],
        }
