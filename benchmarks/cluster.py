"""A cluster under faults. Every server is a process of this script's on loopback, and the faults are bounded in count."""
import collections
import contextlib
import hashlib
import http.client
import json
import os
import random
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from service import FLAGS, JAR, JAVA, ROOT, Json, Server, Service, box, bump, free_port

GAUGES = [{"name": "a", "x": 0.4, "y": 0.3}]
PULSE = "exp(-60*((x-0.4)^2+(y-0.5)^2))"
QUICK = [bump(2, 33), bump(2, 65, 10), bump(2, 257), box(1, 101, "u_t = u_xx + u*(1-u)", initial="x*(1-x)", time={"end": 1, "snapshots": 4})]
# These take some ten seconds each, so that many are killed on the way.
LONG = [box(2, 257, "u_tt = lap(u)", initial=PULSE, time={"end": 150, "snapshots": 5}),
        box(2, 129, "u_t = div((0.01+u^2)*grad(u)) + sin(9*t)*x", initial=PULSE, time={"end": 4, "snapshots": 5, "gauges": GAUGES}),
        {**box(2, 129, {"type": "shallow-water", "nonlinear": True, "depth": "x-0.2"}, initial="0.02*" + PULSE, time={"end": 4, "snapshots": 5, "gauges": GAUGES}),
         "boundary": {"default": {"type": "wall"}}}]


def postgres() -> Server:
    """SIGQUIT ends it without a checkpoint, so that it must recover as after a crash. It refuses to run as root."""
    programs = Path(shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))).parent
    folder, port, user = Path(tempfile.mkdtemp(prefix="residuum-")), free_port(), "postgres" if os.geteuid() == 0 else None
    if user:
        shutil.chown(folder, user)
    subprocess.run([programs / "initdb", "-D", "data", "-U", "residuum", "-A", "trust"], cwd=folder, user=user, check=True, capture_output=True)
    return Server(port, folder, [str(programs / "postgres"), "-D", "data", "-p", str(port), "-h", "127.0.0.1", "-k", ""], signal.SIGQUIT, user)


def object_store() -> Server:
    """The S3Proxy that `mvn test` fetches."""
    folder, port = Path(tempfile.mkdtemp(prefix="residuum-")), free_port()
    (folder / "objects/results").mkdir(parents=True)
    (folder / "settings").write_text(f"s3proxy.endpoint=http://127.0.0.1:{port}\ns3proxy.authorization=aws-v2-or-v4\ns3proxy.identity=key\ns3proxy.credential=secret\n"
                                     f"jclouds.provider=filesystem\njclouds.identity=none\njclouds.credential=none\njclouds.filesystem.basedir={folder / 'objects'}\n")
    return Server(port, folder, [str(JAVA), "-XX:TieredStopAtLevel=1", "-jar", str(ROOT / "target/servers/s3proxy.jar"), "--properties", "settings"], signal.SIGKILL)


def quick_launch(folder: str) -> tuple[str, ...]:
    """Unpacks the jar and archives its classes, which nearly halves the time of a start."""
    subprocess.run([JAVA, "-Djarmode=tools", "-jar", JAR, "extract", "--destination", folder], check=True)
    launch = ("-XX:+UseSerialGC", "-jar", f"{folder}/{JAR.name}")
    subprocess.run([JAVA, *FLAGS, "-XX:ArchiveClassesAtExit=classes.jsa", "-Dspring.context.exit=onRefresh", *launch], cwd=folder, check=True, capture_output=True)
    return (f"-XX:SharedArchiveFile={folder}/classes.jsa", *launch)


def digest(node: Service, job: Json, problem: Json) -> str:
    """Of every snapshot and every gauge."""
    routes = ["result?format=netcdf", *(["gauges"] if "gauges" in problem.get("time", {}) else [])]
    replies = [node.request("GET", f"jobs/{job['id']}/{route}") for route in routes]
    if any(status != 200 for status, _ in replies):
        return "unreadable"
    return hashlib.sha256(b"".join(content for _, content in replies)).hexdigest()


