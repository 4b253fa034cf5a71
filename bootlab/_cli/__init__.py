"""The command line, and the step from a file to a result that it shares with the form."""

from bootlab._cli.command import main

__all__ = ["main"]
