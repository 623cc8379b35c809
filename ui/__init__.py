"""The Qt control room."""
