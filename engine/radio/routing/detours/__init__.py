"""Mending a route: its conflicts, the detours that cure them, and the tables that explain those."""