def chaos(count: int = int(os.environ.get("KILLS", 200))) -> None:
    """Three nodes with no folder in common, on PostgreSQL and S3, under kill -9, pauses, and outages of both stores."""
    problems = QUICK + LONG
    accepted: dict[str, int] = {}
    replies: collections.Counter[str] = collections.Counter()
    faults: collections.Counter[str] = collections.Counter()
    stop, chance = threading.Event(), random.Random(1)

    def ask(method: str, path: str, body: Json = None) -> Json:
        try:
            status, content = random.choice(nodes).request(method, path, body)
        except (OSError, http.client.HTTPException):
            status, content = 0, b""
        replies[str(status or "no reply")] += 1
        return json.loads(content) if status in (200, 202) else None

    def submit(kinds: range) -> None:
        """A long job is followed by the next only when it has ended, so that the queue stays short."""
        while not stop.wait(1 if kinds[0] == 0 else 15):
            kind = random.choice(kinds)
            if job := ask("POST", "jobs", problems[kind]):
                accepted[job["id"]] = kind
                while kind >= len(QUICK) and not stop.wait(1) and "summary" not in (ask("GET", "jobs/" + job["id"]) or {}):
                    pass

    with postgres() as database, object_store() as store, contextlib.ExitStack() as stack:
        settings = ["--residuum." + setting for setting in (
            f"database.url=jdbc:postgresql://127.0.0.1:{database.port}/postgres", "database.username=residuum", f"storage.s3.endpoint=http://127.0.0.1:{store.port}",
            "storage.s3.bucket=results", "storage.s3.access-key=key", "storage.s3.secret-key=secret", "checkpoint-interval=2s", "warm-up=false")]
        launch = quick_launch(stack.enter_context(tempfile.TemporaryDirectory(prefix="residuum-")))
        nodes = [stack.enter_context(Service(*settings, heap="768m", launch=launch)) for _ in range(3)]
        undisturbed = [digest(nodes[0], nodes[0].call("POST", "jobs?wait=280", problem), problem) for problem in problems]
        clients = [threading.Thread(target=submit, args=(kinds,), daemon=True) for kinds in (range(len(QUICK)), range(len(QUICK), len(problems)))]
        for client in clients:
            client.start()
        for kill in range(1, count + 1):
            time.sleep(chance.uniform(0, 1))
            node = chance.choice(nodes)
            node.kill()
            node.start()
            faults["kills"] += 1
            if kill % 50 == 5:
                node = chance.choice(nodes)
                node.process.send_signal(signal.SIGSTOP)
                time.sleep(15)
                node.process.send_signal(signal.SIGCONT)
                faults["pauses"] += 1
            for turn, name, server in ((10, "database outages", database), (15, "store outages", store)):
                if kill % 50 == turn:
                    server.kill()
                    time.sleep(12)
                    server.start()
                    faults[name] += 1
            if kill % 20 == 0:
                print(f"{kill} kills, {len(accepted)} jobs", flush=True)
        stop.set()
        for client in clients:
            client.join()
        outcomes: collections.Counter[str] = collections.Counter()
        resumed = 0
        for name, kind in accepted.items():
            node = chance.choice(nodes)
            status, content = node.request("GET", f"jobs/{name}?wait=280")
            job = json.loads(content)
            outcome = "lost" if status != 200 else job["status"]
            if outcome == "succeeded" and (found := digest(node, job, problems[kind])) != undisturbed[kind]:
                outcome = found if found == "unreadable" else "other bytes"
            if outcome != "succeeded":
                print(outcome, kind, job)
            outcomes[outcome] += 1
            resumed += "resumedAt" in job.get("summary", {})
        print(f"{dict(faults)}; {len(accepted)} jobs accepted, {sum(kind >= len(QUICK) for kind in accepted.values())} of them long: {dict(outcomes)}; "
              f"{resumed} resumed; replies {dict(replies)}")
        if set(outcomes) != {"succeeded"} or "500" in replies or "unreadable" in undisturbed:
            raise RuntimeError("a job was lost, failed or gave other bytes, or a request got 500")
