"""Physics only: equations and parameters."""
