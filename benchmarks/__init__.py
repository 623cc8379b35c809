"""Speed measurements: `python3 tasks.py bench [NAME...]`. docs/performance.md has the method and figures."""
