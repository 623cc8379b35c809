"""How alarms look and sound."""
