"""The readings that a document states, with the settings in force on its date."""

from datetime import date

from cnd_cli.core.rules import Rules
from cnd_cli.core.text import Text
from cnd_cli.publish.documents.parts.figures import say
from cnd_cli.statute.levels import Condition
from cnd_cli.statute.regime import ending_conditions

_ORDERS = {
    "cheapest_first": Text("cheapest offer first", "de la oferta más baja a la más alta"),
    "dearest_first": Text("dearest offer first", "de la oferta más alta a la más baja"),
    "largest_reserve_first": Text("largest reserve first", "de la mayor reserva a la menor"),
}


def _inferred(rules: Rules, day: date) -> list[Text]:
    """The switches that depart from the text, where they are on."""
    friday = Text(
        "A Tuesday of vigilancia brings a Friday check. The 2020 text has no such rule.",
        "Un martes de vigilancia da lugar a verificar el viernes. El texto de 2020 no lo prevé.",
    )
    ending = Text(
        "A check of vigilancia ends a risk period. The 2020 text has no such rule.",
        "Un resultado de vigilancia termina el período de riesgo. El texto de 2020 no lo prevé.",
    )
    return [
        *[friday] * rules.flag("check.friday_after_vigilancia", day),
        *[ending] * (Condition.VIGILANCIA in ending_conditions(rules, day)),
    ]


def statute_readings(rules: Rules, day: date) -> tuple[Text, ...]:
    counts = rules.flag("ne.inferior_counts_as_alert", day)
    return (
        Text(
            "Tuesday's check takes the reservoir of the Sunday before, and Friday's that of "
            "Thursday. No observation of the check's own date or later is used.",
            "La verificación del martes toma el embalse del domingo anterior, y la del viernes, el "
            "del jueves. No se usan observaciones de la fecha de la verificación ni posteriores.",
        ),
        say(
            "A day's PBP is the mean price of the ideal pre-dispatch in periods {periods}.",
            "El PBP de un día es el precio promedio del predespacho ideal en los períodos "
            "{periods}.",
            periods=", ".join(map(str, rules.integers("pbp.peak_periods", day))),
        ),
        say(
            "An alerta counts as inferior when the previous week's Tuesday was also {previous}. "
            "A level equal to the senda is alerta, even where X is zero.",
            "Una alerta cuenta como nivel inferior si el martes de la semana anterior también dio "
            "{previous}. Un nivel igual a la senda es de alerta, aunque X sea cero.",
            previous=Text("alerta or inferior", "alerta o inferior")
            if counts
            else Text("alerta, and not when it was inferior", "alerta, y no si dio inferior"),
        ),
        *_inferred(rules, day),
    )


THERMAL_READINGS = (
    Text(
        "The annex names no model. A daily balance of the aggregate reservoir is used: inflows "
        "less losses less hydro generation. It has no network, fuel or single-plant limits.",
        "El anexo no fija un modelo. Se usa un balance diario del embalse agregado: aportes menos "
        "pérdidas menos generación hidráulica, sin restricciones de red, de combustible ni por "
        "planta.",
    ),
    Text(
        "The table is the least thermal generation that takes Sunday's level to the senda, with "
        "every day using an equal part of its limit, rounded up.",
        "La tabla es la menor generación térmica que lleva el nivel del domingo a la senda, con "
        "cada día en igual proporción de lo que puede dar y redondeo hacia arriba.",
    ),
)


def storage_readings(rules: Rules, day: date) -> tuple[Text, ...]:
    return (
        Text(
            "The ideal pre-dispatch is modelled as one node and 24 periods, at the least cost of "
            "offers and start-stop prices. It is not the operator's own run.",
            "El predespacho ideal se modela con un nodo y 24 períodos, al mínimo costo de ofertas "
            "y precios de arranque-parada. No es la corrida oficial del operador.",
        ),
        say(
            "Hydro resources take the adjusted offer price one by one, {order}, until thermal "
            "generation reaches the day's total. The start-stop price is spread over {hours} h.",
            "Los recursos hidráulicos toman el precio de oferta ajustado uno a uno, {order}, hasta "
            "alcanzar la Generación Térmica Total. El precio de arranque-parada se variabiliza en "
            "{hours} h.",
            order=_ORDERS[rules.text("storage.selection_order", day)],
            hours=str(rules.integer("storage.start_stop_hours", day)),
        ),
        Text(
            "Only the selected resources sell EVE. A resource's deliveries settle its oldest "
            "commitment first.",
            "Solo los recursos seleccionados venden EVE. Las entregas de un recurso saldan primero "
            "su compromiso más antiguo.",
        ),
    )
