"""The contest problem: rooms, a list of visits and one free portal."""
