"""The scenario editor: forms and a timeline over the text of a scenario file."""
