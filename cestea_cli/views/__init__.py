"""Showing results: in the terminal, as Markdown, JSON or CSV, as a page, a workbook or a chart."""
