"""The weekly work of Colombia's dispatch centre under CREG 209/2020. See `cnd_cli.api`."""

from cnd_cli import moved

__version__ = "0.3.0"

moved.install()
