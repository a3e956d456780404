"""XM's text files of one day each. A file is parsed only when its day is asked for."""

from cnd_cli.extracts.daily_files import imar, ofei
from cnd_cli.extracts.layout import Layout

LAYOUTS: tuple[Layout, ...] = (imar.recognise, ofei.recognise)
