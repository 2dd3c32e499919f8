"""Users' tables: files, then layout, then cells, then positions, with an account of what was left out."""
