"""Names of plants, rivers and columns, as they are compared."""

import unicodedata
from functools import lru_cache


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """A name as compared: without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def name_key(name: str) -> str:
    """What makes two rows the same plant. A name of signs alone would fold to nothing."""
    return fold(name) or name
