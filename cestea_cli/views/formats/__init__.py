"""Writing what a page holds as text, Markdown, JSON, CSV or JUnit XML."""
