"""Two heat-integrated methanol-water columns, after Zhu and Wang."""
