"""Writing what a page holds as text, Markdown, LaTeX, JSON, CSV or JUnit XML."""
