"""With a version that we do not know, each library behaves in its own way."""

import gc
import weakref
from types import SimpleNamespace

import pytest

from sppbo_core import patches, views
from sppbo_core.cli import lab
from sppbo_core.patches import of_ipykernel, of_ipython


@pytest.fixture(params=[True, False], ids=["known", "unknown"])
def is_known(request, monkeypatch):
    for library in patches.UNKNOWN_FROM:
        module = pytest.importorskip(library)
        if not request.param:
            major, minor = patches.UNKNOWN_FROM[library]
            monkeypatch.setattr(module, "__version__", f"{major}.{minor}.0rc1")
    return request.param


def test_a_view_works_and_only_a_patched_ipywidgets_lets_it_go(is_known):
    view = views.Diagram()
    assert view.frame() and view.get_state()["_may_patch"] == is_known
    left = weakref.ref(view)
    del view
    gc.collect()
    assert (left() is None) == is_known
    if not is_known:
        left().close()


def test_messages_are_routed_only_in_a_known_kernel(is_known):
    comm = SimpleNamespace(handle_msg=print)
    of_ipykernel.take_messages(comm)
    assert (comm.handle_msg is not print) == is_known


def test_outputs_are_touched_only_in_a_known_shell(is_known):
    shell = SimpleNamespace(display_pub=SimpleNamespace(register_hook=print))
    assert of_ipython.can_divert(shell) == is_known
    if not is_known:
        of_ipython.forget_output(shell, object())  # this shell has no record that it could open


def test_only_a_known_server_gets_our_connection(is_known, tmp_path):
    assert ("connection_class" in " ".join(lab.jupyter_options(tmp_path, []))) == is_known
