"""One file a subcommand. Each only declares its flags: its job validates them."""
