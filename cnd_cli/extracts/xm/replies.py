"""The JSON replies of Sinergox and SIMEM, flattened to the rows that pydataxm would save."""

from typing import Any, NamedTuple

from cnd_cli.translation.messages import tr

Row = dict[str, Any]
HOURS = tuple(f"Values_Hour{hour:02}" for hour in range(1, 25))


class ReplyError(ValueError):
    """The JSON is not a reply with data. Its text completes "the reply ..."."""


class Flat(NamedTuple):
    # The MetricId, or SIMEM's dataset id.
    name: str
    rows: list[Row]


def sinergox_rows(payload: Any) -> Flat:
    """One row per entity and date. Hours and list attributes become `Values_*` columns."""
    if not isinstance(payload, dict) or not isinstance(payload.get("Items"), list):
        raise ReplyError(tr("is not Sinergox data"))
    metric = payload.get("Metric")
    rows = [
        _entity_row(entity, item.get("Date"))
        for item in _objects(payload["Items"])
        for entity in _entities(item)
    ]
    return Flat(str(metric.get("Id") or "") if isinstance(metric, dict) else "", rows)


def _entities(item: Row) -> list[Row]:
    arrays = [value for key, value in item.items() if key.endswith("Entities")]
    if not arrays:
        raise ReplyError(tr("has an item with no entities"))
    return [entity for array in arrays for entity in _objects(array or [])]


def _entity_row(entity: Row, day: Any) -> Row:
    row = {key: value for key, value in entity.items() if key != "Values"}
    for values in _objects([entity.get("Values") or {}]):
        row.update({f"Values_{key}": value for key, value in values.items()})
    row["Date"] = day
    return row


def simem_rows(payload: Any) -> Flat:
    """The records of an envelope, of a list of envelopes, or of a bare array."""
    items = _objects(payload if isinstance(payload, list) else [payload])
    if isinstance(payload, list) and not any("success" in item for item in items):
        return Flat("", items)
    name, rows = "", []
    for envelope in items:
        if envelope.get("success") is False:
            raise ReplyError(tr("reports a failure"))
        result = envelope.get("result")
        if not isinstance(result, dict) or "records" not in result:
            raise ReplyError(tr("is not SIMEM data"))
        name = str(result.get("idDataset") or name)
        rows += _objects(result["records"] or [])
    return Flat(name, rows)


def _objects(array: Any) -> list[Row]:
    """A null is read as an empty object, so that the rows after it keep their numbers."""
    if not isinstance(array, list) or not all(isinstance(item, dict | None) for item in array):
        raise ReplyError(tr("has something else where a list of objects belongs"))
    return [item or {} for item in array]
