"""Reads and writes users' files. `text` and `numbers` hold the rules that all readers share."""
