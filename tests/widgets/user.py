"""A user of the explorer, without a browser. It finds controls by what they say."""

import html
import re

import ipywidgets as w

from moakit.widgets.drawn import Axes, Chart, History


def inside(widget):
    """A widget and all that it holds, except for what is hidden or on a tab that is not open."""
    if widget.layout.display != "none":
        yield widget
        children = getattr(widget, "children", ())
        if isinstance(widget, w.Tab):
            children = [children[widget.selected_index]]
        for child in children:
            yield from inside(child)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


class User:
    def __init__(self, explorer):
        self.explorer = explorer
        self.exploration = explorer.exploration
        self.names = list(explorer.exploration.problem.names)
        (self.axes,) = self.all(Axes)
        (self.tabs,) = self.all(w.Tab)

    def all(self, kind=w.Widget, within=None):
        return [one for one in inside(within or self.explorer) if isinstance(one, kind)]

    def control(self, description):
        (found,) = [one for one in self.all() if getattr(one, "description", "") == description]
        return found

    def can_see(self, description):
        return any(getattr(one, "description", "") == description for one in self.all())

    def menu(self, option):
        """The menu that offers this, or None."""
        menus = [one for one in self.all() if option in getattr(one, "_options_labels", ())]
        return menus[0] if menus else None

    def select(self, option):
        self.menu(option).label = option
        assert self.explorer.wait(60)

    def press(self, label):
        button = self.control(label)
        assert not button.disabled
        button.click()
        assert self.explorer.wait(60)

    def run(self, steps):
        self.all(w.BoundedIntText)[0].value = steps
        self.press("Run several")

    def open(self, title):
        titles = [self.tabs.get_title(i) for i in range(len(self.tabs.children))]
        self.tabs.selected_index = titles.index(title)

    def markup(self):
        return "".join(one.value for one in self.all(w.HTML))

    def page(self):
        return words("".join(one.value for one in self.all(w.HTML, self.tabs)))

    @property
    def status(self):
        (line,) = [one for one in self.all(w.HTML) if "moakit-status" in one._dom_classes]
        return words(line.value)

    @property
    def scene(self):
        return self.all(Chart)[0].scene

    @property
    def history(self):
        self.open("History")
        return self.all(History)[0]

    # ---- What the browser sends when something is dragged, typed or clicked

    def objective(self, name):
        return self.axes.objectives[self.names.index(name)]

    def set(self, what, name, value):
        values = list(getattr(self.axes, what))
        values[self.names.index(name)] = value
        self.axes.set_state({what: values})

    def drag(self, name, share):
        """Drag a dot by a share of its axis, towards the better end."""
        axis = self.objective(name)
        length = axis["best"]["value"] - axis["worst"]["value"]
        self.set("wishes", name, axis["now"]["value"] + share * length)

    def click(self, widget, target):
        widget.set_state({"chosen": {"id": target, "count": widget.chosen.get("count", 0) + 1}})

    def click_spot(self, title):
        (spot,) = [spot for spot in self.scene["spots"] if spot.get("tip", [""])[0] == title]
        self.click(self.all(Chart)[0], spot["id"])
