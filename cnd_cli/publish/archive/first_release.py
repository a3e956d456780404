"""The orders from before an archive of format 1 began. Its reports count them, and list none."""

from datetime import date

from cnd_cli.core.calendar import DAY
from cnd_cli.core.catalogue.sent import SentOrder
from cnd_cli.core.dataset import Dataset
from cnd_cli.core.old_releases import rules_of_release
from cnd_cli.core.schema import Source
from cnd_cli.core.sent import sent_order
from cnd_cli.measures.offer_steps import adjusted_market_day
from cnd_cli.publish.archive import input_snapshot, layout
from cnd_cli.publish.archive.contents import Publication
from cnd_cli.storage.eve.history import History


def opening_orders(first_daily: Publication) -> dict[date, SentOrder]:
    """As that report computed them, from what it kept, so that an upgrade moves no water."""
    name = first_daily.name
    data = Dataset.of(input_snapshot.read_inputs(first_daily.read(layout.KEPT_INPUTS)))
    rules = rules_of_release(input_snapshot.read_rules(first_daily.read(layout.KEPT_RULES)))
    source = Source(str(name.folder), rank=name.revision)
    history = History(data, rules, adjusted_market_day, name.day + DAY)
    return {s.day: sent_order(s.as_json(), name.day, source) for s in history.computed}
