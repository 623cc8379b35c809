"""The pages of the control room that every plant has."""
