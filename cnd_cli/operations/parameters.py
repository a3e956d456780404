"""`rules`: the values in force on a day."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.rules import Rules, value_text


@dataclass(frozen=True)
class RulesInForce:
    rules: Rules
    day: date

    def as_json(self) -> dict[str, Any]:
        return {"date": self.day, "rules": self.rules.name, "parameters": self.csv_rows()}

    def csv_rows(self) -> list[dict[str, str]]:
        return [
            {
                "name": name,
                "value": value_text(parameter.on(self.day)),
                "unit": parameter.unit,
                "switch": " | ".join(map(value_text, parameter.switch)),
                "reference": parameter.reference,
                "description": parameter.description,
            }
            for name, parameter in sorted(self.rules.parameters.items())
        ]
