"""What a recorded run means: its timeline and alarm figures, the runs it might have been, and its report."""
