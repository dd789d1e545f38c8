"""The command line."""

import codecs
import io
import sys
import warnings
from typing import Annotated, Any

import typer

from .. import __version__
from .._notes.spelling import spelt_out
from .._process import leave_quickly
from ..errors import SismofemError, SismofemWarning
from .console import show_warning
from .records import dampers, spectra
from .run import run
from .starter import new

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (run, new, spectra, dampers):
    app.command()(command)


def _version(asked: bool) -> None:
    if asked:
        print(f"sismofem {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Earthquake analysis of buildings. Units are kN, m, t and s. Start with: sismofem run example-a --out out"""


def _spell_out(error: Any) -> tuple[str, int]:
    """For whatever a stream's code page lacks, such as a symbol that the user's script prints."""
    return spelt_out(error.object[error.start : error.end], "ascii"), error.end


def main(arguments: list[str] | None = None) -> None:
    leave_quickly()
    codecs.register_error("sismofem", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sismofem")  # These streams are the command's own.
    with warnings.catch_warnings():
        warnings.simplefilter("default", SismofemWarning)
        warnings.showwarning = show_warning
        try:
            app(arguments, prog_name="sismofem")
        except SismofemError as error:
            sys.exit(f"Error: {error}")
        except OSError as error:
            if error.filename is None:
                raise
            sys.exit(f"Error: Cannot use {error.filename}: {error.strerror}. Choose another path.")
