"""Tests of the module. The answers come from closed forms, NumPy and SciPy."""

import os
import signal
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import numpy as np
import scipy.io
import scipy.linalg
import scipy.signal
import scipy.sparse

import lmikit

LARGEST_EIGENVALUE = """param H : matrix(n, n)
var t
minimize t
bound: t*eye(n) >= H
report same = H
"""


class Parameters(unittest.TestCase):
    def test_lqr_agrees_with_riccati(self) -> None:
        A = np.array([[0.0, 1], [2, -1]])
        B = np.array([[0], [1]])
        result = lmikit.solve("lqr", A=A, B=B, R=4, options={"tol": 1e-8})
        P = scipy.linalg.solve_continuous_are(A, B, np.eye(2), 4 * np.eye(1))
        self.assertEqual(result.status, "optimal")
        np.testing.assert_allclose(result["P"], P, rtol=1e-5)
        np.testing.assert_allclose(result["K"], -B.T @ P / 4, rtol=1e-5)
        self.assertLess(max(result.residuals.values()), 1e-8)
        self.assertIn("optimal", str(result))

    def test_flat_lists_become_rows_or_columns(self) -> None:
        result = lmikit.solve("hinf_norm", A=[[0, 1], [-1, -0.5]], B=[0, 1], C=np.array([1, 0]))
        self.assertAlmostEqual(result["gamma"], 8 / 15**0.5, 4)

    def test_every_layout_gives_the_same_matrix(self) -> None:
        H = np.array([[1, 2j, 0], [-2j, 0, 1], [0, 1, 3]])
        model = lmikit.Model.from_text(LARGEST_EIGENVALUE)
        for given in (H, np.asfortranarray(H), H.repeat(2, 1)[:, ::2], scipy.sparse.coo_matrix(H)):
            result = model.set(H=given).solve()
            np.testing.assert_array_equal(result["same"], H)
            np.testing.assert_array_equal(result.reports.sparse("same").toarray(), H)
            self.assertAlmostEqual(result["t"], np.linalg.eigvalsh(H)[-1], 4)
            self.assertAlmostEqual(np.trace(result.multipliers["bound"]).real, 1, 4)

    def test_real_numbers_of_any_type_are_taken(self) -> None:
        for given in (Fraction(1, 4), [[Fraction(1, 4)]], np.array([[0.25]], dtype=object)):
            self.assertEqual(lmikit.Model.from_text(LARGEST_EIGENVALUE, H=given).solve()["same"], 0.25)

    def test_a_result_lists_its_names(self) -> None:
        result = lmikit.Model.from_text(LARGEST_EIGENVALUE, H=1).solve()
        self.assertEqual(list(result), ["t", "same"])
        self.assertNotIn("H", result)

    def test_lists_have_a_margin_for_each_item(self) -> None:
        corners = [np.array([[0, 1], [-k, -1]]) for k in (1, 3)]
        for given in (corners, np.array(corners), [corner.tolist() for corner in corners]):
            result = lmikit.solve("polytopic_stability", A=given)
            P = result["P"]
            margins = [-np.linalg.eigvalsh(A.T @ P + P @ A)[-1] for A in corners]
            np.testing.assert_allclose(result.margins["decreasing"], margins, rtol=1e-6)

    def test_the_latest_setting_wins_and_old_results_stay(self) -> None:
        model = lmikit.Model("hinf_norm", A=lmikit.Expression("-1 - 1"), B=1, C=1, D=1)
        first = model.solve()
        second = model.set(A=-4, D=None).solve()
        del model
        self.assertAlmostEqual(first["gamma"], 1.5, 4)
        self.assertAlmostEqual(second["gamma"], 0.25, 4)

    def test_a_string_stays_text(self) -> None:
        with self.assertRaises(lmikit.Error):
            lmikit.solve("hinf_norm", A="-2", B=1, C=1)
        with self.assertRaisesRegex(ValueError, "NUL"):
            lmikit.Model("hinf_norm\0x")

    def test_bad_values_are_refused(self) -> None:
        with self.assertRaisesRegex(lmikit.Error, r"A\{2\}\(1, 2\) is NaN"):
            lmikit.Model("polytopic_stability", A=[np.eye(2), np.array([[0, np.nan]])])
        with self.assertRaises(TypeError):
            lmikit.Model("lyapunov", A={})

    def test_an_error_has_its_place(self) -> None:
        with self.assertRaises(lmikit.Error) as caught:
            lmikit.Model.from_text("var x\nx >= nothing\n", "mine").solve()
        self.assertEqual((caught.exception.file, caught.exception.line), ("mine", 2))

    def test_a_saved_result_can_be_loaded(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "result.mat")
            lmikit.Model.from_text("var H\nminimize H\nH >= 3").solve().save(path)
            self.assertAlmostEqual(lmikit.Model.from_text(LARGEST_EIGENVALUE).load(path).solve()["t"], 3, 4)


