"""One file a subcommand: options in, one analysis call, output out."""
