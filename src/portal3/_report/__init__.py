"""Results as text and as JSON. Each report is a stream of strings."""
