"""`rules`: the values in force on a day."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from cnd_cli.core.errors import InputError, UsageError
from cnd_cli.core.rules import Parameter, Rules, value_text
from cnd_cli.settings.rule_sets import parameter_named


@dataclass(frozen=True)
class RulesInForce:
    rules: Rules
    day: date
    # One parameter, or a group such as "pbp". None is all of them.
    name: str | None = None

    def _chosen(self) -> list[Parameter]:
        known = self.rules.parameters
        if self.name is None:
            return list(known.values())
        group = [p for name, p in known.items() if name.startswith(f"{self.name.lower()}.")]
        try:
            return group or [parameter_named(known, self.name, "NAME")]
        except InputError as error:
            raise UsageError(error.text) from None

    def as_json(self) -> dict[str, Any]:
        return {"date": self.day, "rules": self.rules.name, "parameters": self.csv_rows()}

    def csv_rows(self) -> list[dict[str, str]]:
        return [
            {
                "name": parameter.name,
                "value": value_text(parameter.on(self.day)),
                "unit": parameter.unit,
                "switch": " | ".join(map(value_text, parameter.switch)),
                "reference": parameter.reference,
                "description": parameter.description,
            }
            for parameter in sorted(self._chosen(), key=lambda each: each.name)
        ]
