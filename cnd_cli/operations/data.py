"""`check`: what each file was read as, with the errors and screening's doubts."""

from dataclasses import replace
from datetime import date

from cnd_cli.core.calendar import today
from cnd_cli.core.catalogue.weekly import SENDA, VOLUME_GWH
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.errors import InputError
from cnd_cli.core.rules import Rules
from cnd_cli.extracts.folder import Folder
from cnd_cli.extracts.survey import Survey, survey
from cnd_cli.screening import screener
from cnd_cli.senda import senda_expiry_warning


def check(data: Dataset, rules: Rules, day: date | None = None) -> Survey:
    """Reads everything. A bad file does not raise: it is among the result's errors."""
    folder = data.provider
    assert isinstance(folder, Folder)
    if not folder.files:
        raise InputError(
            "{folder} holds no files. `cnd init {folder}` writes templates.",
            folder=folder.path or "DATA",
        )
    found = replace(survey(folder), screened=screener.survey(data, rules))
    if found.errors or not data.last_day(SENDA):
        return found
    day = day or max(today(), data.last_day(VOLUME_GWH) or date.min)
    expiry = senda_expiry_warning(data, rules, day)
    return replace(found, warnings=(*found.warnings, expiry)) if expiry else found
