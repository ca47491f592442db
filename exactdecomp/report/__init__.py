"""Steps and verdicts as text, Markdown, LaTeX, HTML, CSV, JSON and plots."""
