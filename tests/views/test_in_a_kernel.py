"""Views in a real kernel, sent the messages that JupyterLab sends."""

import ast
import time

import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager

pytestmark = pytest.mark.slow

PATIENCE = 180  # seconds; a loaded machine may have to compile first
WIDGET = "application/vnd.jupyter.widget-view+json"
SETUP = """
%matplotlib inline
import pathlib, time, weakref
import ipywidgets, matplotlib.pyplot as plt
from sppbo_core.views.base import LiveView

class Tiny(LiveView):
    script, still_size = "puzzle/puzzle.js", (1, 1)

    def __init__(self):
        super().__init__()
        made.append(weakref.ref(self))

    def frame(self): return {"answer": 42}
    def draw_still(self, figure): figure.add_subplot().axis("off")
    def alt(self): return "Nothing much."

    def do_hang(self):
        self.say("hanging")
        while not pathlib.Path("enough").exists():
            time.sleep(0.01)
"""
ALIVE = "[i for i, view in enumerate(made) if view() is not None]"


class Kernel:
    def __init__(self, manager, folder):
        self.manager, self.folder, self.client = manager, folder, manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(PATIENCE)

    def send(self, kind, content, metadata=None, subshell=None):
        message = self.client.session.msg(kind, content, metadata=metadata)
        if subshell:
            message["header"]["subshell_id"] = subshell
        self.client.shell_channel.send(message)
        return message["header"]["msg_id"]

    def until(self, condition):
        """What the kernel publishes, up to the first message that meets the condition."""
        heard, deadline = [], time.monotonic() + PATIENCE
        while not heard or not condition(heard[-1]):
            heard.append(self.client.get_iopub_msg(timeout=max(0, deadline - time.monotonic())))
            assert heard[-1]["msg_type"] != "error", heard[-1]["content"]
        return heard

    def finish(self, request):
        return self.until(
            lambda message: (
                message["parent_header"].get("msg_id") == request
                and message["content"].get("execution_state") == "idle"
            )
        )

    def start(self, code, about=None):
        content = {"code": code, "silent": False, "store_history": True, "allow_stdin": True}
        return self.send("execute_request", content, about)

    def run(self, code, cell=None, about=None):
        """Run a cell, and return its outputs."""
        heard = self.finish(self.start(code, {"cellId": cell} if cell else about))
        shown = "execute_result", "display_data"
        return [message["content"]["data"] for message in heard if message["msg_type"] in shown]

    def show(self, code, cell=None):
        """Run a cell, and return the id of the view that it shows last."""
        return self.run(code, cell)[-1][WIDGET]["model_id"]

    def value(self, expression):
        """It is printed, since a result would push others out of `_`, `__` and `___`."""
        heard = self.finish(self.start(f"print(repr({expression}))"))
        return ast.literal_eval("".join(message["content"].get("text", "") for message in heard))

    def ask(self, view, *actions, subshell=None):
        request = {"from": "test", "number": 1, "scene": -1, "actions": actions}
        content = {"comm_id": view, "data": {"method": "custom", "content": request}}
        return self.send("comm_msg", content, subshell=subshell)

    def hear(self, key):
        return said(self.until(lambda message: key in said(message))[-1])

    def answers(self, view):
        replies = map(said, self.finish(self.ask(view)))
        return any(reply.get("frame") == {"answer": 42} for reply in replies)


def said(message):
    """What a view sent to the browser in this message."""
    return (
        message["content"]["data"].get("content", {}) if message["msg_type"] == "comm_msg" else {}
    )


@pytest.fixture(scope="module")
def _kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    # Without folders to look in, "python3" is this Python, whatever kernels the user has.
    manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    manager.start_kernel(cwd=folder, extra_arguments=[f"--ipython-dir={folder}"])
    try:
        kernel = Kernel(manager, folder)
        kernel.run(SETUP)
        yield kernel
        kernel.client.stop_channels()
    finally:
        manager.shutdown_kernel(now=True)


@pytest.fixture
def kernel(_kernel):
    _kernel.run("made = []")
    return _kernel


