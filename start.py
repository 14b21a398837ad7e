"""Set up sppbo in .venv, then open the course or test it.

python start.py [options for JupyterLab]
python start.py test [--quick] [options for pytest]
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / ("python.exe" if os.name == "nt" else "python"))
LOG = VENV / "setup.log"


def run_logged(job: str, *command: str) -> bool:
    """Whether it worked. Its output goes to the log, and a terminal sees the seconds count up."""
    began, done = time.monotonic(), threading.Event()

    def count() -> None:
        while not done.wait(1):
            print(f"\r{job} ... {time.monotonic() - began:.0f} s", end="", file=sys.stderr)

    print(f"{job} ...", end="", file=sys.stderr, flush=True)
    ticking = threading.Thread(target=count if sys.stderr.isatty() else None)
    ticking.start()
    try:
        with LOG.open("a", encoding="utf-8") as log:
            print("$", *command, file=log, flush=True)
            # pip must not wait for an answer to a question that nobody sees.
            failed = subprocess.call(
                command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
    finally:
        done.set()
        ticking.join()
    again = f"\r{job} ..." if sys.stderr.isatty() else ""
    outcome = "failed after" if failed else "done in"
    print(f"{again} {outcome} {time.monotonic() - began:.0f} s", file=sys.stderr)
    return not failed


def need(job: str, *command: str) -> None:
    if not run_logged(job, *command):
        last = LOG.read_text(encoding="utf-8", errors="replace").strip().splitlines()[-12:]
        advice = f"start.py: {job} failed. All of it is in {LOG}; see docs/troubleshooting.md too."
        sys.exit("\n".join(["", *last, "", advice]))


def install(project: str) -> None:
    """uv is quicker, but does not read pip's settings, such as a mirror. So pip may follow it."""
    # Python compiles the few modules that are used when they are, unless it may not keep them.
    compiles, job = bool(sys.dont_write_bytecode), "Step 2 of 3: installing the packages"
    if uv := shutil.which("uv"):
        command = [uv, "pip", "install", "--python", PYTHON]
        if compiles:
            command.append("--compile-bytecode")
        if run_logged(f"{job} with uv", *command, "-e", project):
            return
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
    need(f"{job} with pip", *pip, "--compile" if compiles else "--no-compile", "-e", project)


def works(code: str) -> bool:
    return os.path.exists(PYTHON) and not subprocess.call(
        [PYTHON, "-c", code], stderr=subprocess.DEVNULL
    )


def set_up(testing: bool) -> None:
    """Install, unless that was finished before: in this folder, for this pyproject.toml."""
    state = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp, wanted = VENV / "sppbo-ready", state + (" test" if testing else "")
    if stamp.exists() and stamp.read_text().startswith(wanted) and works("import numpy"):
        return
    print("Setting up sppbo. That takes a minute or two, and only this once.", file=sys.stderr)
    try:
        VENV.mkdir(exist_ok=True)
        LOG.write_text("")
    except OSError as error:
        sys.exit(f"start.py: cannot write to {VENV}: {error.strerror}.")
    if not works("import pip"):
        need("Step 1 of 3: creating .venv", sys.executable, "-m", "venv", str(VENV))
    install(".[test]" if testing else ".")
    warm_up = "from sppbo_core.warm_up import warm_up; warm_up()"
    need("Step 3 of 3: compiling the kernels", PYTHON, "-c", warm_up)
    stamp.write_text(wanted)


def main(words: "list[str]") -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036 (an old Python must get this message)
        sys.exit(f"start.py: sppbo needs Python 3.11 or newer, not {sys.version.split()[0]}.")
    if words in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    testing = words[:1] == ["test"]
    set_up(testing)
    if testing:
        os.chdir(ROOT)
        # The files start in the order that tests/conftest.py gives them.
        spread = "-n auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder"
        command = ["pytest", *spread.split(), *words[1:]]
    else:
        command = ["sppbo_core", "lab", *words]
    os.environ["PATH"] = str(BIN) + os.pathsep + os.environ.get("PATH", "")  # for `!sppbo` in cells
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, "-m", *command])
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows has no exec; Ctrl-C is the child's
    return subprocess.call([PYTHON, "-m", *command])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("start.py: interrupted. Start it again to go on.")
