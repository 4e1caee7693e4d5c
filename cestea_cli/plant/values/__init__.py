"""From the text of a key to an input line, in the money of the basis."""
