"""The command line. Each module here that has `register(cli)` adds its commands.

All of them are imported for every command, so each imports the simulator only inside its functions.
"""
