"""How fast problems with jumps and shapes are solved, and general matrices. Each time is the best of a few runs."""
from service import Json, Service, box, bump, row
from speed import peer


def islands(dimensions: int) -> str:
    return "if(sin(23*x)*sin(19*y)%s>0.3,1000,1)" % ("*sin(17*z)" if dimensions == 3 else "")


def problem(dimensions: int, points: int, medium: str = "", wave: float = 0, **solver: Json) -> Json:
    made = bump(dimensions, points, **solver)
    if medium == "jumps":
        made["equation"]["diffusivity"] = islands(dimensions)
    if medium == "ball":
        made["grid"]["inside"] = "+".join(f"({axis}-0.5)^2" for axis in "xyz"[:dimensions]) + "<0.23"
    if wave:
        made["equation"]["reaction"] = f"-{wave}*(1+x*y/2)"
    return made


def rough() -> None:
    """The service beside hypre, CHOLMOD, UMFPACK and BoomerAMG, on the same discrete problems."""
    amg = {"method": "cg", "preconditioner": "amg"}
    rows = [(f"{medium} {points}^{dimensions}", problem(dimensions, points, medium), "hypre",
             [("hypre", dimensions, points - 1, medium, setting) for setting in ("pcg", "galerkin")])
            for medium in ("jumps", "ball") for dimensions, points in ((2, 2049), (3, 161))]
    rows += [(f"{name} {points}^{dimensions}", problem(dimensions, points, wave=wave, **solver), other, [("general", dimensions, points - 1, wave, other)] * 2)
             for name, dimensions, points, wave, other, solver in [
                 ("lu", 2, 513, 0, "cholmod", {"method": "lu"}), ("lu", 3, 37, 0, "cholmod", {"method": "lu"}), ("Helmholtz", 2, 513, 3000, "umfpack", {}),
                 ("cg + amg", 2, 1025, 0, "boomeramg", amg), ("cg + amg", 3, 97, 0, "boomeramg", amg)]]
    row("problem", "iterations", "seconds", "whole", "peer", "its seconds", "speed-up")
    with Service() as service:
        for name, posed, other, commands in rows:
            theirs = min((peer(*command) for command in commands), key=lambda run: run["seconds"])
            ours = service.best(posed)
            if abs(ours["fields"]["u"]["max"] / theirs["max"] - 1) > 1e-5:
                raise RuntimeError(f"the answers differ: {ours} and {theirs}")
            row(name, ours["iterations"], ours["seconds"], ours["whole"], other, theirs["seconds"], theirs["seconds"] / ours["seconds"])


def shapes() -> None:
    """Problems one step away from those, by their cost for each node of the grid."""
    def shaped(dimensions: int, points: int, equation: str, boundary: Json, **grid: Json) -> Json:
        made = box(dimensions, points, equation, boundary=boundary)
        return {**made, "grid": {**made["grid"], **grid}}

    held, robin = {"default": "u = 0"}, {"edge": "dn(u) + 5*u = 0"}
    cases = {f"disc {points}^2": problem(2, points, "ball") for points in (650, 2049)} | {
        "wavy ellipse 2000^2": shaped(2, 2000, "-lap(u) = 1", held, inside="(x-0.5)^2/0.2+(y-0.5)^2/0.1 < 1+0.3*sin(9*x)*cos(7*y)"),
        "Robin disc 2049^2": {**problem(2, 2049, "ball"), "equation": "-lap(u) = 1", "boundary": robin},
        "jumps 2049^2": problem(2, 2049, "jumps"),
        "holes and jumps 1777^2": shaped(2, 1777, f"-div({islands(2)}*grad(u)) = 1", {"a": "u = 1", "b": "u = 0", "default": "dn(u) = 0"},
                                         holes={"a": "hypot(x-0.3, y-0.3) < 0.1", "b": "hypot(x-0.7, y-0.6) < 0.003"}),
        "noise of 400 to 1, 2049^2": shaped(2, 2049, "-div(exp(6*random(1))*grad(u)) = 1", held),
        "ball 161^3": problem(3, 161, "ball"),
        "torus with a jump 150^3": shaped(3, 150, "-div(if(x > 0.5, 100, 1)*grad(u)) = 1", held, inside="(hypot(x-0.5, y-0.5)-0.3)^2+(z-0.5)^2 < 0.03"),
        "Robin ball 161^3": {**problem(3, 161, "ball"), "equation": "-lap(u) = 1", "boundary": robin}}
    row("problem", "iterations", "seconds", "ns a node", "ns an unknown")
    with Service() as service:
        for name, posed in cases.items():
            ours = service.best(posed, 3)
            nodes = posed["grid"]["x"]["points"] ** (3 if "z" in posed["grid"] else 2)
            row(name, ours["iterations"], ours["seconds"], 1e9 * ours["seconds"] / nodes, 1e9 * ours["seconds"] / ours["unknowns"])
