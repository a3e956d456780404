"""The `cnd` program: its list of commands, and errors turned into exit codes."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from cnd_cli import __version__
from cnd_cli.cli import data, demo, fetch, market, measures, outlook, publish, statute, thermal
from cnd_cli.cli.call import tell
from cnd_cli.cli.language import speaking
from cnd_cli.core.errors import CndError, ServiceError
from cnd_cli.core.messages import tr

app = typer.Typer(
    name="cnd",
    no_args_is_help=True,
    # Plain help starts in half the time, and shows brackets as typed.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for module in (demo, data, fetch, statute, outlook, thermal, market, publish, measures):
    for entry in module.app.registered_commands:
        # Left to itself, the list of commands cuts each summary short instead of wrapping it.
        entry.short_help = (entry.callback.__doc__ or "").partition("\n")[0]
    app.add_typer(module.app)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"cnd {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """The weekly work of Colombia's dispatch centre under CREG 209/2020.

    Start with `cnd demo`. It exits with 0 on success, 2 for wrong usage, 3 when data is bad or
    absent, 4 when XM, the disk or a lock lets it down, and 10 when --fail-on matches.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program. It always ends in SystemExit."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console that is not UTF-8 must not stop a result.
            stream.reconfigure(errors="backslashreplace")
    # The matrices here are tiny, and starting a pool of threads costs more than they do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run is short and its rows hold no cycles, so looking for some so often is wasted.
    gc.set_threshold(200_000, 50, 100)
    # Nor is it worth freeing them one by one as the process ends.
    atexit.register(gc.freeze)
    with speaking("es" if os.environ.get("CND_LANG") == "es" else "en"):
        try:
            app(args=arguments, prog_name="cnd")
        except CndError as error:
            tell(tr("error: {message}", message=error))
            sys.exit(error.exit_code)
        except OSError as error:
            tell(tr("error: {cause}. Check the disk and permissions.", cause=error))
            sys.exit(ServiceError.exit_code)
