"""How fast problems are solved. Each time is the best of a few runs."""
import json
import math
import os
import shutil
import subprocess
import time
import urllib.request
from functools import cache

from service import ROOT, Json, Service, box, bump, row

CORES = str(len(os.sched_getaffinity(0)))
BUILT = ROOT / "target/peers"
COMPILERS = {"hypre": "mpicc -O2 -I/usr/include/hypre hypre_poisson.c -lHYPRE -lm",
             "general": "mpicc -O2 -I/usr/include/hypre -I/usr/include/suitesparse general.c -lHYPRE -lcholmod -lumfpack -lm",
             "fftw": "gcc -O3 -march=native -fopenmp fftw_poisson.c -lfftw3_omp -lfftw3 -lm",
             "marching": "gcc -O3 -march=native -ffast-math -fopenmp marching.c -lm",
             "triad": "gcc -O3 -march=native -fopenmp triad.c"}
MPI = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "-np"]


def peer(name: str, *arguments: object) -> Json:
    BUILT.mkdir(exist_ok=True)
    if not (BUILT / name).exists():
        subprocess.run([*COMPILERS[name].split(), "-o", str(BUILT / name)], check=True, cwd=ROOT / "benchmarks/peers")
    launcher = {"hypre": [*MPI, CORES], "general": [*MPI, "1", "--bind-to", "none"]}
    command = [*launcher.get(name, []), str(BUILT / name), *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, capture_output=True, env={**os.environ, "OPENBLAS_NUM_THREADS": CORES}).stdout)


@cache
def triad() -> float:
    bandwidth = peer("triad")
    print(f"{CORES} cores, triad {bandwidth} GB/s")
    return bandwidth


def peers() -> None:
    """The service beside hypre and FFTW, on the same discrete problems."""
    row("problem", "method", "seconds", "whole", "peer", "its seconds", "speed-up")
    with Service() as service:
        for dimensions, points, slope, method, name in [(2, 4097, 0, "fmg", "hypre"), (3, 257, 0, "fmg", "hypre"), (2, 4097, 10, "auto", "hypre"),
                                                        (2, 3000, 10, "auto", "hypre"), (3, 257, 10, "auto", "hypre"), (2, 4097, 0, "auto", "fftw"), (3, 257, 0, "auto", "fftw")]:
            settings = [(slope, "pfmg"), (slope, "pcg")] if name == "hypre" else [(CORES,)]
            theirs = min((peer(name, dimensions, points - 1, *setting) for setting in settings), key=lambda run: run["seconds"])
            ours = service.best(bump(dimensions, points, slope, method=method))
            if abs(ours["fields"]["u"]["max"] / theirs["max"] - 1) > 1e-6:
                raise RuntimeError(f"the answers differ: {ours} and {theirs}")
            row(f"{'variable' if slope else 'constant'} {points}^{dimensions}", f"{method} ({ours['method']})", ours["seconds"], ours["whole"], name, theirs["seconds"], theirs["seconds"] / ours["seconds"])


