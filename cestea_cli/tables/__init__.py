"""Reading tables from CSV files and workbooks. This package knows nothing about plants."""
