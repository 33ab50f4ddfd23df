"""Damaged problems and files, posted to a service on loopback that has a small heap."""
import collections
import copy
import gzip
import io
import json
import os
import random
import re
import threading
import time
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from service import ROOT, Json, Service, bump

PIECES = [b"", b"-", b"0", b"1e999", b"1e-320", b"99999999999", b",", b";", b'"', b"\n", b"\0", b"(", b")", b"^", b"NaN", b"[", b"{", b".", b"\xff\xff\xff\x7f", "²".encode()]
WORDS = ["u_x", "u_tt", "u_xxyy", "dt(", "grad(", "lap(", "div(", "dn(", "normal", "∇", "=", "]", "[u, 1]*", "random(", "v", "*u", "+", "-", "/0", "lambda", "*t", "^", "*1e200"]
VALUES: list[Json] = [None, True, 0, -1, 3, 0.5, 1e300, 1e-300, "", "x", "u", "t", "u_x", "1/0", "1/x", "sqrt(-x)", "x>0.4", "x>9e9", [], [[]], [1], [None], [[1, 2], [3]], {}, [{}],
                      {"dataset": "x"}, {"job": "x"}, {"table": [[0, 1], [1, 2]]}, {"type": "open"}, {"type": "wall"}, {"type": "absorbing"}, "wave", "shallow-water", "weno5",
                      "etdrk4", "rkc", "adi", "fft", "lu", "hll", "spherical", "finite-element"]
ADDED = ["initial", "exact", "grid/inside", "grid/holes/h", "grid/coordinates", "grid/x/periodic", "solver/method", "time/step", "time/scheme", "time/flux", "modes/count", "modes/near",
         "accuracy/estimate", "accuracy/tolerance", "outputs/q", "boundary/xmin", "discretization/method"]


def damaged(content: bytes, chance: random.Random) -> bytes:
    for _ in range(chance.randint(1, 3)):
        at = chance.randint(0, len(content) if chance.random() < 0.6 else min(300, len(content)))
        piece = chance.randbytes(1) if chance.random() < 0.4 else chance.choice(PIECES)
        content = content[:at] + piece + content[at + chance.choice([len(piece)] * 12 + [0, 1, 2, 3, 999]):]
    return content


def places(tree: Json) -> Iterator[tuple[Json, Json]]:
    for key in tree if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else ():
        yield tree, key
        yield from places(tree[key])


def mutant(problem: Json, chance: random.Random) -> bytes:
    """Its bytes are damaged, or a value is replaced, added or removed, or a formula gains a word."""
    problem, kind = copy.deepcopy(problem), chance.random()
    if kind < 0.25:
        return damaged(json.dumps(problem).encode(), chance)
    holder, key = chance.choice(list(places(problem)))
    if kind < 0.45:
        *path, key = chance.choice(ADDED).split("/")
        holder = problem
        for name in path:
            holder = holder.setdefault(name, {})
    if kind > 0.95:
        del holder[key]
    elif kind > 0.7 and isinstance(text := holder[key], str):
        at = chance.randint(0, len(text))
        holder[key] = text[:at] + chance.choice(WORDS) + text[at:]
    else:
        holder[key] = chance.choice(VALUES)
    return json.dumps(problem).encode()


def sample_problems() -> list[Json]:
    """The examples, on few points and for a short time."""
    problems = [json.loads(re.sub(r'"points": \d+', '"points": 9', file.read_text()))["problem"] for file in sorted((ROOT / "src/main/resources/examples").iterdir())]
    for problem in problems:
        if "time" in problem:
            problem["time"].update(end=problem["time"]["end"] / 100, snapshots=2)
    return problems


def sample_files(service: Service) -> list[bytes]:
    job = service.call("POST", "jobs?wait=60", bump(2, 5))
    files = {kind: service.request("GET", f"{job['links']['result']}?format={kind}")[1] for kind in ("npy", "csv", "netcdf", "json", "png")}
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as npz:
        npz.writestr("depth.npy", files["npy"])
    return [*files.values(), archive.getvalue(), gzip.compress(files["csv"], mtime=0), b"a;b\n1,5;2\n3;\"4\"\n", b",0,1\n0,1.5,2\n1,NA,3\n",
            b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n1 1 2.5\n3 2 -1\n",
            b"ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 2\nNODATA_value -9999\n1 2 3\n4 -9999 6\n",
            *(file.read_bytes() for file in sorted((ROOT / "src/test/resources").rglob("*")) if file.suffix in (".nc", ".h5", ".tif", ".xlsx", ".npz"))]


def mutants(count: int = int(os.environ.get("MUTANTS", 200_000)), rounds: int = 10) -> None:
    """Mutated problems and files in a 512 MB heap. Every accepted problem is run, and every accepted file is previewed."""
    outcomes: collections.Counter[str] = collections.Counter()
    faults: collections.Counter[str] = collections.Counter()
    lock, slowest = threading.Lock(), [0.0]

    def post(seeds: range) -> None:
        connection = service.connect()
        for seed in seeds:
            chance, start = random.Random(seed), time.time()
            route, body = ("datasets", damaged(chance.choice(files), chance)) if seed % 3 == 0 else ("jobs?wait=30", mutant(chance.choice(problems), chance))
            status, content = service.request("POST", route, body, connection)
            reply, statuses = json.loads(content), [status]
            if status < 300:
                path = f"{route.split('?')[0]}/{reply['id']}"
                statuses += [service.request("GET", path + ("/preview" if route == "datasets" else "/result"), over=connection)[0], service.request("DELETE", path, over=connection)[0]]
            reason = reply["summary"]["reason"] if "summary" in reply else str(status)
            fault = "a server's error" if max(statuses) >= 500 else "a hang" if status == 202 else "an internal failure" if reason == "internal" else None
            with lock:
                outcomes[reason] += 1
                slowest[0] = max(slowest[0], time.time() - start)
                if fault:
                    faults[fault] += 1
                    print(f"seed {seed}, {fault}: {body[:1200]!r}", flush=True)

    limits = ["--residuum.limits." + limit for limit in ("wall-time=500ms", "unknowns=20000", "steps=5000")]
    with Service(*limits, "--server.tomcat.max-keep-alive-requests=-1", heap="512m") as service, ThreadPoolExecutor(3) as pool:
        problems, files, heaps = sample_problems(), sample_files(service), []
        for start in range(0, count, count // rounds):
            list(pool.map(post, [range(start + client, start + count // rounds, 4) for client in range(4)]))
            heaps.append(service.live_heap() // 10**6)
            print(f"{start + count // rounds} posted; live heap {heaps[-1]} MB", flush=True)
        print(f"{dict(outcomes.most_common())}; slowest {slowest[0]:.1f} s; faults {dict(faults)}")
        if faults:
            raise RuntimeError("the service failed; its log has:\n" + "\n".join(re.findall(r" ERROR .*\n\n?.*\n.*\n.*\n.*", (service.folder / "log").read_text())[:60]))
