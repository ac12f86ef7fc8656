"""The planner's question: tables become a Network, and a Network becomes a Solution."""
