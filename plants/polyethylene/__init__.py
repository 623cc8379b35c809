"""The UNIPOL gas-phase polyethylene reactor reviewed by Kim and Lee; see docs/plants/polyethylene.md."""
