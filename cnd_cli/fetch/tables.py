"""Asking Sinergox and SIMEM for a span of one series, and checking what comes back."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.names import fold
from cnd_cli.extracts.xm import replies
from cnd_cli.fetch.client import Client, HttpReply, UnreachableError
from cnd_cli.fetch.series import CONDITION, SYSTEM_SERIES, XmSeries
from cnd_cli.fetch.store import Row, row_key
from cnd_cli.translation.messages import joined, tr
from cnd_cli.translation.text import quoted

_SIMEM_NEWER_PATH = "/backend-files/api/datos-publicos"
# A day, perhaps with a time that has any number of decimals and a zone.
_STAMP = re.compile(r"(\d{4}-\d\d-\d\d)([T ]\d\d:\d\d(:\d\d([.,]\d+)?)?(Z|[+-]\d\d:?\d\d)?)?")
_NUMBER = re.compile(r"[+-]?(\d{1,20}\.?\d{0,30}|\.\d{1,30})([eE][+-]?\d{1,2})?")


class UnknownMetricError(ServiceError):
    """Sinergox does not know the metric, whichever month is asked for."""


class ServiceAnswer(NamedTuple):
    rows: list[Row]
    # Days whose value cannot be a whole day's, and so is not kept.
    implausible: dict[date, str]
    # What XM said beside the data, or in its place.
    message: str = ""


def download(client: Client, series: XmSeries, first: date, last: date) -> ServiceAnswer:
    """The rows of the days asked for: a reply may hold others, or leave some out."""
    if series is CONDITION:
        return _from_simem(client, series, first, last)
    return _answer(_ask_sinergox(client, series, first, last), series, first, last)


def _from_simem(client: Client, series: XmSeries, first: date, last: date) -> ServiceAnswer:
    """By the route that has been seen to answer; failing that, by the one XM's client now takes."""
    url = client.settings.simem_url
    try:
        query = {"startdate": str(first), "enddate": str(last), "datasetId": series.name}
        return _answer(client.get(url, series.path, query), series, first, last)
    except UnreachableError:
        raise
    except ServiceError as error:
        try:
            query = {"startDate": str(first), "endDate": str(last), "datasetId": series.name}
            return _answer(client.post_query(url, _SIMEM_NEWER_PATH, query), series, first, last)
        except ServiceError as second:
            raise type(second)(joined((error.text, second.text))) from second


def _answer(reply: HttpReply, series: XmSeries, first: date, last: date) -> ServiceAnswer:
    if reply.status != 200:
        raise reply.failure(tr("an error"))
    try:
        payload = reply.json()
    except ValueError:
        raise reply.failure(tr("but not with JSON")) from None
    try:
        flat = (replies.simem_rows if series is CONDITION else replies.sinergox_rows)(payload)
        if flat.name and fold(flat.name) != fold(series.metric):
            raise replies.ReplyError(tr("is for {name}", name=quoted(flat.name)))
        rows = _rows(series, flat.rows, first, last)
    except replies.ReplyError as error:
        raise reply.failure(tr("but the reply {error}", error=error)) from None
    if series.date is None and not rows:
        raise reply.failure(tr("but the list is empty"))
    implausible = {
        date.fromisoformat(row["Date"]): row["Value"] for row in rows if _implausible(series, row)
    }
    sound = [row for row in rows if not _implausible(series, row)]
    return ServiceAnswer(sound, implausible, reply.message())


def _ask_sinergox(client: Client, series: XmSeries, first: date, last: date) -> HttpReply:
    body: dict[str, object] = {"MetricId": series.metric, "Entity": series.entity}
    if series.date:
        body |= {"StartDate": str(first), "EndDate": str(last), "Filter": []}
    reply = client.post(client.settings.sinergox_url, series.path, body)
    # It comes as JSON or as bare text, in either encoding, and even with HTTP 200.
    if len(reply.body) < 2000 and b"no encontrada" in reply.body.lower():
        what = tr(
            "and does not know metric {name} for entity {entity} at {path} (XM may have moved it; "
            "this is not a lack of data)",
            name=series.metric,
            entity=series.entity,
            path=series.path,
        )
        raise UnknownMetricError(reply.failure(what).text)
    return reply


def _rows(series: XmSeries, given: list[replies.Row], first: date, last: date) -> list[Row]:
    rows: dict[tuple[str, ...], Row] = {}
    published: dict[tuple[str, ...], str] = {}
    for raw in given:
        row = _row(series, raw)
        if series.date and not str(first) <= row[series.date] <= str(last):
            continue
        if not any(row[column] for column in series.values):
            continue
        key = row_key(series, row)
        stamp = str(raw.get("FechaPublicacion") or "")
        if series.date and published.get(key) == stamp and rows[key] != row:
            raise replies.ReplyError(tr("has two values for {names}", names=" ".join(key)))
        if stamp >= published.get(key, ""):
            rows[key], published[key] = row, stamp
    return list(rows.values())


def _row(series: XmSeries, raw: replies.Row) -> Row:
    # XM writes `code` in some replies and `Code` in others.
    cells = {name.lower(): "" if cell is None else str(cell).strip() for name, cell in raw.items()}
    for column in (*series.key, series.values[0]):
        if column.lower() not in cells or (column in series.key and not cells[column.lower()]):
            raise replies.ReplyError(tr("has a row with no {column}", column=column))
    row = {column: cells.get(column.lower(), "") for column in series.columns}
    if series.date and fold(row.get("Id", "")) != fold(series.entity):
        raise replies.ReplyError(
            tr("is by {value}, not by {entity}", value=quoted(row["Id"]), entity=series.entity)
        )
    if series.date:
        row[series.date] = _day(row[series.date])
    for column in series.values if series.numeric else ():
        if row[column] and not _NUMBER.fullmatch(row[column]):
            raise replies.ReplyError(tr("has {value} for a number", value=quoted(row[column])))
    return row


def _day(stamp: str) -> str:
    found = _STAMP.fullmatch(stamp)
    try:
        return str(date.fromisoformat(found[1] if found else ""))
    except ValueError:
        raise replies.ReplyError(tr("has {value} for a date", value=quoted(stamp))) from None


def _implausible(series: XmSeries, row: Row) -> bool:
    """XM has served a stub for a day not yet metered. Stored, it would stop every command."""
    if series not in SYSTEM_SERIES:
        return False
    column, value = series.feeds.columns[1], Decimal(row["Value"])
    assert column.low is not None and column.high is not None
    return not (column.low <= value <= column.high or (column.zero_ok and not value))
