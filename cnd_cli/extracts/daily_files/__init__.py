"""XM's text files of a day or a week. A file is parsed only when its day is asked for."""

from cnd_cli.extracts.daily_files import imar, ofei, prid, pron_sin
from cnd_cli.extracts.layout import Layout

LAYOUTS: tuple[Layout, ...] = (imar.recognise, ofei.recognise, pron_sin.recognise, prid.recognise)
