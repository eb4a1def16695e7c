"""The command: click, the standard streams and exit statuses."""

from failmap.cli.commands import cli as cli
