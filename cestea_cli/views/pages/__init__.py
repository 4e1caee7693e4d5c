"""What each command shows, in a module of its name."""
