import fuzz
import pytest


@pytest.mark.parametrize("target", [fuzz.statement, fuzz.network, fuzz.streets])
def test_a_short_seeded_run_finds_nothing_and_sees_both_outcomes(target):
    assert 100 < fuzz.run(target, 800, seed=0) < 700
