// Tells JupyterLab which notebooks are lessons: those that name sppbo_core in a cell.
// The styles and keys in overrides.d/ apply only where this has left a mark.
{
  const LESSON = "sp-lesson"; // a class of a lesson's panel
  const IN_FRONT = "data-sp-lesson"; // an attribute of the body, while the reader is in a lesson

  const namesUs = (cell) => cell.model.sharedModel.getSource().includes("sppbo_core");

  function markBody(app) {
    document.body.toggleAttribute(IN_FRONT, Boolean(app.shell.currentWidget?.hasClass(LESSON)));
  }

  const windowingOf = (notebook) => notebook.notebookConfig.windowingMode;

  function setWindowing(notebook, windowingMode) {
    notebook.notebookConfig = { ...notebook.notebookConfig, windowingMode };
  }

  function markIfLesson(app, panel) {
    const notebook = panel.content;
    if (!panel.hasClass(LESSON) && !notebook.widgets.some(namesUs)) return;
    panel.addClass(LESSON);
    markBody(app);
    // These modes leave distant cells out of the page, and a slide could not show those.
    if (["full", "defer"].includes(windowingOf(notebook))) setWindowing(notebook, "none");
  }

  async function follow(app, panel, context) {
    const notebook = panel.content;
    // JupyterLab throws errors if a notebook on screen leaves the mode "contentVisibility". So a
    // notebook enters that mode only once its file is read, and has proved to be no lesson.
    const isPutOff = windowingOf(notebook) === "contentVisibility";
    if (isPutOff) setWindowing(notebook, "defer");
    await context.ready;
    if (panel.isDisposed) return;
    markIfLesson(app, panel);
    if (isPutOff && windowingOf(notebook) === "defer") setWindowing(notebook, "contentVisibility");
    // A new notebook becomes a lesson while it is being written.
    notebook.activeCellChanged.connect(() => markIfLesson(app, panel));
  }

  function activate(app) {
    app.shell.currentChanged?.connect(() => markBody(app));
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel, context) {
        follow(app, panel, context);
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
