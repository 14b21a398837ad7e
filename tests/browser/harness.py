"""JupyterLab in a real browser, for the tests, the benchmarks and scripts of your own.

    with open_lab() as lab:
        tab = lab.open("00_start_here.ipynb").run_all()
        tab.view().screenshot(path="playground.png")

The browser is Chromium, or the installed Firefox if SPPBO_BROWSER is "firefox".
"""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

import nbformat

ROOT = Path(__file__).parents[2]
PATIENCE = 180  # seconds; a loaded machine may have to compile first
BROWSER = os.environ.get("SPPBO_BROWSER", "chromium")
CHROMIUM_OPTIONS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    # No name resolves, so nothing leaves the machine. Playwright's own routing would also do,
    # but it turns the cache off and sends each of JupyterLab's requests through Python.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
FIREFOX_PREFERENCES = {
    "network.dns.disabled": True,  # as for Chromium
    "network.proxy.type": 0,
    "dom.events.testing.asyncClipboard": True,  # a test may read what a view has copied
    "browser.sessionhistory.max_total_viewers": 0,  # Back loads a page, which Playwright waits for
}
FIREFOX_AS_SOLD = {
    "browser.sessionhistory.max_total_viewers": -1,
    "security.fileuri.strict_origin_policy": True,
}
PANEL = "window.jupyterapp.shell.currentWidget"


class NoBrowser(Exception):
    pass


