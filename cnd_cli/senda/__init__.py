"""The senda de referencia: article 5. Importing this loads no solver."""

from cnd_cli.senda.seasons import (
    Season,
    SendaCalendar,
    season_of,
    senda_calendar,
    senda_expiry_warning,
)

__all__ = ["Season", "SendaCalendar", "season_of", "senda_calendar", "senda_expiry_warning"]
