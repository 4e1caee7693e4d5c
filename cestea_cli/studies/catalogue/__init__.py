"""The library as a catalogue: everything in it, a search, and its costs side by side."""
