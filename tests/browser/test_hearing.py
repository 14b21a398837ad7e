"""`mount` in live.js, on stand-ins for the two ways in which a front end takes a comm's handler."""

import json

import pytest

from sppbo_core.views.host import wire

pytestmark = pytest.mark.browser
TIMES_HANDLED = """async ([sources, adds, deaf, mayPatch]) => {
  const urls = {};
  for (const [name, source] of Object.entries(JSON.parse(sources))) {
    const linked = source.replace(/from "\\.\\/(.+?)"/g, (_, to) => `from "${urls[to]}"`);
    urls[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
  }
  const { mount } = await import(urls["host/live.js"]);

  let [handlers, handled] = [[], 0];
  class Widget {
    comm = { on_msg: (handler) => (handlers = adds ? [...handlers, handler] : [handler]) };
    async _handle_comm_msg({ content }) {
      handled += content.data.method === "custom";
    }
  }
  class AnyWidget extends Widget {
    async _handle_comm_msg(message) {
      if (deaf) throw new Error("its module took too long to load");
      return super._handle_comm_msg(message);
    }
  }
  const widget = new AnyWidget();
  widget.comm.on_msg((message) => widget._handle_comm_msg(message));

  const widget_manager = { get_model: async () => widget };
  const model = { widget_manager, get: () => mayPatch, on() {}, off() {}, send() {} };
  const show = () => mount(model, document.body, () => () => {});
  await Promise.all([show(), show()]); // one widget in two cells
  const reply = { content: { data: { method: "custom" } } };
  await Promise.allSettled(handlers.map((handler) => handler(reply)));
  return handled;
}"""


@pytest.mark.parametrize("deaf", [False, True], ids=["loaded in time", "loaded late"])
@pytest.mark.parametrize("adds", [False, True], ids=["JupyterLab replaces", "Colab adds"])
def test_a_reply_is_handled_once(lab, adds, deaf):
    with lab.context.new_page() as page:
        assert page.evaluate(TIMES_HANDLED, [json.dumps(wire.modules([])), adds, deaf, True]) == 1


def test_an_unknown_anywidget_keeps_its_own_handler(lab):
    with lab.context.new_page() as page:
        assert page.evaluate(TIMES_HANDLED, [json.dumps(wire.modules([])), False, True, False]) == 0
