"""This checkout's speed against an earlier commit's: `python benchmarks/against.py COMMIT`.

Each has a process of its own. They take turns at the same runs, so both meet the same machine.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean, median

from kernels import row

ROOT, ROUNDS = Path(__file__).resolve().parents[1], 9
SERVER = """
import sys, time, numpy as np, sppbo_core as sp
def cost(x): return x @ np.arange(len(x)) % 97
def fits(partial, take): return np.dot(range(len(partial) + 1), [*partial, take]) <= 150
for line in sys.stdin:
    problem, scheme, iterations = eval(line)
    run, start = sp.Run(problem, scheme, 1).step(progress=False), time.process_time()
    run.step(iterations, progress=False)
    print(time.process_time() - start, run.history.sum(), flush=True)
"""
PAPERS = {
    f"SPPBO-{number} on {name}": f"sp.load('{name}'), sp.variant({number}), 2000"
    for name in ("rat195", "a280", "pr439", "lipa60a", "lipa70a", "lipa90a")
    for number in (1, 4, 7)
}
JOBS = PAPERS | {
    "Local search on rat195": "sp.load('rat195'), sp.variant(5, improve=True), 300",
    "Local search on lipa60a": "sp.load('lipa60a'), sp.variant(5, improve=True), 100",
    "Annealing on rat195": "sp.load('rat195'), sp.rival('annealing'), 500_000",
    "Hill climber on lipa60a": "sp.load('lipa60a'), sp.rival('hill climber'), 200_000",
    "Annealing on a Discrete": "sp.Discrete(30, range(4), cost), sp.rival('annealing'), 500",
    "SPPBO-4 on a Discrete": "sp.Discrete(30, range(4), cost), sp.variant(4), 2000",
    "SPPBO-4 on a knapsack": "sp.Discrete(30, [0, 1], cost, feasible=fits), sp.variant(4), 50",
    "SPPBO-4 on a Permutation": "sp.Permutation(30, cost), sp.variant(4), 2000",
}


def ask(server: subprocess.Popen, job: str) -> tuple[float, str]:
    print(job, file=server.stdin, flush=True)
    seconds, fingerprint = server.stdout.readline().split()
    return float(seconds), fingerprint


def check_out(commit: str, folder: Path) -> None:
    archive = folder / "earlier.tar"
    subprocess.run(["git", "archive", "--output", archive, commit], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, folder)


def compare(commit: str) -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        check_out(commit, Path(folder))
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        servers = [
            stack.enter_context(subprocess.Popen([sys.executable, "-c", SERVER], cwd=home, **pipes))
            for home in (folder, ROOT)
        ]
        row("Run", f"Speed against {commit}", "Least, most", "The same run", head=True)
        medians = {}
        for name, job in JOBS.items():
            rounds = [[ask(server, job) for server in servers] for _ in range(ROUNDS)]
            gains = [then[0] / now[0] for then, now in rounds]
            same = "yes" if all(then[1] == now[1] for then, now in rounds) else "no"
            medians[name] = median(gains)
            row(name, f"{medians[name]:.2f}", f"{min(gains):.2f}, {max(gains):.2f}", same)
        mean = geometric_mean(medians[name] for name in PAPERS)
        row("The paper's instances, geometric mean", f"{mean:.2f}", "", "")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="such as HEAD~1")
    compare(parser.parse_args().commit)
