"""Bytes and Python objects to a Table, or to Rooms. Nothing here knows what a column means."""
