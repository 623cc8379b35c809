"""Switches the OPC UA server on and off from the window."""
