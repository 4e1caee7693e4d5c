"""The library as a catalogue: an index of all entries, a search, and comparisons of costs."""
