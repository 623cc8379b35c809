"""What a trainee sees of a drill: briefing, messages, objectives, hints and the result."""
