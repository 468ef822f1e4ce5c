"""JupyterLab on loopback, started by `moakit lab`, and Chromium to drive it."""

import contextlib
import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time

import nbformat
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    # JupyterLab 4.4 began to run callbacks beside cells, and in 4.7 that is a setting to choose.
    "apputils-extension/kernels-settings": {"commsOverSubshells": "perCommTarget"},
    "notebook-extension/tracker": {"windowingMode": "none"},
}


class Lab:
    def __init__(self, folder, home, browser, url, token):
        self.folder, self.home, self.browser, self.url, self.token = (
            folder,
            home,
            browser,
            url,
            token,
        )
        for plugin, values in SETTINGS.items():
            self.set(plugin, values)

    def set(self, plugin, values):
        path = self.home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))

    def open(self, *cells, theme="Light", stored=None):
        """A page with a new notebook of these cells, or of that `stored` text, and a new kernel."""
        self.set("apputils-extension/themes", {"theme": f"JupyterLab {theme}"})
        name = f"n{secrets.token_hex(3)}"
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        code = [nbformat.v4.new_code_cell(cell) for cell in cells]
        nbformat.write(
            nbformat.v4.new_notebook(cells=code, metadata=kernel), self.folder / f"{name}.ipynb"
        )
        if stored:
            (self.folder / f"{name}.ipynb").write_text(stored, encoding="utf-8")
        page = self.browser.new_page(viewport={"width": 1280, "height": 1300})
        page.goto(f"{self.url}lab/workspaces/{name}/tree/{name}.ipynb?token={self.token}")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        return page


def run_cell(page, index):
    """Run a cell, wait for it to finish, and return its output area."""
    cell = page.locator(".jp-Notebook .jp-Cell").nth(index)
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    expect(cell.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\[\d+\]"))
    return cell.locator(".jp-OutputArea")


@contextlib.contextmanager
def serve(base):
    folder, home, token = base / "work", base / "home", secrets.token_hex(16)
    places = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "IPYTHONDIR": "ipython",
    }
    environment = os.environ | {key: str(home / name) for key, name in places.items()}
    config = {
        "ServerApp": {"ip": "127.0.0.1", "port": _free_port(), "open_browser": False},
        "IdentityProvider": {"token": token},
        "LabApp": {
            "open_browser": False,
            "news_url": None,
            "extension_manager": "readonly",
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        },
    }
    (home / "config").mkdir(parents=True)
    (home / "config" / "jupyter_server_config.json").write_text(json.dumps(config))
    command = [sys.executable, "-c", "from moakit.cli import main; main()", "lab", folder]
    expect.set_options(timeout=90_000)
    with (base / "lab.log").open("w") as log:
        server = subprocess.Popen(command, cwd=base, env=environment, stdout=log, stderr=log)
        try:
            url = _address(home / "runtime", server, base / "lab.log")
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
                yield Lab(folder, home, browser, url, token)
                browser.close()
        finally:
            server.terminate()
            server.wait(60)


def _free_port():
    """Two workers may start a lab at the same moment, and would then race for one fixed port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _address(runtime, server, log):
    """The server takes the first free port, and says which once it listens."""
    deadline = time.monotonic() + 90
    while server.poll() is None and time.monotonic() < deadline:
        if "is running at" in log.read_text():
            return json.loads(next(runtime.glob("jpserver-*.json")).read_text())["url"]
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
