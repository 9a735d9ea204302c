"""The tests that the installed SciPy applies to all its methods, run on ritzlp.linprog."""

import pytest
from scipy.optimize.tests import test_linprog as theirs

import ritzlp


@pytest.fixture(autouse=True)
def use_ours(monkeypatch):
    monkeypatch.setattr(theirs, "linprog", ritzlp.linprog)


class TestCommon(theirs.LinprogCommonTests):
    # Any name but those of SciPy's own methods gets the tests' strictest branches.
    method = "ritzlp"
    options = {}

    # docs/python.md lists the features that ritzlp lacks.
    def test_callback(self):
        with pytest.raises(NotImplementedError):
            super().test_callback()

    def test_integrality_without_highs(self):
        with pytest.raises(ritzlp.InputError, match="integer"):
            ritzlp.linprog([1], integrality=[1])

    # These look into the presolve of SciPy's older methods, unless the method is HiGHS.
    @pytest.mark.parametrize("name", ["test_zero_column_2",
                                      "test_unbounded_no_nontrivial_constraints_1",
                                      "test_unbounded_no_nontrivial_constraints_2"])
    def test_as_for_highs(self, name):
        self.method = "highs"
        getattr(super(), name)()

    test_zero_column_2 = None
    test_unbounded_no_nontrivial_constraints_1 = test_unbounded_no_nontrivial_constraints_2 = None

    def test_singleton_row_eq_1(self):
        # With presolve it wants a verdict after no iteration, but a certificate takes some.
        self.options = {"presolve": False}
        super().test_singleton_row_eq_1()

    # SciPy has marginals only for HiGHS, so these are not among its common tests.
    test_marginals = theirs.LinprogHiGHSTests.test_marginals
    test_dual_feasibility = theirs.LinprogHiGHSTests.test_dual_feasibility
    test_complementary_slackness = theirs.LinprogHiGHSTests.test_complementary_slackness
