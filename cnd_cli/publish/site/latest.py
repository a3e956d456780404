"""latest.json: the latest check, for programs. Later releases only add keys to a version."""

from typing import Any

from cnd_cli.core.serialise import json_text
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.publish.site.current import CurrentState
from cnd_cli.publish.site.view import GENERATOR, View, last_check

LATEST_FORMAT_VERSION = 1


def _report(view: View, publication: Publication) -> dict[str, Any] | None:
    manifest, result = view.manifest(publication), view.result(publication)
    if manifest is None or result is None:
        return None
    check = last_check(result)
    return {
        "kind": manifest.kind,
        "date": manifest.date,
        "published_on": view.published_on(publication),
        "revision": manifest.revision,
        "complete": not manifest.problems,
        "summary": view.say(manifest.summary.text),
        "files": view.files(publication),
        "check": {
            **{key: check[key] for key in ("date", "period_end", "condition", "risk_period")},
            "ne": {key: check["ne"][key] for key in ("level", "volume_pct", "path_pct", "x_pp")},
            "pbp": {"level": check["pbp"]["level"]},
            "hsin": {"pct": check["hsin"]["pct"]},
        },
    }


def latest_json(view: View) -> bytes:
    state = CurrentState.of(view)
    archived = state.check.archived if state else None
    check = archived.shown if archived else None
    reports = (_report(view, publication) for publication in view.sound_reports)
    latest = {
        "format_version": LATEST_FORMAT_VERSION,
        "generator": GENERATOR,
        "issuer": view.say(view.style.issuer) or None,
        "language": view.style.language,
        "status": archived.status if archived else "empty",
        "date": check and check.date,
        "condition": check and check.condition,
        "risk_period": check.risk_period if check and check.condition else None,
        "next_check": state and state.next_check,
        "renew_by": state and state.renew_by,
        "suspended": check and view.rules.flag("statute.suspended", check.date),
        "last_report": next(filter(None, reports), None),
    }
    return json_text(latest).encode()
