"""Users' tables: files, headers, units and coordinates."""
