"""From files to one merged tree of text."""
