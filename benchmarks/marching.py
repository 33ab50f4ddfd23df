"""How fast problems are advanced in time. Each time is the best of a few runs."""
import time

from service import Json, Service, box, bump, row
from speed import peer

WAVY = "0.005+0.1*sin(pi*x/8+2*cos(pi*y/16))*cos(3*pi*y/32+sin(pi*x/32))"
WALLS = {"default": {"type": "neumann"}}


def grid(points: int, width: float, periodic: bool = True, axes: str = "xy", **more: Json) -> Json:
    return {**{axis: {"from": 0, "to": width, "points": points, "periodic": periodic} for axis in axes}, **more}


GRAY_SCOTT = {"grid": grid(512, 2.5), "time": {"end": 1000},
              "equation": ["u_t = 2e-5*lap(u) - u*v^2 + 0.04*(1-u)", "v_t = 1e-5*lap(v) + u*v^2 - 0.1*v"],
              "initial": {"u": "1-0.5*exp(-40*((x-1.2)^2+(y-1.3)^2))", "v": "0.25*exp(-40*((x-1.2)^2+2*(y-1.3)^2))"}}
ALLEN_CAHN = {"grid": grid(512, 64), "equation": {"type": "diffusion", "source": "u-u^3"}, "initial": WAVY, "time": {"end": 30}}
BURGERS = {"grid": grid(1024, 1), "equation": {"type": "conservation-law", "flux": ["u^2/2"] * 2}, "initial": "0.5+sin(2*pi*(x+y))", "time": {"end": 0.05}}
HEAT = box(2, 1025, {"type": "diffusion", "diffusivity": "1+10*x*y"}, initial="exp(-100*((x-0.5)^2+(y-0.5)^2))", time={"end": 0.01})
CAHN_HILLIARD = {"grid": grid(256, 128), "equation": "c_t = lap(c^3 - c - lap(c))", "initial": "0.1*(2*random(1)-1)", "time": {"end": 1000}}

# What each neighbour changes in Allen and Cahn's problem, and in Burgers's.
REACTING: dict[str, Json] = {
    "Allen–Cahn": {},
    "typed": {"equation": "u_t = lap(u) + u - u^3"},
    "Nagumo's reaction": {"equation": "u_t = lap(u) + u*(1-u)*(u-0.3)"},
    "a rational reaction": {"equation": "u_t = lap(u) + u*(1-u/8) - u^2/(1+u^2)"},
    "an exponential reaction": {"equation": "u_t = lap(u) + (1-u)*exp(-2/(1+u^2))"},
    "a sine reaction": {"equation": "u_t = lap(u) + sin(u)"},
    "two fields": {"equation": ["u_t = lap(u) + u - u^3 - v", "v_t = 0.5*lap(v) + 0.1*(u - v)"], "initial": {"u": WAVY, "v": 0}},
    "walls": {"grid": grid(513, 64, False), "boundary": WALLS},
    "500²": {"grid": grid(500, 64)},
    "64³": {"grid": grid(64, 16, axes="xyz")},
    "variable k": {"equation": "u_t = div((0.5+x*y/8192)*grad(u)) + u - u^3"},
    "k of u": {"equation": "u_t = div((0.5+0.4*u^2)*grad(u)) + u - u^3"},
    "a hole": {"grid": grid(513, 64, False, inside="(x-32)^2+(y-32)^2 > 100"), "boundary": WALLS},
    "gauges": {"time": {"gauges": [{"name": "a", "x": 10, "y": 20}, {"name": "b", "x": 30.3, "y": 7.1}]}},
    "moving side values": {"grid": grid(513, 64, False), "boundary": {"default": {"type": "dirichlet", "value": "sin(t + x/10)"}}},
    "a moving source": {"equation": "u_t = lap(u) + u - u^3 + cos(t)*sin(pi*x/32)*sin(pi*y/32)"},
    "convection": {"equation": "u_t + 2*u_x + u_y = lap(u) + u - u^3"},
}
FLOWING: dict[str, Json] = {
    "Burgers": {},
    "typed": {"equation": "u_t + dx(u^2/2) + dy(u^2/2) = 0"},
    "traffic": {"equation": {"type": "conservation-law", "flux": ["u*(1-u)", "0.5*u"]}},
    "a cubic flux": {"equation": {"type": "conservation-law", "flux": ["u^3/3"] * 2}},
    "Buckley–Leverett": {"equation": {"type": "conservation-law", "flux": ["u^2/(u^2+(1-u)^2)"] * 2}, "initial": "0.5+0.4*sin(2*pi*(x+y))"},
    "a rotating flow": {"equation": {"type": "conservation-law", "flux": ["sin(2*pi*y)*u", "cos(2*pi*x)*u"]}},
    "open sides": {"grid": grid(1025, 1, False), "boundary": {"default": {"type": "open"}}},
    "1000²": {"grid": grid(1000, 1)},
    "100³": {"grid": grid(100, 1, axes="xyz"), "equation": {"type": "conservation-law", "flux": ["u^2/2"] * 3}},
}


