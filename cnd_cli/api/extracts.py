"""The commands that look after a folder of extracts."""

from dataclasses import replace
from typing import Any

from cnd_cli.api import arguments
from cnd_cli.api.arguments import Amount, Data, Day, Json, Names, RuleSet, plain, public
from cnd_cli.core.calendar import DAY, today
from cnd_cli.fetch.settings import FetchSettings
from cnd_cli.settings.rule_sets import DEFAULT_RULES


@public
def check(data: Data, day: Day = None, *, rules: RuleSet = DEFAULT_RULES) -> Json:
    """What each file was read as, with its dates, gaps, doubts and `errors`."""
    from cnd_cli.operations.data import check

    # The survey lists the files' warnings itself.
    return plain(check(arguments.data(data), arguments.rules(rules), arguments.optional_day(day)))


@public
def init_day(data: Data, day: Day = None) -> Json:
    """Write new files with the rows that `day`'s storage order lacks, to fill in.

    By default, tomorrow's. No file is changed. Load the folder again once they are filled in.
    """
    from cnd_cli.operations.day_inputs import write_day_inputs

    folder, reading = arguments.folder(data)
    return plain(write_day_inputs(folder, arguments.optional_day(day) or today() + DAY, reading))


@public
def fetch(
    data: Data,
    first: Day = None,
    last: Day = None,
    *,
    only: Names = None,
    skip: Names = None,
    dry_run: bool = False,
    refresh: bool = False,
    revise_days: int | None = None,
    timeout: Amount | None = None,
    retries: int | None = None,
    sinergox_url: str | None = None,
    simem_url: str | None = None,
    files_url: str | None = None,
) -> Json:
    """Download from XM what a folder lacks. Raises ServiceError if any series failed.

    What is not given comes from the CND_* variables. Load the folder again afterwards.
    """
    from cnd_cli.operations.fetch import fetch

    chosen: dict[str, Any] = {
        "only": ",".join(arguments.names("only", only)),
        "skip": None if skip is None else ",".join(arguments.names("skip", skip)),
        "refresh": refresh,
        "revise_days": revise_days,
        "timeout_s": None if timeout is None else float(arguments.amount("timeout", timeout)),
        "retries": retries,
        "sinergox_url": sinergox_url,
        "simem_url": simem_url,
        "files_url": files_url,
    }
    settings = replace(
        FetchSettings.from_environment(),
        **{name: value for name, value in chosen.items() if value is not None},
    )
    folder, reading = arguments.folder(data)
    start, end = arguments.optional_day(first), arguments.optional_day(last)
    report = fetch(folder, start, end, settings, reading, dry_run=dry_run)
    report.raise_failures()
    return plain(report)