@pytest.fixture
def on_subshell(kernel):
    """A view, and the subshell that its requests go to."""
    control = kernel.client.control_channel
    control.send(kernel.client.session.msg("create_subshell_request", {}))
    while (reply := control.get_msg(timeout=PATIENCE))["msg_type"] != "create_subshell_reply":
        pass
    view, subshell = kernel.show("Tiny()"), reply["content"]["subshell_id"]
    # ipykernel 7.4 moves a channel to a subshell only with the first answer.
    kernel.ask(view, subshell=subshell)
    kernel.hear("results")
    return view, subshell


def test_a_view_is_shown_live_and_as_a_still(kernel):
    [output] = kernel.run("view = Tiny()\nview")
    assert 'alt="Nothing much."' in output["text/html"] and "image/png" in output
    assert kernel.answers(output[WIDGET]["model_id"])
    assert not any(WIDGET in output for output in kernel.run("view.close()\nview"))


@pytest.mark.parametrize("code", ["Tiny()", "view = Tiny()\nview", "display(Tiny())", "v = Tiny()"])
def test_a_cell_that_is_run_again_frees_its_old_view(kernel, code):
    channels = "len(get_ipython().kernel.comm_manager.comms)"
    record = "getattr(get_ipython().history_manager, 'outputs', {}).values()"
    pictures = f"sum('image/png' in output.bundle for outputs in {record} for output in outputs)"
    kernel.run(code, cell=code)
    kernel.run(code, cell=code)
    before = kernel.value(f"[{channels}, {pictures}]")
    for _ in range(4):
        kernel.run(code, cell=code)
    assert kernel.value(ALIVE) == [5]
    assert kernel.value(f"[{channels}, {pictures}]") == before


def test_colab_names_its_cells_in_its_own_way(kernel):
    for _ in range(2):
        kernel.run("Tiny()", about={"colab": {"cell_id": "theirs"}})
    assert kernel.value(ALIVE) == [1]


def test_a_view_that_only_its_cell_holds_goes_on(kernel):
    named = kernel.show("display(Tiny())\nget_ipython().run_cell('pass');", "shows")
    unnamed = kernel.show("display(Tiny())")
    for _ in range(2):
        kernel.run("Tiny()", "another")
        kernel.run("Tiny()")
    assert kernel.answers(named) and kernel.answers(unnamed)


def test_a_view_that_is_held_or_shown_elsewhere_outlasts_its_cell(kernel):
    held = kernel.show("held = Tiny()\nheld", "first")
    boxed = kernel.show("Tiny()", "second")
    kernel.run("ipywidgets.VBox([_])", "box")
    twice = kernel.show("Tiny()", "third")
    kernel.run("_", "again")
    for cell in "first", "second", "third":
        kernel.run("pass", cell)
    assert kernel.answers(held) and kernel.answers(boxed) and kernel.answers(twice)
    assert kernel.show("held", "first") == held
    kernel.run("pass", "again")
    assert kernel.value(ALIVE) == [0, 1]


def test_other_results_stay_in_the_record(kernel):
    kernel.run("Tiny()", "view")
    kernel.run("'mine'", "words")
    kernel.run("Tiny()", "view")
    assert kernel.value("[_ is made[1](), __, 'mine' in Out.values()]") == [True, "mine", True]
    kernel.run("'next'", "words")
    assert kernel.value("[_, __ is made[1](), ___]") == ["next", True, "mine"]


def test_interrupt_reaches_a_request_that_came_by_a_subshell(kernel, on_subshell):
    view, subshell = on_subshell
    kernel.ask(view, ["hang"], subshell=subshell)
    kernel.hear("busy")
    kernel.manager.interrupt_kernel()
    try:
        assert kernel.hear("results").get("error") == "Interrupted."
    finally:
        (kernel.folder / "enough").touch()
    kernel.manager.interrupt_kernel()  # with nothing running, it must do no harm
    assert kernel.answers(view)


def test_a_request_by_a_subshell_leaves_a_running_cells_figure_alone(kernel, on_subshell):
    view, subshell = on_subshell
    kernel.start("plt.plot([1, 2])\ninput()\nstill_open = plt.get_fignums()")
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.ask(view, subshell=subshell)
    kernel.finish(kernel.send("kernel_info_request", {}, subshell=subshell))  # next in its queue
    kernel.client.input("")
    assert kernel.value("still_open") == [1] and kernel.answers(view)
