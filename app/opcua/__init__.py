"""The OPC UA server. `link`, `settings` and `options` do not import asyncua, which takes a second to load."""
