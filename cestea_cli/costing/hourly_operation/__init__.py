"""The `operation` block: its inputs go to the hourly dispatch, and the year's totals come back as lines."""
