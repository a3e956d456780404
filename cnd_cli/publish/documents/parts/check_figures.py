"""A check's figures as a report shows them: exact, published, or a bound."""

from cnd_cli.publish.documents.figures import pct, places_to_tell_apart
from cnd_cli.statute.hydrology import Hydrology
from cnd_cli.statute.reservoir_index import RawLevel, ReservoirIndex
from cnd_cli.statute.threshold import Threshold, XSource
from cnd_cli.translation.messages import Figure, joined, tr
from cnd_cli.translation.text import Text


def level_places(raw: RawLevel) -> int:
    path_pct = raw.path_pct
    floors = [] if path_pct is None else [path_pct - bound for bound in raw.x.range_pp]
    return places_to_tell_apart(raw.volume_pct, path_pct, *floors, raw.always_superior_pct)


def alert_persisted(ne: ReservoirIndex) -> bool:
    """Whether the index is not the day's own level: an alerta that counts as inferior."""
    return ne.level is not None and ne.raw.level not in (None, ne.level)


def hsin_pct(hsin: Hydrology) -> Figure:
    return pct(hsin.pct, places_to_tell_apart(hsin.pct, hsin.threshold_pct))


def hsin_value(hsin: Hydrology) -> Figure | Text:
    """HSIN or, where days are missing, the bound that settles its side of the threshold."""
    if hsin.pct is not None or hsin.is_low is None:
        return hsin_pct(hsin)
    bound = hsin.range_pct[hsin.is_low]
    figure = pct(bound, places_to_tell_apart(bound, hsin.threshold_pct))
    return joined(["≤" if hsin.is_low else "≥", figure], "\u00a0")


def x_value(x: Threshold, places: int = 3) -> Figure | Text:
    """X or, where its terms are incomplete, the range that they leave."""
    if not x.is_narrowed:
        return Figure(x.x_pp, places)
    low, high = (Figure(bound, places) for bound in x.range_pp)
    return tr("{low} to {high}", low=low, high=high)


def x_phrase(x: Threshold, places: int) -> Text | None:
    if x.source is XSource.PUBLISHED:
        return tr("published X = {x} points", x=x_value(x, places))
    if x.is_narrowed:
        return tr("X from {x} points", x=x_value(x, places))
    return None if x.x_pp is None else tr("X = {x} points", x=x_value(x, places))
