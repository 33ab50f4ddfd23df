"""How the service bears crashes and crowds. All traffic goes to loopback, and is bounded in count."""
import collections
import http.client
import json
import random
import statistics
import struct
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from service import Service, box, bump

SMALL = bump(2, 65)


def latency() -> None:
    """From the POST of a 65² problem to the last byte of its JSON result, one client at a time."""
    with Service() as service:
        connection, times = service.connect(), []
        for _ in range(1500):
            start = time.time()
            job = json.loads(service.request("POST", "jobs?wait=20", SMALL, connection)[1])
            status, _ = service.request("GET", job["links"]["result"], over=connection)
            if status != 200:
                raise RuntimeError(f"no result: {job}")
            times.append(1e3 * (time.time() - start))
        print(f"median {statistics.median(times[:100]):.1f} ms over the first 100 jobs, {statistics.median(times[500:]):.1f} ms over the last 1000")


def crowd(jobs: int = 10_000, clients: int = 32, streams: int = 200) -> None:
    """Small jobs from many clients, while many listeners follow a running job."""
    statuses: collections.Counter[str] = collections.Counter()
    lock, stop = threading.Lock(), threading.Event()

    def listen(path: str) -> None:
        connection = service.connect()
        connection.request("GET", path)
        stream = connection.getresponse()
        while stream.read1(65536):
            pass
        with lock:
            statuses[f"stream {stream.status}" + ("" if stop.is_set() else " ended early")] += 1

    def submit(count: int) -> None:
        connection = service.connect()
        for _ in range(count):
            status, content = service.request("POST", "jobs?wait=60", SMALL, connection)
            with lock:
                statuses[f"{status} {json.loads(content).get('status')}"] += 1

    with Service(heap="512m") as service:
        # The streams follow a job of a hundred million steps, which keeps a core busy and sends events throughout.
        slow = box(2, 3, {"type": "diffusion"}, time={"end": 1, "step": 1e-8, "scheme": "ftcs"})
        followed = service.call("POST", "jobs", slow)
        listeners = [threading.Thread(target=listen, args=(followed["links"]["events"],), daemon=True) for _ in range(streams)]
        for listener in listeners:
            listener.start()
        seconds, heaps, rounds = 0.0, [], 5
        with ThreadPoolExecutor(clients) as pool:
            for _ in range(rounds):
                start = time.time()
                list(pool.map(submit, [(jobs // rounds + c) // clients for c in range(clients)]))
                seconds += time.time() - start
                heaps.append(service.live_heap() // 10**6)
        stop.set()
        service.call("DELETE", followed["links"]["self"])
        for listener in listeners:
            listener.join(30)
        print(f"{jobs / seconds:.0f} jobs a second; replies {dict(statuses)}; live heap after each fifth {heaps} MB")


def kills(count: int = 50) -> None:
    """kill -9 at random moments under load; then every accepted job must end, with the right result."""
    accepted: dict[str, int] = {}
    stop, chance = threading.Event(), random.Random(1)

    def submit(seed: int) -> None:
        sizes = random.Random(seed)
        while not stop.wait(0.04):
            points = sizes.choice([33, 33, 65, 257])
            try:
                status, content = service.request("POST", "jobs", bump(2, points))
                if status == 202:
                    accepted[json.loads(content)["id"]] = points
            except (OSError, http.client.HTTPException):
                pass

    with Service("--residuum.warm-up=false", heap="512m") as service:
        clients = [threading.Thread(target=submit, args=(seed,), daemon=True) for seed in range(4)]
        for client in clients:
            client.start()
        for _ in range(count):
            time.sleep(chance.uniform(0.3, 2))
            service.kill()
            service.start()
        stop.set()
        for client in clients:
            client.join()
        outcomes: collections.Counter[str] = collections.Counter()
        results: dict[int, bytes] = {}
        for job, points in accepted.items():
            status, content = service.request("GET", f"jobs/{job}?wait=60")
            outcome = json.loads(content)["status"] if status == 200 else "LOST"
            if outcome == "succeeded":
                grid = service.request("GET", f"jobs/{job}/result?format=npy")[1]
                middle = struct.unpack_from("<d", grid, len(grid) - 8 * (points**2 // 2 + 1))[0]
                outcome = outcome if grid == results.setdefault(points, grid) and middle > 0 else "WRONG"
            outcomes[outcome] += 1
        print(f"{count} kills, {len(accepted)} jobs accepted: {dict(outcomes)}")
        if set(outcomes) - {"succeeded", "failed"}:
            raise RuntimeError("a job was lost, wrong or never ended")
