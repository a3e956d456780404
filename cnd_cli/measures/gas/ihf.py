"""Which forced outages leave the IHF (CREG 101 083/2025 art. 3)."""

from dataclasses import dataclass

from cnd_cli.core.catalogue.measures.gas import OutageEvent
from cnd_cli.core.trace import Step
from cnd_cli.measures.gas.version import Version


@dataclass(frozen=True)
class IhfEvent:
    resource: str
    period: int
    excluded: bool
    failed: tuple[str, ...]
    step: Step


def failed_conditions(event: OutageEvent) -> tuple[str, ...]:
    conditions = {
        "natural gas is not its main fuel": event.gas_is_main_fuel,
        "the rationing did not cause it": event.caused_by_rationing,
        "its gas did not go to Caribe 2": event.gas_went_to_caribe2,
        "a) no firm supply contract": event.firm_supply,
        "a) no firm transport contract": event.firm_transport,
        "b) maintenance was already scheduled": not event.maintenance_scheduled,
        "c) its gas did not go where the ministry ordered": event.gas_sent_as_ordered,
        "d) the nomination was not reported": event.nomination_reported,
    }
    return tuple(failure for failure, met in conditions.items() if not met)


def ihf_event(event: OutageEvent, version: Version) -> IhfEvent:
    if version.has("excludes_ihf_events"):
        failed = failed_conditions(event)
    else:
        failed = ("this version excludes no events",)
    says = "stays in the IHF" if failed else "leaves the IHF"
    label = f"{event.resource}, period {event.period}: {says}"
    step = Step(label, [Step(failure) for failure in failed], source=event.source)
    return IhfEvent(event.resource, event.period, not failed, failed, step)
