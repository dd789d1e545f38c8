"""Time histories in an OpenSees-style peer, and the records and models that they run on."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

import sismofem as sf

from . import opensees

DAMPING = sf.Rayleigh(mass=0.3, stiffness=0.002)

# The six-storey frame of the Granada study, in t, m and kN/m.
MASSES, HEIGHTS = [725 / 9.81] * 6, [4.5, 3, 3, 3, 3, 3]
STIFFNESS = [17500.0, 22400.0, 17700.0, 11300.0, 8300.0, 5600.0]
YIELD_DRIFT = [0.009, 0.007, 0.008, 0.010, 0.020, 0.016]
STIFFNESS_RATIO = 5


def shaking(steps: int, pga: float, seed: int = 0, dt: float = 0.01) -> sf.Record:
    """Noise from 0.3 to 8 Hz. It starts from zero, because the peers take the first acceleration as zero."""
    from scipy import signal  # Slow to import, which a timed first run should not pay for.

    noise = np.random.default_rng(seed).standard_normal(steps + 1)
    band = signal.sosfilt(signal.butter(2, (0.3, 8), "bandpass", fs=1 / dt, output="sos"), noise)
    band *= np.minimum(1, np.minimum(np.arange(steps + 1), np.arange(steps, -1, -1)) * dt)
    return sf.Record(pga * band / np.abs(band).max(), dt)


def ground(steps: int) -> dict[str, sf.Record]:
    """The shaking of the 3D buildings, along X and Y."""
    return {axis: shaking(steps, 3.0, seed) for seed, axis in enumerate("xy")}


def add_braces(model: sf.Model, nodes: np.ndarray, law: sf.Law) -> None:
    """Eight a storey, in the end bays of the four facades. ``nodes`` are by [level, x line, y line]."""
    for facade in (nodes[:, :, 0], nodes[:, :, -1], nodes[:, 0], nodes[:, -1]):
        for below, above in pairwise(facade.tolist()):
            model.add_link(below[0], above[1], law)
            model.add_link(below[-1], above[-2], law)


def peer_braces(ops: Any, model: sf.Model) -> list[int]:
    """The model's axial ``Bilinear`` links as trusses of unit area, and their tags."""
    data = model._data
    links: Sequence[Any] = data.links
    tags = [len(data.frames) + 1 + n for n in range(len(links))]
    for tag, link in zip(tags, links, strict=True):
        length = float(np.linalg.norm(np.subtract(data.nodes[link.i], data.nodes[link.j])))
        ops.uniaxialMaterial("Steel01", tag, link.law.fy, link.law.k * length, link.law.hardening)
        ops.element("Truss", tag, link.i + 1, link.j + 1, 1.0, tag, "-doRayleigh", int(link.damped))
    return tags


def peer_transient(
    ops: Any, records: Sequence[sf.Record], system: str, algorithm: Sequence[str], tolerance: float = 1e-9
) -> None:
    """Average acceleration with ``DAMPING`` on the initial stiffness; ``records`` act along X, then Y."""
    for axis, record in enumerate(records, 1):
        ops.timeSeries("Path", axis, "-dt", record.dt, "-values", *record.acceleration.tolist())
        ops.pattern("UniformExcitation", axis, axis, "-accel", axis)
    ops.rayleigh(DAMPING.mass, 0.0, DAMPING.stiffness, 0.0)
    ops.constraints("Transformation" if len(records) > 1 else "Plain")
    ops.numberer("RCM" if len(records) > 1 and system != "Mumps" else "Plain")
    ops.system(system)
    ops.test("NormDispIncr", tolerance, 200)
    ops.algorithm(*algorithm)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def peer_steps(ops: Any, steps: int, dt: float, node: int) -> np.ndarray:
    """The node's ux and uy at each sample."""
    motion = [[0.0, 0.0]]
    for step in range(steps):
        if ops.analyze(1, dt) != 0:
            raise RuntimeError(f"the peer did not converge in step {step + 1}")
        motion.append(ops.nodeDisp(node + 1)[:2])
    return np.array(motion)


def peer_hinged(ops: Any, model: sf.Model) -> None:
    """A model whose beams lie along X or Y, with each hinge as a spring between the joint and a node of its own."""
    plain, springs = model.copy(), []
    data = plain._data
    hinges: Sequence[Any] = model._data.links
    for hinge in hinges:
        frame = data.frames[hinge.frame]
        joint = getattr(frame, hinge.end)
        along_x = data.nodes[frame.i][1] == data.nodes[frame.j][1]
        face = plain.add_node(*data.nodes[joint])
        data.frames[hinge.frame] = frame._replace(**{hinge.end: face})
        springs.append((joint + 1, face + 1, 5 if along_x else 4, hinge.law))
    # The peer cannot chain constraints, so the new nodes join the diaphragms directly.
    floor_of = {node: n for n, floor in enumerate(data.diaphragms) for node in floor}
    for joint, face, _, _ in springs:
        data.diaphragms[floor_of[joint - 1]] += (face - 1,)
    opensees.build(ops, plain)
    ops.uniaxialMaterial("Elastic", 1, 1e12)
    for tag, (joint, face, axis, law) in enumerate(springs, len(data.frames) + 2):
        ops.uniaxialMaterial("Steel01", tag, law.fy, law.k, law.hardening)
        ops.element("zeroLength", tag, joint, face, "-mat", tag, 1, 1, "-dir", axis, 3, 9 - axis)


def peer_shear_building(ops: Any, damper_yield_drifts: Sequence[float], record: sf.Record) -> np.ndarray:
    """The floors' last displacements, from one DOF a node and a single call for the whole record."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for n, (mass, k, frame, damper) in enumerate(zip(MASSES, STIFFNESS, YIELD_DRIFT, damper_yield_drifts, strict=True)):
        ops.node(n + 1, 0.0, "-mass", mass)
        for tag, stiffness, drift in ((2 * n + 1, k, frame), (2 * n + 2, STIFFNESS_RATIO * k, damper)):
            ops.uniaxialMaterial("ElasticPP", tag, stiffness, float(drift))
            ops.element("zeroLength", tag, n, n + 1, "-mat", tag, "-dir", 1, "-doRayleigh", tag % 2)
    peer_transient(ops, [record], "ProfileSPD", ["Newton"])
    if ops.analyze(len(record) - 1, record.dt) != 0:
        raise RuntimeError("the peer did not converge")
    return np.array([ops.nodeDisp(n + 1, 1) for n in range(len(MASSES))])
