"""Draws the benchmark's chart."""

from matplotlib.figure import Figure

from portal3._plot.style import BLUE, GREY, render


def save(path: str, rows: list[tuple[str, float, float]], floor: float) -> None:
    """`rows` hold a family and the seconds of the baseline and of portal3."""

    def draw() -> Figure:
        figure = Figure(figsize=(8, 4.2))
        axes = figure.subplots()
        names, theirs, ours = zip(*rows, strict=True)
        places = range(len(rows))
        axes.barh([y - 0.2 for y in places], theirs, 0.38, color=GREY, label="C++ baseline")
        bars = axes.barh([y + 0.2 for y in places], ours, 0.38, color=BLUE, label="portal3 solve")
        axes.bar_label(bars, [f"{a / b:.1f}×" for _, a, b in rows], padding=4, fontsize=9)
        axes.axvline(floor, color="black", ls=":", lw=1, label="start Python and read the file")
        axes.set_yticks(places, names)
        axes.invert_yaxis()
        axes.set(title="500 rooms, a million visits", xlabel="seconds, whole process")
        axes.legend(frameon=False, loc="lower right")
        return figure

    with open(path, "wb") as file:
        file.write(render(draw, path.rpartition(".")[2]))
