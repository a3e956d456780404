"""What a program can rely on, described alike for any release."""

import inspect
import json
import pkgutil
import re

from typer.main import get_command

from cnd_cli import api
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


def arguments(thing):
    """Each argument of a function or class: its name, kind, and whether it is needed."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []
    return [
        [p.name, p.kind.name, p.default is p.empty and not p.kind.name.startswith("VAR")]
        for p in inspect.signature(thing).parameters.values()
    ]


def defaults(function):
    """Those that JSON can hold."""
    given = {p.name: p.default for p in inspect.signature(function).parameters.values()}
    return {name: v for name, v in given.items() if isinstance(v, str | int | float | None)}


def objects(names, season):
    """The documented classes, and what the API gives that is not plain JSON, by name."""
    classes = {name: pkgutil.resolve_name(name) for name in names}
    error = api.MissingDataError("A message.")
    return {name: found for name, found in classes.items() if inspect.isclass(found)} | {
        "load()": api.load(season),
        "error": error,
        "error.text": error.text,
    }


def attributes(thing):
    """The public ones that cnd itself gives it, each with its arguments if it is a method."""
    kind = thing if inspect.isclass(thing) else type(thing)
    own = [base for base in kind.__mro__ if base.__module__.startswith("cnd_cli")]
    names = {*getattr(thing, "__dict__", ())}
    for base in own:
        names |= {*vars(base), *inspect.get_annotations(base)}
    found = {name: getattr(thing, name, None) for name in sorted(names) if name[0] != "_"}
    return {
        name: arguments(value) if inspect.isfunction(value) or inspect.ismethod(value) else []
        for name, value in found.items()
    }


def errors():
    """Each one's exit code, and the exported errors that catch it."""
    exported = {name: getattr(api, name) for name in api.__all__ if name.endswith("Error")}
    return {
        name: [error.exit_code, [other for other in exported if issubclass(error, exported[other])]]
        for name, error in exported.items()
    }


def replayed(season):
    frame = api.replay(season, "2026-02-03", "2026-02-10")
    return {"columns": list(frame), "attrs": list(frame.attrs)}


def published(out):
    """The keys or columns of each file of an archive that is meant for programs."""

    def describe(path):
        text = path.read_text(encoding="utf-8")
        if path.name == "manifest.json":
            # Its inner keys are the tables and libraries that were used.
            return list(json.loads(text))
        return csv_columns(text) if path.suffix == ".csv" else json_keys(text)

    files = [out / "latest.json", *out.glob("publications/*/*/*")]
    return {
        path.relative_to(out).as_posix(): describe(path)
        for path in sorted(files)
        if not path.name.startswith("kept-")
    }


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

    return sorted(set(walk(json.loads(text or "{}"), "")))


def csv_columns(text):
    return text.partition("\n")[0].split(",") if text else []
