"""Equipment and streams from CSV files and workbooks."""
