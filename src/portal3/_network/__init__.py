"""The planner's question: a road network, a table of demand and one new link."""