class Solving(unittest.TestCase):
    def test_a_large_variable_is_completed_on_request(self) -> None:
        result = lmikit.Model.from_text("var X : psd(600)\nminimize trace(X)\nunit: diag(X) >= 1").solve()
        np.testing.assert_allclose(result["X"], np.eye(600), atol=1e-3)

    def test_every_cone_of_a_standard_form(self) -> None:
        # f = 2, l = 3, t >= |(3, 4)|, 2 p >= 4², and trace(X) with X(1, 2) = 1.
        fixed = {0: 2, 1: 3, 3: 3, 4: 4, 6: 1, 7: 4, 9: 1}
        A = np.eye(12)[list(fixed)]
        c = [1, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1]
        result = lmikit.Model.from_problem(
            scipy.sparse.csr_matrix(A),
            list(fixed.values()),
            c,
            free=1,
            nonnegative=1,
            second_order=[3],
            rotated=[3],
            semidefinite=[2],
        ).solve()
        np.testing.assert_allclose(result["x"].ravel(), [2, 3, 5, 3, 4, 8, 1, 4, 1, 1, 1, 1], atol=1e-2)
        np.testing.assert_allclose((result["z"] + A.T @ result["y"]).ravel()[:9], c[:9], atol=1e-4)

    def test_an_infeasible_standard_form_has_a_certificate(self) -> None:
        result = lmikit.Model.from_problem([[1, 2]], [-1], [1, 1], nonnegative=2).solve()
        self.assertEqual((result.status, list(result.variables)), ("infeasible", ["y", "z"]))
        self.assertLess(result["y"], 0)
        np.testing.assert_allclose(result["z"].ravel(), -result["y"] * np.array([1, 2]), rtol=1e-5)

    def test_an_answer_is_verified_only_on_request(self) -> None:
        self.assertTrue(lmikit.solve("lyapunov", A=-1, options={"verify": True}).verified)
        self.assertTrue(lmikit.Model("lyapunov", A=-1).set_options(verify=np.True_).solve().verified)
        self.assertFalse(lmikit.solve("lyapunov", A=-1).verified)

    def test_a_callback_stops_the_solve_or_raises(self) -> None:
        model = lmikit.Model("hinf_norm")
        self.assertEqual(model.solve(lambda now: now.iteration >= 1).status, "interrupted")
        with self.assertRaises(RuntimeError):
            model.solve(lambda _: model.solve())
        self.assertEqual(model.solve().status, "optimal")

    def test_ctrl_c_raises_and_leaves_the_model_usable(self) -> None:
        def press_once(_: lmikit.Progress) -> None:
            if presses:
                os.kill(os.getpid(), presses.pop())

        presses = [signal.SIGINT]
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        model = lmikit.Model("hinf_norm").set_options(method="hsde", tol=1e-15)
        with self.assertRaises(KeyboardInterrupt):
            model.solve(press_once)
        self.assertEqual(model.set_options(method="auto", tol=1e-6).solve().status, "optimal")

    def test_models_solve_on_several_threads(self) -> None:
        with ThreadPoolExecutor(2) as pool:
            gains = list(pool.map(lambda a: lmikit.solve("hinf_norm", A=-a, B=1, C=1)["gamma"], range(1, 9)))
        np.testing.assert_allclose(gains, 1 / np.arange(1, 9), rtol=1e-4)


