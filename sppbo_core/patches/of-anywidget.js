// Keeps a view working where anywidget would drop its messages.

const RESCUED = Symbol.for("sppbo: hears again"); // shared by all copies of this module

/**
 * If a module takes over two seconds to load, as on a slow machine during Run All, anywidget drops
 * every later message to its widget. Then messages go straight to the handler that it overrides.
 * Unpatched, such a view waits for the kernel until its cell is run again.
 *
 * JupyterLab's `on_msg` replaces the handler, but Colab's adds one. So ours goes in only where
 * anywidget's is deaf, and only once, or each message would be handled twice.
 */
export async function keepHearing(model) {
  try {
    if (!model.get("_may_patch")) return; // see __init__.py
    const widget = await model.widget_manager.get_model(model.get("_comm_id"));
    const anywidget = Object.getPrototypeOf(widget);
    if (!Object.hasOwn(anywidget, "_handle_comm_msg")) return; // this version drops nothing
    const meaningless = { content: { data: {} } };
    const isDeaf = await widget._handle_comm_msg(meaningless).then(
      () => false,
      () => true,
    );
    if (!isDeaf || widget[RESCUED]) return;
    widget[RESCUED] = true;
    widget.comm.on_msg(Object.getPrototypeOf(anywidget)._handle_comm_msg.bind(widget));
  } catch {
    // A front end without these parts: the usual way stays in place.
  }
}
