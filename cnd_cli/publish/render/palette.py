"""The colours of every format. None carries a meaning that words or shapes do not."""

from cnd_cli.statute.levels import Condition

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