def centre(service: Service, problem: Json, field: str) -> float:
    job = service.call("POST", "jobs?wait=280", problem)["id"]
    middle = problem["grid"]["x"]["to"] / 2
    return service.call("GET", f"jobs/{job}/probe?x={middle}&y={middle}")["fields"][field]


def marching() -> None:
    """Runs in time with default options, beside loops in C that know their equation and their step."""
    row("problem", "first run", "seconds", "steps", "against", "its seconds", "speed-up")
    with Service() as service:
        loops = {}
        for name, problem, field, steps in [("gray-scott", GRAY_SCOTT, "v", 3500), ("allen-cahn", ALLEN_CAHN, "u", 8000), ("burgers", BURGERS, "u", 320)]:
            points = problem["grid"]["x"]["points"]
            theirs = min((peer("marching", name, points, steps) for _ in range(3)), key=lambda run: run["seconds"])
            first, ours, loops[name] = service.run(problem), service.best(problem, 3), theirs["seconds"]
            if abs(centre(service, problem, field) / theirs["centre"] - 1) > 0.01:
                raise RuntimeError(f"the answers to {name} differ")
            row(f"{name} {points}²", first["seconds"], ours["seconds"], ours["steps"], "C", theirs["seconds"], theirs["seconds"] / ours["seconds"])
        steady = service.best(bump(2, 1025, 10), 8)["seconds"]
        for name, problem, against, seconds in [("heat 1025²", HEAT, "40 steady solves", 40 * steady),
                                                ("Cahn–Hilliard 256²", CAHN_HILLIARD, "10 runs of Allen–Cahn in C", 10 * loops["allen-cahn"])]:
            first, ours = service.run(problem), service.best(problem, 2)
            row(name, first["seconds"], ours["seconds"], ours["steps"], against, seconds, seconds / ours["seconds"])


def evaluation(service: Service, problem: Json, scheme: str, step: float, stages: int, steps: int) -> float:
    """The nanoseconds of an unknown in one evaluation, from the difference of a long and a short run."""
    def run(count: int, runs: int) -> Json:
        return service.best({**problem, "time": {**problem["time"], "end": count * step, "step": step, "scheme": scheme}}, runs)

    run(steps, 1)
    time.sleep(1)
    long, short = run(steps, 3), run(steps // 4, 3)
    return 1e9 * (long["seconds"] - short["seconds"]) / (long["steps"] - short["steps"]) / stages / long["unknowns"]


def neighbours() -> None:
    """Problems one step away from those, by their cost for each unknown and evaluation."""
    row("problem", "ns", "times the first")
    with Service() as service:
        for base, changes, settings in [(ALLEN_CAHN, REACTING, ("ssprk43", 2e-3, 4, 600)), (BURGERS, FLOWING, ("muscl", 1e-4, 3, 80))]:
            costs = []
            for name, change in changes.items():
                costs.append(evaluation(service, {**base, **change}, *settings))
                row(name, costs[-1], costs[-1] / costs[0])


def laws() -> None:
    """Euler's equations and nonlinear shallow water on 1024², by their cost for each field and stage beside Burgers's."""
    gas = {"grid": grid(1024, 1), "parameters": {"p": "0.4*(E - (m^2+n^2)/(2*rho))"}, "time": {},
           "equation": ["rho_t + dx(m) + dy(n) = 0", "m_t + dx(m^2/rho + p) + dy(m*n/rho) = 0",
                        "n_t + dx(m*n/rho) + dy(n^2/rho + p) = 0", "E_t + dx((E+p)*m/rho) + dy((E+p)*n/rho) = 0"],
           "initial": {"rho": "1+0.5*sin(2*pi*(x+y))", "m": 0.3, "n": -0.2, "E": "2.5+5*(hypot(x-0.5, y-0.5)<0.2)"}}
    water = {"grid": grid(1024, 1, False), "boundary": {"default": {"type": "wall"}}, "time": {}, "initial": "0.05*exp(-100*((x-0.6)^2+(y-0.5)^2))",
             "equation": {"type": "shallow-water", "nonlinear": True, "depth": "0.5*x-0.1", "manning": 0.02}}
    row("problem", "ns", "times Burgers")
    with Service() as service:
        costs = []
        for name, problem, steps in [("Burgers", BURGERS, 120), ("Euler", gas, 40), ("shallow water", water, 40)]:
            costs.append(evaluation(service, problem, "muscl", 1e-4, 3, steps))
            row(name, costs[-1], costs[-1] / costs[0])
