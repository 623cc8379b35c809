from app.validation.findings import Verdict
from app.validation.polyethylene import tables


def test_every_claim_holds_and_the_other_side_is_shown():
    findings = {finding.item: finding for table in tables() for finding in table.findings}
    assert [item for item, finding in findings.items() if finding.verdict is Verdict.FAILED] == []
    fast_drift = findings["Fast drift: 1 mol/s for 2 h"]
    assert fast_drift.verdict is Verdict.DIFFERS
    assert fast_drift.ours.startswith("passive")
    assert any("ETC is worse" in finding.ours for finding in findings.values())