def kernels() -> None:
    """The time of one step or iteration, as the difference of a long and a short run, and the bandwidth that it implies."""
    def marching(equation: Json, scheme: str, step: float, side: Json = None) -> Json:
        sides = {"boundary": {"default": side}} if side else {}
        return lambda count: box(2, 2049, equation, initial="x*(1-x)*y*(1-y)", time={"end": count * step, "step": step, "scheme": scheme}, **sides)

    def iterating(dimensions: int, points: int, slope: float, method: str) -> Json:
        return lambda count: bump(dimensions, points, slope, method=method, maxIterations=count, tolerance=1e-15)

    # A time step counts each of its arrays once. The iterations count what each pass reads and writes, on all levels.
    cases = [("ftcs step, 2049^2", marching({"type": "diffusion"}, "ftcs", 5e-8), 400, 16 * 2049**2),
             ("adi step, 2049^2", marching({"type": "diffusion"}, "adi", 1e-4), 100, 16 * 2049**2),
             ("wave step, 2049^2", marching({"type": "wave", "speed": 1}, "leapfrog", 3e-4), 400, 16 * 2049**2),
             ("shallow-water step, 2049^2", marching({"type": "shallow-water", "depth": 0.1}, "staggered", 3e-4, {"type": "wall"}), 300, 32 * 2049**2),
             ("constant V cycle, 4097^2", iterating(2, 4097, 0, "multigrid"), 4, (48 + 8) * 4 / 3 * 4097**2),
             ("constant V cycle, 257^3", iterating(3, 257, 0, "multigrid"), 4, (48 + 4) * 8 / 7 * 257**3),
             ("variable V cycle, 4097^2", iterating(2, 4097, 10, "multigrid"), 4, (112 + 8) * 4 / 3 * 4097**2),
             ("constant CG iteration, 4097^2", iterating(2, 4097, 0, "cg"), 10, 144 * 4097**2)]
    bandwidth = triad()
    row("kernel", "ms", "GB/s", "share of triad")
    with Service() as service:
        for name, problem, count, traffic in cases:
            long, short = (service.best(problem(n), 5, may_fail=True) for n in (count + 1, 1))
            seconds = (long["seconds"] - short["seconds"]) / (long["steps"] - short["steps"] or long["iterations"] - short["iterations"])
            row(name, 1e3 * seconds, traffic / seconds / 1e9, traffic / seconds / 1e9 / bandwidth)


def harder() -> None:
    """Nonlinear and convective problems, against a variable-coefficient linear solve of the same size."""
    row("problem", "heap", "seconds", "µs an unknown", "iterations", "times the linear solve")
    for heap, cases in [("2g", [("bratu", n, n, {}) for n in (257, 513, 1025)] + [("burgers-system", n, n, {}) for n in (129, 257, 513)]),
                        ("6g", [("smith-hutton", 2001, 1001, {"peclet": peclet}) for peclet in (10, 1e3, 1e6)])]:
        with Service(heap=heap) as service:
            for example, nx, ny, parameters in cases:
                problem, linear = service.call("GET", "examples/" + example), bump(2, ny, 10)
                problem["grid"]["x"]["points"], problem["grid"]["y"]["points"] = nx, ny
                problem["parameters"].update(parameters)
                linear["grid"]["x"].update(points=nx, to=(nx - 1) / (ny - 1))
                ours, reference = service.best(problem, 8), service.best(linear, 8)
                row(f"{example} {nx} × {ny} {parameters or ''}", heap, ours["seconds"], 1e6 * ours["seconds"] / ours["unknowns"], ours["iterations"], ours["seconds"] / reference["seconds"])


def coupled() -> None:
    """Fields that must be solved together, each on two grids."""
    row("problem", "points", "seconds", "linear iterations", "Newton steps", "method", "least", "greatest")
    spinodal = {"initial": "0.1*sin(pi*x/6 + 2*cos(pi*y/12))", "time": {"end": 10, "step": 1}}
    with Service() as service:
        for example, sizes, changes in [("spinodal", (128, 256), spinodal), ("clamped-plate", (257, 513), {}), ("driven-cavity", (129, 257), {})]:
            for points in sizes:
                problem = {**service.call("GET", "examples/" + example), **changes, "outputs": {}}
                problem["grid"]["x"]["points"] = problem["grid"]["y"]["points"] = points
                run = service.best(problem, 2)
                if "was tried" in run["why"]:
                    raise RuntimeError(f"multigrid gave way to another method: {run['why']}")
                field = next(iter(run["fields"].values()))
                row(example, f"{points}²", run["seconds"], run["iterations"], run["nonlinearIterations"], f"{run['method']} + {run['preconditioner']}", f"{field['min']:.6g}", f"{field['max']:.6g}")


