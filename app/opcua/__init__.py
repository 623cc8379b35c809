"""The OPC UA server. asyncua takes a second to load, so `link` imports it only when a server starts."""
