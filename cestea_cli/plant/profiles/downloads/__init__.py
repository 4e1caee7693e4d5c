"""Reading a year of hourly numbers from a file as a portal, a simulator or a person wrote it."""
