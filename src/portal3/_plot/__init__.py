"""Pictures. This needs matplotlib, and is imported only for `--plot`."""
