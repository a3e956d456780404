"""Checks a Python caller's arguments, and turns them into what the operations take."""

import inspect
import json
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import wraps
from numbers import Integral
from os import PathLike, fsdecode
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, Protocol, TypeVar

from cnd_cli.core.calendar import today
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError, ServiceError, UsageError
from cnd_cli.core.old_releases import ignored_switch
from cnd_cli.core.os_errors import cause_and_file
from cnd_cli.core.read_options import DateOrder, DecimalMark, ReadOptions
from cnd_cli.core.rules import Rules, value_text
from cnd_cli.core.serialise import english, json_text
from cnd_cli.extracts.folder import Folder, open_folder
from cnd_cli.operations.values import amount_of, day_of
from cnd_cli.settings.cnd_yaml import Settings, load_settings
from cnd_cli.settings.rule_sets import DEFAULT_RULES, load_rules
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text, quoted

if TYPE_CHECKING:
    from cnd_cli.cases.changes import PlanningCase
    from cnd_cli.cases.report import CaseReport

P = ParamSpec("P")
T = TypeVar("T")

AnyPath = str | PathLike[str]
# A bundled set's name, a file, or values by parameter. Those may name either as "extends".
RuleSet = AnyPath | Mapping[str, Any]
# By table name, a pandas DataFrame or Series.
Frames = Mapping[str, Any]
Data = Dataset | AnyPath | Frames
# A case's file, or a dict with its keys.
AnyCase = AnyPath | Mapping[str, Any]
Day = date | str | None
Amount = Decimal | float | str
Names = Iterable[str] | None
Json = dict[str, Any]


def refused(name: str, value: object, expected: Text) -> UsageError:
    return UsageError(
        "{name} is {value}, and must be {expected}.",
        name=name,
        value=quoted(value),
        expected=expected,
    )


def _flag(name: str, value: Any) -> bool:
    """Other text is refused, since "no" would count as true."""
    false = ("",) if isinstance(value, str) else ("false", "0", "none")
    if str(value).lower() in ("true", "1", "yes", *false):
        return bool(value)
    raise refused(name, value, tr("True or False"))


def _whole(name: str, value: object) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, str) and value.isdecimal():
        return int(value)
    raise refused(name, value, tr("a whole number"))


def _text(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    raise refused(name, value, tr("text"))


_BY_ANNOTATION: dict[object, Callable[[str, Any], object]] = {
    **dict.fromkeys((int, int | None), _whole),
    **dict.fromkeys((str, str | None), _text),
    bool: _flag,
}


def public(function: Callable[P, T]) -> Callable[P, T]:
    """Check flags, whole numbers and text by their annotations, and let no OSError out."""
    signature = inspect.signature(function)

    @wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> T:
        call = signature.bind(*args, **kwargs)
        for name, value in call.arguments.items():
            parameter = signature.parameters[name]
            check = _BY_ANNOTATION.get(parameter.annotation)
            if check and value is not parameter.default:
                call.arguments[name] = check(name, value)
        try:
            result = function(*call.args, **call.kwargs)
        except InputError as error:
            # An unrecognised file is often the cause of an error about missing data.
            if isinstance(extracts := call.arguments.get("data"), Dataset):
                for warning in extracts.warnings:
                    error.add_note(warning.en)
            raise
        except OSError as error:
            raise ServiceError(
                "{cause}. Check the disk and permissions.", cause=cause_and_file(error)
            ) from error
        if "rules" in call.arguments and isinstance(result, dict) and "warnings" in result:
            result["warnings"][:0] = english(ignored_switch(rules(call.arguments["rules"])))
        return result

    return checked


def required_day(value: Day) -> date:
    # A datetime, pandas' and numpy's too, prints its time after its day.
    return day_of(value if isinstance(value, str) else re.sub(r"[ T]\d\d:.*", "", str(value)))


def optional_day(value: Day) -> date | None:
    return None if value is None or not str(value) else required_day(value)


def day(value: Day) -> date:
    return optional_day(value) or today()


def path(name: str, value: object) -> Path:
    text = fsdecode(value) if isinstance(value, str | PathLike) else ""
    if not text or "\0" in text:
        raise refused(name, value, tr("a path"))
    return Path(text)


def optional_path(name: str, value: AnyPath | None) -> Path | None:
    return None if value is None else path(name, value)


def amount(name: str, value: Amount | None) -> Decimal:
    try:
        return amount_of(value)
    except UsageError:
        raise refused(name, value, tr("a number of zero or more, such as 85.5")) from None


def optional_amount(name: str, value: Amount | None) -> Decimal | None:
    return None if value is None else amount(name, value)


def not_negative(name: str, value: int) -> int:
    if value < 0:
        raise refused(name, value, tr("at least {low}", low=0))
    return value


def choice(name: str, value: str, choices: Iterable[T]) -> T:
    by_name = {str(option): option for option in choices}
    if value not in by_name:
        raise refused(name, value, tr("one of {choices}", choices=", ".join(by_name)))
    return by_name[value]


def names(name: str, value: Names) -> tuple[str, ...]:
    """One name, or several."""
    if value is None:
        return ()
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return tuple(_text(name, item) for item in (value if several else [value]))


def rules(value: RuleSet) -> Rules:
    if isinstance(value, Mapping):
        return load_rules(*rule_options(value))
    return load_rules(value if isinstance(value, str) else path("rules", value))


def rule_options(value: RuleSet) -> tuple[str, tuple[str, ...]]:
    """What a command would be given: its --rules, and each --set."""
    if not isinstance(value, Mapping):
        return str(path("rules", value)), ()

    def typed(item: Any) -> str:
        if isinstance(item, list | tuple):
            return f"[{','.join(map(str, item))}]"
        return value_text(item)

    changes = (f"{name}={typed(item)}" for name, item in value.items() if name != "extends")
    return str(path("extends", value.get("extends", DEFAULT_RULES))), tuple(changes)


def case(value: AnyCase | None, name: str = "case") -> "PlanningCase | None":
    if value is None:
        return None
    from cnd_cli.cases.case_file import case_of, read_case

    return case_of(value, name) if isinstance(value, Mapping) else read_case(path(name, value))


def cases(value: AnyCase | Iterable[AnyCase]) -> "list[PlanningCase]":
    """One case, or several."""
    is_one = isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable)
    listed: Any = [value] if is_one else value
    found = (case("" if each is None else each, f"case {n}") for n, each in enumerate(listed, 1))
    return list(filter(None, found))


