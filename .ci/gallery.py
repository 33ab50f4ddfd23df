#!/usr/bin/env python3
"""Draws the pictures of the page's gallery from the examples of a running service. usage: .ci/gallery.py [ID ...]"""
import bisect
import json
import struct
import sys
import urllib.request
import zlib
from pathlib import Path
from typing import Any

API = "http://127.0.0.1:8080/api/v1/"
FOLDER = Path(__file__).resolve().parent.parent / "src/main/resources/static/gallery"
WIDTH, HEIGHT = 240, 160
VIRIDIS = "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725"
DIVERGING = "123f78 2f72b0 74aad1 bcd8e8 f5f4f2 f7c9ae e58a6c c2453a 7d1322"
# Where the first field at the end is not what an example is about.
SHOWN = {"fjord-tsunami": "&snapshot=20", "island-run-up": "&field=surface&snapshot=17", "l-membrane": "&snapshot=4", "gray-scott": "&field=v"}


def call(path: str, body: Any = None) -> Any:
    return json.load(urllib.request.urlopen(API + path, None if body is None else json.dumps(body).encode()))


def png(rows: list[bytearray], stops: str) -> bytes:
    """Colour 0 is clear, and 1 to 65 run through the stops."""
    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    colours = [bytes.fromhex(stop) for stop in stops.split()]
    palette = bytes(3) + bytes(round(colours[k // 8][c] + k % 8 / 8 * (colours[min(8, k // 8 + 1)][c] - colours[k // 8][c])) for k in range(65) for c in range(3))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 3, 0, 0, 0)) + chunk(b"PLTE", palette)
            + chunk(b"tRNS", b"\0") + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows), 9)) + chunk(b"IEND", b""))


def along(axis: list[float], count: int) -> list[int]:
    middles = [(a + b) / 2 for a, b in zip(axis, axis[1:])]
    return [bisect.bisect(middles, axis[0] + (axis[-1] - axis[0]) * (k + 0.5) / count) for k in range(count)]


def plane(x: list[float], y: list[float], values: list[list[float | None]]) -> bytes:
    known = [value for row in values for value in row if value is not None]
    low, high = min(known), max(known)
    signed = min(-low, high) > 0.02 * max(-low, high)
    low, high = (-max(-low, high), max(-low, high)) if signed else (low, high)
    aspect = min(1.5, max(0.35, (y[-1] - y[0]) / (x[-1] - x[0])))
    width = min(WIDTH, round(HEIGHT / aspect))
    columns = along(x, width)
    return png([bytearray(0 if (value := values[j][i]) is None else 1 + round(64 * (value - low) / (high - low)) for i in columns)
                for j in reversed(along(y, round(width * aspect)))], DIVERGING if signed else VIRIDIS)


def interpolated(x: list[float], values: list[float], count: int) -> list[float]:
    places = [x[0] + (x[-1] - x[0]) * (k + 0.5) / count for k in range(count)]
    return [values[i - 1] + (values[i] - values[i - 1]) * (place - x[i - 1]) / (x[i] - x[i - 1]) for place in places for i in [bisect.bisect(x, place)]]


def curve(x: list[float], values: list[float]) -> bytes:
    rows, low, high = [bytearray(WIDTH) for _ in range(HEIGHT)], min(values), max(values)
    levels = [round(HEIGHT * (0.88 - 0.76 * (value - low) / (high - low))) for value in interpolated(x, values, WIDTH - 24)]
    for column, pair in enumerate(zip(levels, levels[1:]), 11):
        for row in rows[min(pair) - 2:max(pair) + 2]:
            row[column:column + 4] = bytes([31] * 4)
    return png(rows, VIRIDIS)


FOLDER.mkdir(exist_ok=True)
for example in call("examples")["items"]:
    if example["id"] in (sys.argv[1:] or [example["id"]]):
        job = call("jobs?wait=200", example["problem"])
        solid = example["problem"].get("grid", {}).get("z")
        result = call(f"jobs/{job['id']}/result?format=json{SHOWN.get(example['id'], '')}" + (f"&z={(solid['from'] + solid['to']) / 2}" if solid else ""))
        axes, field = result["axes"], next(iter(result["fields"].values()))
        picture = plane(axes["x"], axes["y"], field) if "y" in axes else curve(axes.get("x", list(range(len(field)))), field)
        (FOLDER / f"{example['id']}.png").write_bytes(picture)
        print(example["id"], job["status"], f"{job['summary']['seconds']:.2f} s", f"{job['summary']['iterations']} iterations", *job["summary"]["warnings"])
