"""The colours of every format. None carries a meaning that words or shapes do not."""

from cnd_cli.statute.levels import Condition

PAPER = "#ffffff"
INK = "#1b2430"
MUTED = "#55606e"
RULE = "#d3d9e0"
WASH = "#f1f4f7"
WINDOW = "#e6eaef"
BLUE = "#14487f"
LIGHT_BLUE = "#b9d0e8"
AMBER = "#c98a12"
LIGHT_AMBER = "#fbecc4"
RED = "#a82318"

# The colour of a condition's mark and headline, and the wash behind them.
TONES: dict[Condition | None, tuple[str, str]] = {
    Condition.NORMAL: ("#1c6b3c", "#ebf6ee"),
    Condition.VIGILANCIA: ("#855400", "#fdf5e0"),
    Condition.RIESGO: (RED, "#fcefed"),
    Condition.NO_APLICA: ("#4a4f8c", "#f0f1fa"),
    Condition.RACIONAMIENTO: ("#6b1a52", "#f9eef5"),
    None: (BLUE, WASH),
}

# A web page's colours by their names in its stylesheet: on paper, and on a dark screen.
SCHEMES = {
    "paper": (PAPER, "#14181e"),
    "ink": (INK, "#e8ecf1"),
    "muted": (MUTED, "#aab4c0"),
    "rule": (RULE, "#3b4450"),
    "wash": (WASH, "#1f2630"),
    "window": (WINDOW, "#272f3a"),
    "blue": (BLUE, "#8dc0f7"),
    "light-blue": (LIGHT_BLUE, "#2f4f73"),
    "amber": (AMBER, "#e0aa45"),
    "light-amber": (LIGHT_AMBER, "#4a3c17"),
    "red": (RED, "#ff9d92"),
}
DARK_TONES: dict[Condition | None, tuple[str, str]] = {
    Condition.NORMAL: ("#7fd8a0", "#16281d"),
    Condition.VIGILANCIA: ("#f2c464", "#2c2410"),
    Condition.RIESGO: ("#ff9d92", "#331a18"),
    Condition.NO_APLICA: ("#b4b9f5", "#1f2138"),
    Condition.RACIONAMIENTO: ("#f0a3d6", "#301829"),
    None: ("#8dc0f7", "#1f2630"),
}