class Systems(unittest.TestCase):
    SUM = "param G{N} : system\nreport H = sum(G)\nreport gain = dcgain(H)"

    def test_objects_and_dicts_are_systems(self) -> None:
        lag = {"A": [[-1, 0], [0, -2]], "B": [1, 1], "C": [1, 4]}
        parts = [lag, scipy.signal.lti([2], [1, 4]), scipy.signal.lti(-5, 1, 5, 0.25)]
        self.assertAlmostEqual(lmikit.Model.from_text(self.SUM, G=parts).solve()["gain"], 3 + 0.5 + 1.25)

    def test_a_result_goes_back_in_with_its_period(self) -> None:
        model = lmikit.Model.from_text(self.SUM, G=scipy.signal.dlti([1], [1, -0.5], dt=0.1))
        system = model.solve()["H"]
        self.assertEqual(system, {"A": 0.5, "B": 1, "C": 1, "D": 0, "Ts": 0.1})
        self.assertAlmostEqual(model.set(G=[system, system]).solve()["gain"], 4)

    def test_a_key_that_would_be_ignored_is_refused(self) -> None:
        with self.assertRaisesRegex(TypeError, "may have D and Ts"):
            lmikit.Model.from_text(self.SUM, G={"A": 0.5, "B": 1, "C": 1, "dt": 0.1})


class Files(unittest.TestCase):
    def test_a_complex_sedumi_problem_gives_its_planted_solution(self) -> None:
        """A free entry, a sign, a norm, a real block and a Hermitian one, with x and z complementary."""
        rng = np.random.default_rng(1)

        def draw(*shape: int) -> np.ndarray:
            return np.asarray(rng.normal(size=shape) + 1j * rng.normal(size=shape))

        def block(basis: np.ndarray, values: list[float]) -> np.ndarray:
            return np.asarray(basis @ np.diag(values) @ basis.conj().T).ravel(order="F")

        u = draw(2)
        u /= np.linalg.norm(u)
        real, hermitian = np.linalg.qr(draw(2, 2).real)[0], np.linalg.qr(draw(3, 3))[0]
        x = np.r_[1 - 2j, 3 + 1j, 2, 2 * u, block(real, [1, 0]), block(hermitian, [2, 0, 0])]
        z = np.r_[0, 0, 1, -u, block(real, [0, 1]), block(hermitian, [0, 1, 3])]
        At = draw(x.size, 12)
        At[2], At[5:9] = At[2].real, At[5:9].real
        y = np.r_[draw(2), draw(10).real]
        c = At @ y + z
        K = {"f": 1, "l": 1, "q": 3, "s": [2, 3], "scomplex": 2, "xcomplex": [1, 2, 4, 5], "ycomplex": [1, 2]}
        for name, matrix in ("At", At), ("A", At.conj().T):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "p.mat"
                scipy.io.savemat(path, {name: matrix, "b": At.conj().T @ x, "c": c, "K": K}, oned_as="column")
                result = lmikit.solve(path, options={"tol": 1e-10})
            self.assertAlmostEqual(result.objective, np.vdot(c, x).real, 6)
            np.testing.assert_allclose(np.ravel(result["x"]), x, atol=1e-4)
            np.testing.assert_allclose(np.ravel(result["y"]), y, atol=1e-4)
            np.testing.assert_allclose(np.ravel(result["z"]), z, atol=1e-4)


if __name__ == "__main__":
    unittest.main()
