"""The explorer in a page, used with a pointer and keys."""

import os
import re
import time
from pathlib import Path

from playwright.sync_api import expect

TAB = ".lm-TabBar-tab"
CUT_OFF = """root => {
  const edge = root.getBoundingClientRect().right + 1;
  const parts = `.moakit-axes, .moakit-grid > div:not(.moakit-plot),
    input, button, .widget-box, text`;
  return [...root.querySelectorAll(parts)]
    .filter(part => part.getBoundingClientRect().width > 0)
    .filter(part => part.getBoundingClientRect().right > edge
      || (part instanceof HTMLElement && part.scrollWidth > part.clientWidth + 1))
    .map(part => `${part.className}: ${part.value || part.textContent.slice(0, 40)}`);
}"""


def keep(thing, name):
    """Save a picture of a part of the page, if MOAKIT_SCREENSHOTS names a folder."""
    if folder := os.environ.get("MOAKIT_SCREENSHOTS"):
        time.sleep(0.6)  # let the pictures catch up
        thing.screenshot(path=Path(folder) / f"{name}.png")


def middle(element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, slider, share):
    """Drag the handle of an ipywidgets slider to a share of its track."""
    slider.scroll_into_view_if_needed()
    track = slider.locator(".noUi-base").bounding_box()
    slider.locator(".noUi-handle").hover()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], track["y"], steps=3)
    page.mouse.up()


def number_in(text):
    return float(text.replace(",", ""))


class Panel:
    def __init__(self, page, output):
        self.page = page
        self.root = output.locator(".moakit-explorer")
        self.status = self.root.locator(".moakit-status")
        self.count = self.root.locator(".moakit-count")
        self.plot = self.root.locator(".moakit-marked")
        self.tip = self.root.locator(".moakit-tip:visible")
        expect(self.count).to_contain_text("known")

    def labelled(self, label):
        return self.root.get_by_label(label, exact=True)

    def value(self, name):
        return number_in(self.labelled(f"{name} now").inner_text())

    def limit_box(self, name):
        return self.labelled(f"The limit on {name}, as a number")

    def wish_box(self, name):
        return self.labelled(f"The wish for {name}, as a number")

    def move(self, handle, right=0, up=0):
        x, y = middle(handle)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y - up, steps=4)
        self.page.mouse.up()

    def pull(self, label, pixels):
        """Drag a dot or a bracket towards the better end of its axis."""
        is_upright = self.root.locator(".moakit-grid.columns").count()
        self.move(self.labelled(label), *((0, pixels) if is_upright else (pixels, 0)))

    def button(self, label):
        return self.root.get_by_role("button", name=label, exact=True)

    def press(self, label, then):
        self.button(label).click()
        expect(self.status).to_contain_text(then)
        expect(self.button("Step")).to_be_enabled()

    def tab(self, title):
        self.root.locator(TAB, has_text=title).click()

    def point_at(self, path):
        """Move the pointer to where an SVG path begins."""
        picture = path.locator("xpath=ancestor::*[name()='svg']")
        picture.scroll_into_view_if_needed()
        x, y = map(float, re.match(r"M([-\d.]+),([-\d.]+)", path.get_attribute("d")).groups())
        box = picture.bounding_box()
        self.page.mouse.move(box["x"] + x, box["y"] + y)

    def click_at(self, path):
        self.point_at(path)
        self.page.mouse.down()
        self.page.mouse.up()

    def assert_fits(self):
        self.page.wait_for_timeout(250)  # for the layout to follow the window
        cut_off = self.root.evaluate(CUT_OFF)
        assert not cut_off, cut_off
        window = self.page.viewport_size["width"]
        box = self.root.bounding_box()
        assert box["x"] + box["width"] <= window
