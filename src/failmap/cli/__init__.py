"""The command line: its options, the standard streams and exit statuses."""

from failmap.cli.commands import cli as cli