class Tab:
    """One notebook in one browser tab. `page` is Playwright's; `errors` are uncaught in it."""

    def __init__(self, lab, page, name):
        self.lab, self.page, self.name, self.errors = lab, page, name, []
        page.on("pageerror", self._note)

    def _note(self, error):
        # A slow machine causes this one, and views outlast it: see patches/of-anywidget.js.
        if "[anywidget] Failed to initialize model" not in str(error):
            self.errors.append(error.stack or str(error))

    def wait(self, expression, arg=None):
        self.page.wait_for_function(expression, arg=arg, polling=30)

    def ready(self):
        self.wait(f"window.jupyterapp && {PANEL}?.sessionContext?.session?.kernel?.info")
        self.page.evaluate(f"{PANEL}.sessionContext.session.kernel.info")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")
        return self

    def command(self, name, **args):
        """Run one of JupyterLab's commands, and wait for it."""
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, args])
        return self

    def run_all(self):
        """Run every cell, and fail if one raises."""
        self.command("notebook:run-all-cells")
        cells = self.page.evaluate(f"{PANEL}.content.model.toJSON().cells")
        raised = [o for c in cells for o in c.get("outputs", []) if o["output_type"] == "error"]
        assert not raised, "\n".join(raised[0]["traceback"])
        return self

    def select(self, index):
        self.page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
        self.page.evaluate(f"{PANEL}.content.deselectAll()")
        return self

    def run_cell(self, index, source=None):
        """Run one cell, after typing `source` into it."""
        if source is not None:
            cell = f"{PANEL}.content.widgets[{index}].model.sharedModel"
            self.page.evaluate(f"source => {cell}.setSource(source)", source)
        return self.select(index).command("notebook:run-cell")

    def python(self, expression):
        """The value of an expression in the notebook's kernel, by way of JSON."""
        script = f"""async (value) => (await {PANEL}.sessionContext.session.kernel.requestExecute(
            {{code: "", silent: true, user_expressions: {{value}}}}).done).content"""
        wrapped = f"__import__('json').dumps({expression}).encode().hex()"
        answer = self.page.evaluate(script, wrapped)["user_expressions"]["value"]
        assert answer["status"] == "ok", answer
        return json.loads(bytes.fromhex(answer["data"]["text/plain"].strip("'")))

    def view(self, index=0):
        """A live view, scrolled into sight, once it has drawn a frame."""
        view = self.page.locator(".sp-view").nth(index)
        view.evaluate("view => view.scrollIntoView({block: 'center'})")
        handle = view.element_handle()
        self.wait("view => view.dataset.frames > 0", handle)
        handle.dispose()  # or it would keep the view in the browser's memory
        return view

    def slide(self, view, label, share):
        """Drag a view's slider with the mouse to this share of its length."""
        slider = view.get_by_role("slider", name=label, exact=True)
        slider.hover()  # which brings it into sight, and waits until it lies still
        box = slider.bounding_box()
        y = box["y"] + box["height"] / 2
        self.page.mouse.move(box["x"] + box["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + box["width"] * share, y, steps=5)
        self.page.mouse.up()

    def download(self, button):
        """Press a button, and return the file that it saves. Firefox's driver tells of none."""
        before, deadline = set(self.lab.downloads.iterdir()), time.monotonic() + PATIENCE
        button.click()
        while time.monotonic() < deadline:
            new = set(self.lab.downloads.iterdir()) - before
            if new and not any(path.suffix in (".part", ".crdownload") for path in new):
                [path] = new
                if path.stat().st_size:
                    return path
            self.page.wait_for_timeout(100)
        raise TimeoutError("nothing was downloaded")

    def theme(self, name):
        """Switch to "Light" or "Dark"."""
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.wait(f"document.body.dataset.jpThemeName === 'JupyterLab {name}'")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")
        self.page.wait_for_timeout(500)  # views look at the theme a few times a second
        return self

    def screenshot(self, path):
        self.page.screenshot(path=path)

    def close(self):
        """Close the tab and shut its kernel down."""
        self.page.close()
        for session in self.lab.api("sessions"):
            if session["path"] == self.name:
                self.lab.api(f"sessions/{session['id']}", "DELETE")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


class Lab:
    """`folder` is a copy of the notebooks. `blocked` lists each request that was not loopback."""

    def __init__(self, folder, url, token, server, context):
        self.folder, self.url, self.token = folder, url, token
        self.server, self.context, self.blocked = server, context, []
        self.downloads = folder.with_name("downloads")
        context.set_default_timeout(PATIENCE * 1000)
        context.on("request", lambda request: self._note(request.url))

    def _note(self, url):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https", "ws", "wss") and parts.hostname != "127.0.0.1":
            self.blocked.append(url)

    def api(self, path, method="GET"):
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(f"{self.url}/api/{path}", headers=headers, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=PATIENCE) as response:
            return json.loads(response.read() or "null")

    def open(self, name):
        """Open a notebook in a new tab, with the file browser folded away."""
        tab = Tab(self, self.context.new_page(), name)
        tab.page.on("websocket", lambda connection: self._note(connection.url))
        workspace = secrets.token_hex(4)
        tab.page.goto(f"{self.url}/lab/workspaces/{workspace}/tree/{name}?token={self.token}")
        tab.ready().page.evaluate("window.jupyterapp.shell.collapseLeft()")
        return tab

    def scratch(self, *sources):
        """Open a new notebook of these code cells, each a slide."""
        slide = {"slideshow": {"slide_type": "slide"}}
        cells = [nbformat.v4.new_code_cell(source, metadata=slide) for source in sources]
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        name = f"scratch-{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.folder / name)
        return self.open(name)


def _installed(*names):
    return next(filter(None, map(shutil.which, names)), None)


def _launch(playwright, as_sold, **options):
    if BROWSER == "chromium":
        path = _installed("chromium", "chromium-browser", "google-chrome")
        options["ignore_default_args"] = ["--disable-back-forward-cache"] * as_sold
        return playwright.chromium.launch(executable_path=path, args=CHROMIUM_OPTIONS, **options)
    # This channel drives the Firefox that people have, by WebDriver BiDi, and no patched build.
    return playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=_installed("firefox", "firefox-esr"),
        firefox_user_prefs=FIREFOX_PREFERENCES | (FIREFOX_AS_SOLD if as_sold else {}),
        **options,
    )


@contextlib.contextmanager
def open_browser(downloads=None, as_sold=False):
    """`as_sold` undoes two of Playwright's changes to a browser.

    Back then wakes the page that was left, and Firefox gives each file a storage of its own.
    """
    if BROWSER not in ("chromium", "firefox"):
        raise ValueError(f'SPPBO_BROWSER must be "chromium" or "firefox", not {BROWSER!r}')
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        raise NoBrowser("Playwright is not installed: pip install playwright") from None
    with sync_playwright() as playwright:
        try:
            browser = _launch(playwright, as_sold, downloads_path=downloads)
        except Error as error:
            reason = str(error).splitlines()[0]
            raise NoBrowser(f"install {BROWSER.title()} ({reason})") from None
        with contextlib.closing(browser):
            yield browser


@contextlib.contextmanager
def open_lab(scale=1):
    """Start JupyterLab on a copy of the notebooks, and a 1280×720 browser."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temp,
        open_browser(Path(temp, "downloads")) as browser,
    ):
        home, token = Path(temp), secrets.token_hex(16)
        folder = home / "notebooks"
        folder.mkdir()
        (home / "downloads").mkdir(exist_ok=True)
        for notebook in ROOT.glob("notebooks/*.ipynb"):
            shutil.copy(notebook, folder)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        private = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"
        env = os.environ | {name: str(home / name) for name in private} | {"JUPYTER_TOKEN": token}
        start = "import sys; from sppbo_core.cli import main; sys.exit(main())"
        command = [sys.executable, "-c", start, "lab", str(folder)]
        command += ["--no-browser", f"--port={port}", "--allow-root", "--expose-app-in-browser"]
        context = browser.new_context(
            viewport={"width": 1280, "height": 720},
            device_scale_factor=scale,
            permissions=["clipboard-read", "clipboard-write"] if BROWSER == "chromium" else [],
        )
        with (home / "log").open("wb") as log:
            server = subprocess.Popen(
                command, env=env, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        lab = Lab(folder, f"http://127.0.0.1:{port}", token, server, context)
        try:
            _wait_until_up(lab, home / "log")
            yield lab
        finally:
            with contextlib.suppress(OSError):
                lab.api("shutdown", "POST")
            try:
                server.wait(30)
            except subprocess.TimeoutExpired:
                server.kill()


def _wait_until_up(lab, log):
    deadline = time.monotonic() + PATIENCE
    while lab.server.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError):
            return lab.api("status")
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text(encoding='utf-8')}")
