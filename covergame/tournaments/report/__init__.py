"""What a tournament writes for people to read: rows, tables, figures and a web page."""
