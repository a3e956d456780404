"""`cnd dispatch`, `cnd storage` and `cnd eve`."""

from datetime import date
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from cnd_cli.cli.call import (
    Call,
    DataArgument,
    DateOption,
    ExplainOption,
    amount_option,
    command,
    date_option,
)
from cnd_cli.cli.thermal_basis import ArchiveOption, bound_by, emit
from cnd_cli.core.calendar import today
from cnd_cli.core.errors import UsageError
from cnd_cli.core.text import quoted

if TYPE_CHECKING:
    from cnd_cli.dispatch.offers import LoadDay

app = typer.Typer()

WhatIfOption = Annotated[
    list[str] | None,
    typer.Option(
        "--what-if",
        metavar="NAME",
        help="Apply a measure outside its dates, and compare: spot-cap (a draft), gas-rationing, "
        "gas-rationing-2024 or gas-rationing-2025. May be repeated.",
    ),
]
SeedOption = Annotated[
    int, typer.Option("--seed", min=0, help="The seed of a measure's random tie-break.")
]


def _loader(call: Call, what_if: list[str] | None, seed: int) -> "LoadDay":
    """Offers under the adopted measures on their dates, and under those that are asked for."""
    from cnd_cli.measures.offer_steps import adjusted_market_day, what_if_names

    # Checked here, since a recorded ledger or a day of rationing never loads an offer.
    names = what_if_names(call.rules)
    if unknown := [name for name in what_if or () if name not in names]:
        raise UsageError(
            f"--what-if is {quoted(unknown[0])}, and must be one of {', '.join(names)}."
        )
    return partial(adjusted_market_day, what_if=tuple(what_if or ()), seed=seed)


@app.command()
@command()
def dispatch(
    call: Call,
    folder: DataArgument,
    day: DateOption = None,
    what_if: WhatIfOption = None,
    seed: SeedOption = 0,
) -> None:
    """The ideal pre-dispatch of a day, beside XM's prices where there is an iMAR."""
    from cnd_cli.cli.views.dispatch import DispatchView
    from cnd_cli.dispatch.comparison import compare_with_xm
    from cnd_cli.dispatch.predispatch import predispatch
    from cnd_cli.dispatch.published import xm_thermal

    rules, data, day = call.rules, call.open(folder), day or today()
    result = predispatch(_loader(call, what_if, seed)(data, rules, day))
    without = predispatch(_loader(call, None, seed)(data, rules, day)) if what_if else None
    compared = compare_with_xm(data, rules, without or result)
    view = DispatchView(result, without, compared, xm_thermal(data, day))
    call.emit(view.as_json(), view.rows(), view.draw)


@app.command()
@command()
def storage(
    call: Call,
    folder: DataArgument,
    day: DateOption = None,
    thermal_gwh: Annotated[
        Decimal | None,
        amount_option("--thermal-gwh", "The day's thermal total, in place of the table's."),
    ] = None,
    explain: ExplainOption = False,
    what_if: WhatIfOption = None,
    seed: SeedOption = 0,
    archive: ArchiveOption = None,
) -> None:
    """The Cantidad Máxima a Embalsar for a day, and each resource's share."""
    from cnd_cli.cli.views.storage import StorageView
    from cnd_cli.storage.answers import storage_answer

    rules, data, day = call.rules, call.open(folder), day or today()
    load_day, adopted = _loader(call, what_if, seed), _loader(call, None, seed) if what_if else None
    bound = bound_by(data, archive, day)
    answer = storage_answer(data, rules, day, load_day, thermal_gwh, bound, explain, adopted)
    without = answer.without.storage if answer.without else None
    emit(call, answer, StorageView(answer.result, without).draw)


@app.command()
@command()
def eve(
    call: Call,
    folder: DataArgument,
    day: Annotated[
        date | None,
        date_option("--date", "Only the days before this one. By default, all that DATA covers."),
    ] = None,
    entries: Annotated[
        bool, typer.Option("--entries", help="List each commitment and delivery in the table.")
    ] = False,
    what_if: WhatIfOption = None,
    seed: SeedOption = 0,
    explain: ExplainOption = False,
    archive: ArchiveOption = None,
) -> None:
    """The ledger of energy sold and stored, ΔPEVE and its monthly allocation."""
    from cnd_cli.cli.views.eve import EveView
    from cnd_cli.storage.answers import eve_answer

    rules, data = call.rules, call.open(folder)
    load_day, adopted = _loader(call, what_if, seed), _loader(call, None, seed) if what_if else None
    answer = eve_answer(data, rules, day, load_day, bound_by(data, archive, day), explain, adopted)
    emit(call, answer, EveView(answer.result, answer.without, entries).draw)
