// Tells JupyterLab which notebooks are lessons: those that name sppbo_core in a cell.
// The styles and keys in overrides.d/ apply only where this has left a mark.
{
  const LESSON = "sp-lesson"; // a class of a lesson's panel
  const IN_FRONT = "data-sp-lesson"; // an attribute of the body, while the reader is in a lesson

  const namesUs = (cell) => cell.model.sharedModel.getSource().includes("sppbo_core");

  function markBody(app) {
    document.body.toggleAttribute(IN_FRONT, Boolean(app.shell.currentWidget?.hasClass(LESSON)));
  }

  function markIfLesson(app, panel) {
    const notebook = panel.content;
    if (!panel.hasClass(LESSON) && !notebook.widgets.some(namesUs)) return;
    panel.addClass(LESSON);
    markBody(app);
    // JupyterLab may leave distant cells out of the page, and a slide could not show those.
    if (notebook.notebookConfig.windowingMode !== "none") {
      notebook.notebookConfig = { ...notebook.notebookConfig, windowingMode: "none" };
    }
  }

  function activate(app) {
    app.shell.currentChanged?.connect(() => markBody(app));
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel, context) {
        context.ready.then(() => {
          if (panel.isDisposed) return;
          markIfLesson(app, panel);
          // A new notebook becomes a lesson while it is being written.
          panel.content.activeCellChanged.connect(() => markIfLesson(app, panel));
        });
      },
    });
  }

  // JupyterLab looks for a prebuilt extension here. This one imports nothing, so it needs no build.
  const plugin = { id: "sppbo-lessons:mark", autoStart: true, activate };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["sppbo-lessons"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
}