def settings(value: AnyPath | None) -> Settings:
    file = path("config", value)
    if not file.is_file():
        raise refused("config", value, tr("a cnd.yaml that exists"))
    return load_settings(file)


def read_options(decimal: str | None, date_order: str | None) -> ReadOptions:
    return ReadOptions(
        choice("decimal", decimal, DecimalMark) if decimal else None,
        choice("date_order", date_order, DateOrder) if date_order else None,
    )


@public
def load(
    folder: AnyPath | Frames | None = None,
    frames: Frames | None = None,
    *,
    decimal: str | None = None,
    date_order: str | None = None,
) -> Dataset:
    """A folder of extracts, DataFrames by table name, or both: a frame replaces its table's files.

    Each file is read once, when it is first needed.
    """
    options = read_options(decimal, date_order)
    if isinstance(folder, Mapping) and frames is None:
        folder, frames = None, folder
    if frames is None and isinstance(folder, str | PathLike):
        return open_folder(path("folder", folder or "."), options)
    if not isinstance(frames, Mapping):
        raise UsageError(
            "The extracts must be a folder, or a dict of DataFrames by table name, not {kind}.",
            kind=type(folder if frames is None else frames).__name__,
        )
    from cnd_cli.extracts.frames import open_frames

    return open_frames(frames, options, None if folder is None else path("folder", folder))


def data(value: Data) -> Dataset:
    if isinstance(value, Dataset) and value is not value.unchanged():
        raise UsageError("This data was changed by a case, and no result of it would say so.")
    return value if isinstance(value, Dataset) else load(value)


def origin(extracts: Dataset) -> tuple[Path | None, ReadOptions]:
    """The folder that was loaded, if any, and how it is read."""
    source = extracts.provider
    return (source.path, source.options) if isinstance(source, Folder) else (None, ReadOptions())


def folder(value: Data) -> tuple[Path, ReadOptions]:
    """For work that reads the files again, and so would pass over any DataFrame."""
    if isinstance(value, str | PathLike):
        return path("data", value), ReadOptions()
    source = data(value).provider
    if (
        isinstance(source, Folder)
        and source.path
        and all(found.file.kind != "frame" for found in source.files)
    ):
        return source.path, source.options
    raise UsageError("This works on a folder alone. Save the DataFrames in it, and load that.")


class HasJson(Protocol):
    def as_json(self) -> Json: ...


def plain(
    result: HasJson, extracts: Dataset | None = None, case: "CaseReport | None" = None
) -> Json:
    """The result as JSON would give it back, with the warnings about its files first."""
    payload = case.marked(result.as_json()) if case else result.as_json()
    warnings = [*english(extracts.warnings if extracts else ()), *payload.get("warnings", ())]
    found: Json = json.loads(json_text(payload | {"warnings": warnings}))
    return found
