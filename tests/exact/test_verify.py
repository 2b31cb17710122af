"""--verify against rational arithmetic, on seeded models that are within rounding of being false."""

import json
import math
import operator
import random
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path
from typing import Any

Matrix = list[list[Fraction]]
Term = tuple[str, Matrix]  # its text, and its exact value
ORDER = 3
PLACES = range(ORDER)
NUMBERS = [0.1, 0.3, -0.7, 1, 3, -1, 1e16, -1e16, 2**-60, 1 / 3, 1e-160, 5e-324, 1e40]


def run(command: str, model: str, point: dict[str, Any] | None = None) -> Any:
    """The result's numbers are the printed decimals, and not the doubles nearest to them."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "m.lmi").write_text(model)
        Path(folder, "p.json").write_text(json.dumps(point))
        words = [command, "m.lmi", "--verify", "--json"] + (["--point", "p.json"] if point else [])
        done = subprocess.run([LMI, *words], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode != 2, done.stdout + done.stderr
    return json.loads(done.stdout, parse_float=Fraction)


def exact(rows: Any) -> Matrix:
    return [[Fraction(float(x)) for x in row] for row in rows]


def doubles(a: Matrix) -> list[list[float]]:
    return [[float(x) for x in row] for row in a]


def written(a: Matrix) -> str:
    return "[" + "; ".join(", ".join(map(repr, row)) for row in doubles(a)) + "]"


def transposed(a: Matrix) -> Matrix:
    return [list(column) for column in zip(*a, strict=True)]


def zipped(f: Callable[[Fraction, Fraction], Fraction], a: Matrix, b: Matrix) -> Matrix:
    return [list(map(f, x, y)) for x, y in zip(a, b, strict=True)]


def plus(a: Matrix, b: Matrix) -> Matrix:
    return zipped(operator.add, a, b)


def product(a: Matrix, b: Matrix) -> Matrix:
    return [[sum(map(operator.mul, row, column), Fraction()) for column in transposed(b)] for row in a]


def scaled(c: Fraction | int, a: Matrix) -> Matrix:
    return [[c * x for x in row] for row in a]


def diagonal(entries: list[Fraction]) -> Matrix:
    return [[x * (i == j) for j in range(len(entries))] for i, x in enumerate(entries)]


def shifted(a: Matrix, c: Fraction) -> Matrix:
    return plus(a, diagonal([c] * len(a)))


def trace(a: Matrix) -> Fraction:
    return sum((a[k][k] for k in range(len(a))), Fraction())


def definite_determinant(a: Matrix) -> Fraction:
    """Zero unless the symmetric matrix is positive definite."""
    if not a:
        return Fraction(1)
    pivot = a[0][0]
    if pivot <= 0:
        return Fraction()
    rest = [[x - row[0] * y / pivot for x, y in zip(row[1:], a[0][1:], strict=True)] for row in a[1:]]
    return pivot * definite_determinant(rest)


def is_definite(a: Matrix) -> bool:
    return definite_determinant(a) > 0


def double_below(x: Fraction) -> float:
    return float(x) if float(x) < x else math.nextafter(float(x), -math.inf)


def awkward_matrix(rng: random.Random) -> Matrix:
    return exact(rng.choices(NUMBERS, k=ORDER) for _ in PLACES)


def nearly_singular(rng: random.Random, lift: float) -> Matrix:
    factor = exact([rng.uniform(-1, 1) for _ in range(ORDER - 1)] for _ in PLACES)
    return exact(shifted(product(factor, transposed(factor)), Fraction(lift)))


def combine(rng: random.Random, first: Term, second: Term) -> Term:
    """One operation, which is affine in the first term if the second is constant."""
    (s, a), (t, b) = first, second
    c = rng.choice(NUMBERS[:5])
    ones = [[Fraction(1)] * ORDER] * ORDER
    lower = exact([j <= i for j in PLACES] for i in PLACES)
    sums = [sum(row, Fraction()) for row in a]
    choices = [
        (f"({s} + {t})", plus(a, b)),
        (f"({t} - {s})", zipped(operator.sub, b, a)),
        (f"({s} * {t})", product(a, b)),
        (f"({t}' * {s})", product(transposed(b), a)),
        (f"({s} .* {t})", zipped(operator.mul, a, b)),
        (f"({s} * {t}^2)", product(a, product(b, b))),
        (f"({c} * (3 * {s}))", scaled(3 * Fraction(c), a)),
        (f"({s} / {c})", scaled(1 / Fraction(c), a)),
        (f"({c} \\ {s} * 3^-2)", scaled(1 / Fraction(c) / 9, a)),
        (f"({s} + {c}*I/3)", shifted(a, Fraction(c) / 3)),
        (f"He({s})", plus(a, transposed(a))),
        (f"cumsum({s})", product(lower, a)),
        (f"repmat(mean({s}), 3, 1)", scaled(Fraction(1, ORDER), product(ones, a))),
        (f"laplacian({s})", zipped(operator.sub, diagonal(sums), a)),
        (f"kron(trace({s}), {t})", scaled(trace(a), b)),
        (f"(dot({t}, {s}) * eye(3))", diagonal([trace(product(transposed(b), a))] * ORDER)),
        (f"sum(k * {s} for k in [1, {c}])", scaled(1 + Fraction(c), a)),
        (f"real(({s} + 1i*{t}) * ({c} + 3i))", plus(scaled(Fraction(c), a), scaled(-3, b))),
        (f"imag({s} / (1 + 3i))", scaled(Fraction(-3, 10), a)),
    ]
    return rng.choice(choices)


def random_term(rng: random.Random, depth: int, leaf: Term | None) -> Term:
    if depth > 0:
        return combine(rng, random_term(rng, depth - 1, leaf), random_term(rng, rng.randrange(depth), None))
    constant = awkward_matrix(rng)
    return leaf or (written(constant), constant)


class Points(unittest.TestCase):
    def test_no_expression_passes_a_bound_that_it_misses_by_a_last_place(self) -> None:
        for seed in SEEDS:
            rng = random.Random(seed)
            x = awkward_matrix(rng)
            lines = ["var X : matrix(3, 3)"]
            for k in range(30):
                text, value = random_term(rng, 1 + k % 2, ("X", x) if k % 3 else None)
                i, j = rng.choice(PLACES), rng.choice(PLACES)
                entry = f"M({i + 1}, {j + 1})"
                lines += [
                    f"M = {text}",
                    f"low{k}: {entry} <= {double_below(value[i][j])!r}",
                    f"high{k}: {entry} >= {-double_below(-value[i][j])!r}",
                    f"true{k}: {entry} < 1e300",
                ]
            proved = run("check", "\n".join(lines), {"X": doubles(x)})["verification"]["proved"]
            self.assertEqual([claim.split()[0] for claim in proved], [f"true{k}" for k in range(30)], seed)

    def test_only_definite_matrices_are_proved_so(self) -> None:
        rng = random.Random(1)
        lifts = [0, 1e-17, -1e-16, 1e-16, 1e-15, 1e-14, 1e-12] * 5 * len(SEEDS)
        points = []
        for lift in lifts:
            units = diagonal([Fraction(2) ** rng.randint(-400, 400) for _ in PLACES])
            points.append(product(units, product(nearly_singular(rng, lift), units)))
        model = f"var X{{{len(lifts)}}} : symmetric(3)\nfor k in 1:length(X)\nX{{k}} >= 0\nend"
        proved = run("check", model, {"X": list(map(doubles, points))})["verification"]["proved"]
        numbers = {int(claim.split()[-1]) - 1 for claim in proved}
        self.assertTrue(all(is_definite(points[k]) for k in numbers))
        self.assertLessEqual({k for k, lift in enumerate(lifts) if lift == 1e-12}, numbers)

    def assert_tight(self, objective: str, x: Matrix, is_bound: Callable[[Fraction], bool]) -> None:
        verification = run("check", f"var X : symmetric(3)\n{objective}", {"X": doubles(x)})["verification"]
        inwards = Fraction(-1 if verification["side"] == "upper" else 1, 10**6)
        self.assertTrue(is_bound(verification["bound"]), objective)
        self.assertFalse(is_bound(verification["bound"] + inwards), objective)

    def assert_functions_are_bounded(self, x: Matrix) -> None:
        negated = scaled(-1, x)
        gram = product(x[:2], transposed(x[:2]))
        determinant = definite_determinant(x)
        with localcontext(prec=60):
            logarithm = Fraction((Decimal(determinant.numerator) / determinant.denominator).ln())
        self.assert_tight("minimize lambda_max(X)", x, lambda t: is_definite(shifted(negated, t)))
        self.assert_tight("maximize lambda_min(X)", x, lambda t: is_definite(shifted(x, -t)))
        for part in ("X(1:2, :)", "X(:, 1:2) * 1i"):
            self.assert_tight(
                f"minimize norm({part})", x, lambda t: is_definite(shifted(scaled(-1, gram), t * t))
            )
        self.assert_tight(
            "minimize lambda_max([0*X, 1i*X; -1i*X, 0*X])", x, lambda t: is_definite(shifted(negated, t))
        )
        self.assert_tight("minimize nuclear_norm(X)", x, lambda t: t >= trace(x))
        self.assert_tight("maximize logdet(X)", x, lambda t: t <= logarithm)
        self.assert_tight("maximize geomean(diag(X))", x, lambda t: t**3 <= x[0][0] * x[1][1] * x[2][2])
        self.assert_tight("maximize sqrt(X(1, 1))", x, lambda t: t * t <= x[0][0])
        self.assert_tight('minimize norm(X, "fro")', x, lambda t: t * t >= trace(product(x, x)))

    def test_bounds_on_functions_are_true_as_printed_and_tight(self) -> None:
        for seed in SEEDS:
            self.assert_functions_are_bounded(nearly_singular(random.Random(seed), 1e-3))


class Solves(unittest.TestCase):
    def test_the_returned_optimum_meets_a_closed_inequality_exactly(self) -> None:
        for seed in SEEDS:
            c = nearly_singular(random.Random(seed), 0)
            result = run("solve", f"var y : vector(3)\nminimize sum(y)\ndiag(y) >= {written(c)}/3")
            y = [row[0] for row in exact(result["variables"]["y"])]
            self.assertTrue(result["verified"])
            self.assertTrue(is_definite(plus(diagonal(y), scaled(Fraction(-1, 3), c))))
            self.assertGreaterEqual(result["verification"]["bound"], sum(y))

    def test_a_completed_variable_is_definite_as_returned(self) -> None:
        model = "var X : psd(3)\nminimize trace(X)\nX(1, 2) >= 0.3\nX(2, 3) <= -0.7"
        result = run("solve", model)
        x = exact(result["variables"]["X"])
        self.assertTrue(result["verified"] and is_definite(x))
        self.assertEqual(x, transposed(x))

    def test_no_verdict_on_a_marginal_system_is_verified_wrongly(self) -> None:
        """A is similar to a triangle, whose first pole lies `gap` beyond the boundary."""
        model = """T = [1 2 0; 1 3 1; 0 1 2]
            A = T * [{pole} + {gap}, 0.3, 1; 0, {other}, 0.7; 0, 0, -0.1] * [5 -4 2; -2 2 -1; 1 -1 1]
            var P : symmetric(3)
            {change}"""
        kinds = [
            (0, -2, "P > 0\nA'*P + P*A < 0"),
            (0, -2, "P >= I\nA'*P + P*A <= -I"),
            (1, 0.3, "P > 0\nA'*P*A - P < 0"),
            (1, 0.3, "P >= 0\nA*(P*A') < P"),
        ]
        for pole, other, change in kinds:
            for gap in (1e-3, 1e-12, 1e-17, 0, -1e-17, -1e-15, -1e-12, -1e-3):
                result = run("solve", model.format(pole=pole, other=other, change=change, gap=gap))
                if result["verified"] or abs(gap) == 1e-3:
                    verdict = "feasible" if gap < 0 else "infeasible"
                    self.assertEqual((result["status"], result["verified"]), (verdict, True), (change, gap))

    def test_no_certificate_proves_a_conflict_that_is_missed_by_a_last_place(self) -> None:
        """dot(C, P) comes as near to the trace as one likes, but too near for the solver to find."""
        model = "var P : symmetric(3)\nP > I\ndot({c}/3, P) < {bound!r}"
        for seed in SEEDS:
            c = nearly_singular(random.Random(seed), 0.5)
            above = -double_below(-trace(c) / 3)
            for bound, is_conflict in ((above, False), (above * (1 + 2**-50), False), (0.9 * above, True)):
                result = run("solve", model.format(c=written(c), bound=bound))
                is_proved = result["verified"] and result["status"] == "infeasible"
                self.assertEqual(is_proved, is_conflict, (seed, bound))


if __name__ == "__main__":
    LMI = Path(sys.argv[1]).resolve()
    SEEDS = range(int(sys.argv[2]) if len(sys.argv) > 2 else 4)
    unittest.main(argv=sys.argv[:1])
