"""Says what data is missing, in words that tell the operator what to supply."""

from collections.abc import Collection
from datetime import date

from cnd_cli.core.text import Text, days_text


def gap(series: str, days: Collection[date]) -> tuple[Text, ...]:
    """Nothing, where no day is missing."""
    if not days:
        return ()
    listed = days_text(days)
    return (Text(f"{series} for {listed.en}", f"{series} de {listed.es}"),)


def listed(gaps: Collection[Text]) -> Text:
    return Text("; ".join(gap.en for gap in gaps), "; ".join(gap.es for gap in gaps))


def lacks(index: Text, gaps: Collection[Text]) -> tuple[Text, ...]:
    """The warning of an index that lacks data."""
    if not gaps:
        return ()
    what = listed(gaps)
    return (Text(f"{index.en} lacks {what.en}.", f"Faltan datos para {index.es}: {what.es}."),)
