"""A value that is possible but unlikely, and what a result says of such values."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from cnd_cli.core.schema import Source
from cnd_cli.core.titles import table_name
from cnd_cli.translation.messages import formula, joined, tr
from cnd_cli.translation.text import Text, unique


@dataclass(frozen=True)
class Doubt:
    """`series`, `day` and `value` identify it, and are what a dato_confirmado repeats."""

    series: str
    # None for a plant or a file, which have no day.
    day: date | None
    # In `unit`, which is that of the table as users write it. Text for a name or a file.
    value: Decimal | str
    expected: Decimal | str | None
    source: Source
    why: Text
    unit: str = ""
    # None where no result is in question.
    decisive: bool | None = None
    # Of a decisive doubt: the result as it stands, and with the likely value.
    outcomes: Text | None = None
    # The dato_confirmado that settled it.
    confirmed_by: Source | None = None

    @property
    def key(self) -> tuple[str, date | None, Decimal | str]:
        return self.series, self.day, self.value

    @property
    def text(self) -> Text:
        """The doubt in full, for a terminal or a report."""
        if self.confirmed_by:
            return tr(
                "The operator has checked and confirmed a doubted value of {series}[[ "
                "(dato_confirmado)]]: {why}",
                series=table_name(self.series),
                why=self.why,
            )
        if self.outcomes:
            return tr(
                "Decisive doubt[[: {source}| about {series}]]: {why} {outcomes}",
                series=table_name(self.series),
                source=self.source,
                why=self.why,
                outcomes=self.outcomes,
            )
        return tr(
            "Doubtful[[: {source}| value in {series}]]: {why}",
            series=table_name(self.series),
            source=self.source,
            why=self.why,
        )

    def confirmation(self, dated: date) -> list[str]:
        """The entry of decisiones.yaml that says that this value is true."""
        value = self.value
        valor = (
            f"{value:f}" if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
        )
        return [
            f"- fecha: {dated}",
            "  tipo: dato_confirmado",
            f"  serie: {self.series}",
            f"  dia: {self.day or dated}",
            f"  valor: {valor}",
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "series": self.series,
            "date": self.day,
            "value": self.value,
            "expected": self.expected,
            "unit": self.unit,
            "source": str(self.source),
            "why": self.why.en,
            "decisive": self.decisive,
            "outcomes": self.outcomes.en if self.outcomes else None,
        }


@dataclass(frozen=True)
class Screened:
    """The doubts about the inputs of one result, the decisive ones first."""

    doubts: tuple[Doubt, ...] = ()
    # Doubted, and then checked by the operator. They hold nothing, and the report mentions them.
    confirmed: tuple[Doubt, ...] = ()

    @classmethod
    def of(cls, doubts: Iterable[Doubt]) -> "Screened":
        """Each doubt once. It is decisive if any of its repeats is."""
        once: dict[object, Doubt] = {}
        for doubt in sorted(doubts, key=lambda d: (not d.decisive, d.day or date.min, d.source)):
            once.setdefault(doubt.key, doubt)
        return cls(
            tuple(doubt for doubt in once.values() if not doubt.confirmed_by),
            tuple(doubt for doubt in once.values() if doubt.confirmed_by),
        )

    def __or__(self, other: "Screened") -> "Screened":
        return Screened.of((*self.doubts, *self.confirmed, *other.doubts, *other.confirmed))

    @property
    def decisive(self) -> tuple[Doubt, ...]:
        return tuple(doubt for doubt in self.doubts if doubt.decisive)

    @property
    def notes(self) -> tuple[Text, ...]:
        """What a report says: each doubt, and each confirmation."""
        return unique(doubt.text for doubt in (*self.doubts, *self.confirmed))

    def hold(self, dated: date, indent: int = 2) -> Text | None:
        """Why the result cannot be published, and how to release it. None if it can be."""
        if not self.decisive:
            return None
        told: list[Text] = []
        for outcomes in dict.fromkeys(doubt.outcomes for doubt in self.decisive):
            told += [
                formula("{source}: {why}", source=d.source, why=d.why)
                for d in self.decisive
                if d.outcomes == outcomes
            ]
            told += [outcomes] if outcomes else []
        entries = [" " * indent + line for d in self.decisive for line in d.confirmation(dated)]
        release = tr(
            "[[If it is wrong, correct the file. If it is true, add this to decisiones.yaml. "
            "Either releases it at the next run.]]"
        )
        return joined([*told, release, *entries], "\n")

    def as_json(self) -> list[dict[str, Any]]:
        """The `doubts` list of a JSON object."""
        return [doubt.as_json() for doubt in self.doubts]