def scaling() -> None:
    """Constant-coefficient multigrid from 4 to 64 million unknowns, the first job after start-up, and a download."""
    for _ in range(5):
        with Service(heap="1g") as service:
            runs = [service.run(bump(2, 4097, method="fmg"))["seconds"] for _ in range(4)]
            print(f"4097^2 in a 1 GB heap: the first job takes {runs[0]:.3f} s and the fourth {runs[3]:.3f} s")
    with Service(heap="1g") as service:
        job = service.call("POST", "jobs?wait=60", bump(2, 4097))["id"]
        url = f"http://127.0.0.1:{service.port}/api/v1/jobs/{job}/result?format=npy"
        for name, source in [("download", url), ("file copy", (service.folder / "download").as_uri())]:
            times = []
            for _ in range(6):
                (service.folder / name).unlink(missing_ok=True)
                start = time.time()
                with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(source) as given, open(service.folder / name, "wb") as copy:
                    shutil.copyfileobj(given, copy, 1 << 20)
                times.append(time.time() - start)
            print(f"{name} of 134 MB: {min(times):.3f} s")
    row("points", "seconds", "ns an unknown", "bytes an unknown")
    with Service() as service:
        service.best(bump(2, 4097, method="fmg"))
        for points in (2049, 4097, 8193):
            seconds, idle = service.best(bump(2, points, method="fmg"), 8)["seconds"], service.live_heap()
            # Many sweeps keep the job running, with its hierarchy built, while the heap is counted.
            job = "jobs/" + service.call("POST", "jobs", bump(2, points, method="fmg", preSweeps=50, postSweeps=50, cycle="w", tolerance=1e-300))["id"]
            while not service.call("GET", job + "/residuals")["residuals"]:
                time.sleep(0.02)
            held = service.live_heap() - idle
            service.call("DELETE", job)
            row(f"{points}^2", seconds, 1e9 * seconds / points**2, held / points**2)


def elements() -> None:
    """Differences and elements on the duct problem, against its series solution."""
    odd = range(1, 40, 2)
    centre = 0.5 - 16 / math.pi**3 * sum((-1) ** (n // 2) / n**3 / math.cosh(n * math.pi / 2) for n in odd)
    flow = 4 / 3 * (1 - 192 / math.pi**5 * sum(math.tanh(n * math.pi / 2) / n**5 for n in range(1, 2000, 2)))
    print(f"centre {centre:.9f}, flow {flow:.9f}; each cell is the error of the one, then of the other")
    row("points", "differences", "bilinear", "biquadratic")
    with Service() as service:
        for points in (5, 11, 21, 41, 81):
            axis = {"from": -1, "to": 1, "points": points}
            fields = [service.run(box(2, points, {"type": "poisson", "source": 1}, grid={"x": axis, "y": axis}, discretization=kind, solver={"tolerance": 1e-12}))["fields"]["u"]
                      for kind in ({}, {"method": "finite-element"}, {"method": "finite-element", "degree": 2})]
            row(f"{points}²", *(f"{u['max'] - centre:+.1e}, {u['integral'] - flow:+.1e}" for u in fields))


def methods() -> None:
    """Every method that applies, on the unit cube, as iterations and seconds."""
    with Service("--residuum.limits.wall-time=20s") as service:
        solvers = [{"method": method["name"]} for method in service.call("GET", "methods")["items"] if method["name"] != "thomas"]
        solvers += [{"method": "cg", "preconditioner": name} for name in ("jacobi", "ssor", "ilu", "milu", "rilu", "multigrid", "amg")]
        row("method", "17^3", "33^3", "65^3")
        for solver in solvers:
            cells = []
            for points in (17, 33, 65):
                slow = solver["method"] in ("lu", "banded-lu", "jacobi", "gauss-seidel", "pseudo-transient", "steepest-descent")
                run = None if slow and points == 65 else service.best(bump(3, points, maxIterations=100_000, **solver), 1 if slow and points == 33 else 3, may_fail=True)
                cells.append("–" if not run else f"{run['iterations']} in {run['seconds']:.2g} s" if run["reason"] == "converged" else run["reason"])
            row(" + ".join(f"`{name}`" for name in solver.values()), *cells)
