"""Which forced outages leave the IHF (CREG 101 083/2025 art. 3)."""

from dataclasses import dataclass

from cnd_cli.core.catalogue.measures.gas import OutageEvent
from cnd_cli.core.serialise import english, message_of
from cnd_cli.core.trace import Step
from cnd_cli.measures.gas.version import Version
from cnd_cli.measures.results import hour_step
from cnd_cli.translation.messages import tr


@dataclass(frozen=True)
class IhfEvent:
    resource: str
    period: int
    excluded: bool
    failed: tuple[str, ...]
    step: Step


def failed_conditions(event: OutageEvent) -> tuple[str, ...]:
    conditions = {
        tr("natural gas is not its main fuel"): event.gas_is_main_fuel,
        tr("the rationing did not cause it"): event.caused_by_rationing,
        tr("its gas did not go to Caribe 2"): event.gas_went_to_caribe2,
        tr("a) no firm supply contract"): event.firm_supply,
        tr("a) no firm transport contract"): event.firm_transport,
        tr("b) maintenance was already scheduled"): not event.maintenance_scheduled,
        tr("c) its gas did not go where the ministry ordered"): event.gas_sent_as_ordered,
        tr("d) the nomination was not reported"): event.nomination_reported,
    }
    return tuple(english(failure for failure, met in conditions.items() if not met))


def ihf_event(event: OutageEvent, version: Version) -> IhfEvent:
    if version.has("excludes_ihf_events"):
        failed = failed_conditions(event)
    else:
        failed = tuple(english([tr("this version excludes no events")]))
    says = tr("stays in the IHF") if failed else tr("leaves the IHF")
    reasons = (Step(message_of(failure)) for failure in failed)
    step = hour_step(event.resource, event.period, says, event.source, *reasons)
    return IhfEvent(event.resource, event.period, not failed, failed, step)
