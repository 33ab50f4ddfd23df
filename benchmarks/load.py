"""How the service bears crashes and crowds. All traffic goes to loopback, and is bounded in count."""
import collections
import http.client
import json
import queue
import random
import statistics
import struct
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from service import Service, bump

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
    """Small jobs from many clients; listeners follow each job's events to its end. Twice, the first time from a cold start."""
    def listen() -> None:
        connection = service.connect()
        while (path := accepted.get()) is not None:
            with lock:
                opened[0] += 1
            status, content = service.request("GET", path, over=connection)
            with lock:
                opened.append(opened[0])
                opened[0] -= 1
                replies[f"{status} " + json.loads(content.rsplit(b"data: ", 1)[1])["status"]] += 1
            accepted.task_done()

    def submit(count: int) -> None:
        connection = service.connect()
        for _ in range(count):
            status, content = service.request("POST", "jobs", SMALL, connection)
            with lock:
                replies[str(status)] += 1
            if status == 202:
                accepted.put(json.loads(content)["links"]["events"])

    lock, rounds = threading.Lock(), 5
    accepted: queue.Queue[str | None] = queue.Queue(streams)
    with Service("--server.tomcat.keep-alive-timeout=10m", heap="512m") as service, ThreadPoolExecutor(clients) as pool:
        for _ in range(streams):
            threading.Thread(target=listen, daemon=True).start()
        for state in ("cold", "warm"):
            replies: collections.Counter[str] = collections.Counter()
            opened, seconds, heaps = [0], 0.0, []
            for _ in range(rounds):
                start = time.time()
                list(pool.map(submit, [(jobs // rounds + c) // clients for c in range(clients)]))
                accepted.join()
                seconds += time.time() - start
                heaps.append(service.live_heap() // 10**6)
            print(f"{state}: {jobs / seconds:.0f} jobs a second; a median of {statistics.median(opened):.0f} open streams; "
                  f"replies {dict(replies)}; live heap after each fifth {heaps} MB", flush=True)
        for _ in range(streams):
            accepted.put(None)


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
        if set(outcomes) - {"succeeded"}:
            raise RuntimeError("a job was lost, failed, wrong or never ended")
