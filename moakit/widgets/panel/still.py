"""The main view as a still picture, for a notebook that is read without its kernel."""

from matplotlib.figure import Figure

from moakit import plot
from moakit.plot.solutions.axes import parallel_around
from moakit.widgets.panel.axes import MainView
from moakit.widgets.parts import png_of


def still_picture(view: MainView) -> bytes:
    current, k = view.exploration.current, len(view.readings)

    def paint(figure: Figure) -> None:
        ax = figure.add_subplot()
        if k == 2:
            plot.radar({"current": current}, among=view.solutions, ax=ax)  # which is a scatter
        else:
            parallel_around(current, view.solutions, view.worst, view.best, ax)
        ax.set_title("The explorer, as it opens. Run this cell to use it.", fontsize=9)

    return png_of(Figure((max(6.4, 0.8 * k), 3.4), dpi=80, layout="constrained"), paint)
