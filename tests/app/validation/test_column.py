from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import least_squares

from app.units.column.paper import GAINS, PRINTED
from app.validation import column
from app.validation.findings import Verdict
from controllers import inferential_design


@pytest.fixture(scope="module")
def findings():
    return {finding.item: finding for table in column.tables() for finding in table.findings}


@pytest.mark.parametrize(
    ("scheme", "top", "bottom"), [("feedback", 13.5, 128.7), ("F1", 8.2, 70.7), ("F2", 2.95, 4042)]
)
def test_the_papers_test_gives_the_squared_errors_of_an_independent_prototype(findings, scheme, top, bottom):
    ours = [float(findings[f"{scheme}: {product}"].ours) for product in ("top", "bottom")]
    assert ours == pytest.approx([top, bottom], rel=0.05)


def test_the_papers_claims_hold(findings):
    assert not [item for item, finding in findings.items() if finding.verdict is Verdict.FAILED]
    assert findings["Bottom: ranking, best first"].ours == "F1, feedback, F2"
    for item in ("F1", "feedback, on the paper's model", "Trays 1, 4: GN", "Trays 5, 6: norm of Gd1 Gd2⁺"):
        assert findings[item].verdict is Verdict.AGREES


def test_known_mismatches_are_shown_as_such(findings):
    for item in ("F2", "Trays 1, 8: relative gain", "feedback: bottom"):
        assert findings[item].verdict is Verdict.DIFFERS


def test_gains_that_round_to_the_printed_ones_reproduce_the_printed_norms_and_matrices():
    def relative_errors(nudges):
        process, disturbance = nudges.reshape(2, 2, 2)
        gains = replace(GAINS, process=GAINS.process + process, disturbance=GAINS.disturbance + disturbance)
        ratios = []
        for pair, (correction, inference, *_) in column.TABLE_3.items():
            found = inferential_design.robustness(gains.using([tray - 1 for tray in pair]))
            ratios += [found.correction_norm / correction, found.inference_norm / inference]
        for scheme in (PRINTED["F1"], PRINTED["F2"]):
            ratios += list(
                (inferential_design.feedforward_matrix(gains.using(scheme.sensors)) / scheme.matrix).flat
            )
        return np.array(ratios) - 1

    best = least_squares(relative_errors, np.zeros(8), bounds=(-0.005, 0.005), x_scale=1e-3, gtol=1e-14)
    assert np.abs(best.fun).max() < 2.5e-4
