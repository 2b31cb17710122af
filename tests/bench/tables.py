"""The benchmark's tables, in Markdown."""

from statistics import geometric_mean

from judge import Score

Scores = dict[str, dict[str, Score]]  # by problem, then by solver


def print_table(title: str, rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    print(f"\n{title}\n")
    for first, *rest in [rows[0], rule, *rows[1:]]:
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        print("| " + " | ".join(cells) + " |")


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def time_cell(score: Score) -> str:
    return figure(score.seconds) + (f" ({score.fault})" if score.fault else "")


def ratios(row: dict[str, Score], peers: list[str]) -> list[float]:
    each = [row[peer].seconds / row["lmi"].seconds for peer in peers]
    return [*each, min(each)]


def print_tables(scores: Scores, peers: list[str]) -> None:
    solvers = ["lmi", *peers]
    times = [["problem", *solvers, "lmi's method", "iterations", "objective"]]
    memory = [["problem", *solvers]]
    for name, row in scores.items():
        ours = row["lmi"].run
        details = [str(ours.details.get(key, "")) for key in ("method", "iterations")]
        objective = ours.status if ours.objective is None else f"{ours.objective:.8g}"
        times.append([name, *(time_cell(row[solver]) for solver in solvers), *details, objective])
        memory.append([name, *(f"{row[solver].run.megabytes:.0f}" for solver in solvers)])
    means = [geometric_mean(row[solver].seconds for row in scores.values()) for solver in solvers]
    print_table("Seconds", [*times, ["geometric mean", *map(figure, means), "", "", ""]])
    print_table("Peak memory in MB", memory)
    if peers:
        table = {name: ratios(row, peers) for name, row in scores.items()}
        table["geometric mean"] = [geometric_mean(column) for column in zip(*table.values(), strict=True)]
        rows = [[name, *map(figure, row)] for name, row in table.items()]
        print_table("The peer's time over lmi's", [["problem", *peers, "fastest"], *rows])
