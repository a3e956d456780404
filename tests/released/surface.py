"""What a program can rely on, described alike for any release."""

import inspect
import json
import pkgutil
import re

from typer.main import get_command

from cnd_cli.cli.app import app


def parameters(command=None, name="cnd"):
    """By command, then by flag or position: whether it is needed, a switch, and its variable."""
    command = command or get_command(app)
    positional = [p for p in command.params if p.param_type_name == "argument"]
    found = {name: {}}
    for p in command.params:
        for key in [f"#{positional.index(p)}"] if p in positional else p.opts + p.secondary_opts:
            found[name][key] = {
                "required": p.required,
                "switch": getattr(p, "is_flag", False),
                "variable": p.envvar,
            }
    for word, inner in getattr(command, "commands", {}).items():
        found |= parameters(inner, f"{name} {word}")
    return found


def arguments(name):
    """Each argument of a function or class: its name, kind, and whether it is needed."""
    thing = pkgutil.resolve_name(name)
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []
    return [
        [p.name, p.kind.name, p.default is p.empty and not p.kind.name.startswith("VAR")]
        for p in inspect.signature(thing).parameters.values()
    ]


def json_keys(text):
    """Every key as a path. Keys that are data, such as days and plants, are left out."""

    def walk(value, path):
        if isinstance(value, list):
            for item in value:
                yield from walk(item, f"{path}[]")
        elif isinstance(value, dict):
            for key, inner in value.items():
                if re.fullmatch(r"[a-z]\w*", key):
                    yield f"{path}.{key}"
                    yield from walk(inner, f"{path}.{key}")

    return sorted(set(walk(json.loads(text), "")))


def csv_columns(text):
    return text.partition("\n")[0].split(",") if text else []
