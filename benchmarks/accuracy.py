"""What estimates of the error and natural modes cost."""
import subprocess
import sys

from marching import ALLEN_CAHN, BURGERS, grid
from service import ROOT, Service, box, bump, row

MEMBRANE = {"grid": {**{axis: {"from": -1, "to": 1, "points": 1025} for axis in "xy"}, "inside": "x<0 || y<0"}, "boundary": {"default": "u = 0"}}


def estimates() -> None:
    """The time of a job with an estimate of its error, over the time without."""
    row("problem", "seconds", "with the estimate", "added", "to the whole job")
    with Service() as service:
        for name, problem in {
            "Poisson, 2049²": bump(2, 2049), "variable k, 2049²": bump(2, 2049, 10), "variable k, 129³": bump(3, 129, 10),
            "a disc, 1025²": {**bump(2, 1025), "grid": grid(1025, 1, False, inside="hypot(x-0.5, y-0.5) < 0.48")},
            "a corner, 1025²": {**MEMBRANE, "equation": "-lap(u) = 1"}, "Poisson, 513²": bump(2, 513),
            "Bratu, 1025²": box(2, 1025, "-lap(u) = 6*exp(u)"), "Allen–Cahn, 512²": ALLEN_CAHN, "Burgers, 1024²": BURGERS,
            "a wave, 1025²": box(2, 1025, "u_tt = lap(u)", initial="exp(-200*((x-0.4)^2+(y-0.5)^2))", time={"end": 1}),
        }.items():
            pairs = [[service.run({**problem, **more}) for more in ({}, {"accuracy": {"estimate": True}})] for _ in range(7)]
            plain, estimated = ({key: min(run[key] for run in runs) for key in ("seconds", "whole")} for runs in zip(*pairs))
            row(name, plain["seconds"], estimated["seconds"], *(f"{estimated[key] / plain[key] - 1:.0%}" for key in plain))


def modes() -> None:
    """Ten modes of the L-shaped membrane on 1025², beside a linear solve there and SciPy's eigsh."""
    with Service() as service:
        linear = service.best({**MEMBRANE, "equation": "-lap(u) = 1"}, 6)["seconds"]
        ours = service.best({**MEMBRANE, "equation": "-lap(u) = lambda*u", "modes": {"count": 10}}, 3)
    seconds, *theirs = map(float, subprocess.run([sys.executable, ROOT / "benchmarks/peers/membrane.py", "1025", "10"], check=True, capture_output=True).stdout.split())
    if max(abs(a / b - 1) for a, b in zip(ours["eigenvalues"], theirs, strict=True)) > 1e-6:
        raise RuntimeError(f"the eigenvalues differ: {ours['eigenvalues']} and {theirs}")
    row("seconds", "iterations", "linear solves' time", "eigsh", "speed-up")
    row(ours["seconds"], ours["iterations"], ours["seconds"] / linear, seconds, seconds / ours["seconds"])
