"""Starts the packaged service on a free loopback port, and talks to it."""
import contextlib
import http.client
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Self

ROOT = Path(__file__).resolve().parent.parent
JAR = ROOT / "target/residuum.jar"
JAVA = Path(os.environ["JAVA_HOME"], "bin", "java") if "JAVA_HOME" in os.environ else Path(shutil.which("java") or "java").resolve()
FLAGS = ["--add-modules=jdk.incubator.vector", *os.environ.get("JAVA_FLAGS", "").split()]
Json = Any


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """A context manager for a process that listens on a port. It can be ended abruptly and started again on the same files, which are temporary."""

    def __init__(self, port: int, folder: Path, command: list[str], end: signal.Signals = signal.SIGKILL, user: str | None = None) -> None:
        self.port, self.folder, self.command, self.end, self.user = port, folder, command, end, user

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        shutil.rmtree(self.folder)

    def start(self) -> None:
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(self.command, cwd=self.folder, stdout=log, stderr=log, user=self.user)
        deadline = time.time() + 120
        while self.process.poll() is None and time.time() < deadline:
            with contextlib.suppress(OSError):
                if self.is_ready():
                    return
            time.sleep(0.1)
        self.kill()
        raise RuntimeError(f"{self.command[0]} did not start:\n" + (self.folder / "log").read_text()[-2000:])

    def is_ready(self) -> bool:
        """A store listens a little before it serves."""
        socket.create_connection(("127.0.0.1", self.port)).close()
        time.sleep(2)
        return True

    def kill(self) -> None:
        self.process.send_signal(self.end)
        self.process.wait()


class Service(Server):
    """Residuum itself."""

    def __init__(self, *settings: str, heap: str = "6g", launch: tuple[str, ...] = ("-jar", str(JAR))) -> None:
        port, folder = free_port(), Path(tempfile.mkdtemp(prefix="residuum-"))
        super().__init__(port, folder, [str(JAVA), *FLAGS, f"-Xmx{heap}", *launch, f"--server.port={port}", f"--residuum.data-dir={folder / 'data'}", *settings])

    def is_ready(self) -> bool:
        return self.request("GET", "/actuator/health")[0] == 200

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)

    def request(self, method: str, path: str, body: Json = None, over: http.client.HTTPConnection | None = None) -> tuple[int, bytes]:
        """A path without a leading slash lies under /api/v1. A body of bytes is sent as it is."""
        connection = over or self.connect()
        try:
            connection.request(method, path if path.startswith("/") else "/api/v1/" + path, body if body is None or isinstance(body, bytes) else json.dumps(body).encode())
            reply = connection.getresponse()
            return reply.status, reply.read()
        finally:
            if not over:
                connection.close()

    def call(self, method: str, path: str, body: Json = None) -> Json:
        status, content = self.request(method, path, body)
        if status >= 300:
            raise RuntimeError(f"{method} {path}: {status} {content[:400]!r}")
        return json.loads(content) if content else None

    def run(self, problem: Json, may_fail: bool = False) -> Json:
        """The job's summary, with `whole`, the seconds from the POST to the stored result."""
        start = time.time()
        job = self.call("POST", "jobs?wait=280", problem)
        whole = time.time() - start
        self.call("DELETE", "jobs/" + job["id"])
        if job["status"] != "succeeded" and not may_fail:
            raise RuntimeError(f"the job did not succeed: {job}")
        return {**job["summary"], "whole": whole}

    def best(self, problem: Json, runs: int = 4, may_fail: bool = False) -> Json:
        return min((self.run(problem, may_fail) for _ in range(runs)), key=lambda summary: summary["seconds"])

    def live_heap(self) -> int:
        """The bytes that are reachable now, by a histogram after a full collection."""
        histogram = subprocess.run([str(JAVA.with_name("jcmd")), str(self.process.pid), "GC.class_histogram"], check=True, capture_output=True, text=True)
        return int(histogram.stdout.split()[-1])


def box(dimensions: int, points: int, equation: Json, **more: Json) -> Json:
    """A problem on the unit square or cube, with u = 0 on its sides."""
    return {"grid": {axis: {"from": 0, "to": 1, "points": points} for axis in "xyz"[:dimensions]}, "equation": equation,
            "boundary": {"default": {"type": "dirichlet", "value": 0}}, **more}


def bump(dimensions: int, points: int, slope: float = 0, **solver: Json) -> Json:
    """The problem of the comparison: a bump of source, and a diffusivity of 1 + slope x y."""
    source = "1+100/(1+200*((x-0.3)^2+(y-0.6)^2%s))" % ("+(z-0.45)^2" if dimensions == 3 else "")
    return box(dimensions, points, {"type": "diffusion", "diffusivity": f"1+{slope}*x*y", "source": source}, solver=solver)


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True)
