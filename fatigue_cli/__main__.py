"""`python -m fatigue_cli` is the `fatigue` command."""

from fatigue_cli.cli.main import main

main()
