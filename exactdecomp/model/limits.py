"""Firm limits, well above real use, so that no input can hang a grader. See docs/limits.md."""

MAX_FILE_BYTES = 256 * 2**20
# Tokens take far more memory than their text, so textbook notation has a limit of its own.
MAX_SYMBOLS = 2_000_000
MAX_NESTING = 100
MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
MAX_ENUMERATION = 100_000
# Branching on an unbounded integer variable may never end, so it gets a default node limit.
MAX_NODES_WHEN_UNBOUNDED = 10_000
