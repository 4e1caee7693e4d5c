"""One thin module per command: arguments in, a view out. Heavy imports wait until a command runs."""
