"""One module per command, with `configure(parser)` and `run(args)`, which gives the exit status."""
