"""Proposing the fix for a radio conflict: a detour, or other tower heights."""
