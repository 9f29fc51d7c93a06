"""The forces on a rigid slide with a roller, from its free-body diagram, and the stress at the contact."""

import numpy as np
from disc_cam import Design, RollerCam, displacement
from numerical import Values, cross, first_difference, second_difference

STEEL = {"elastic_modulus": 206e3, "poisson_ratio": 0.3}  # MPa, for a part with no material
MASS_UNIT = {"mm": 1e-3, "inch": 0.0254 / 9.80665}  # a kg in N·s²/mm, and a lb in lbf·s²/in


def static_load(design: Design, angle: Values) -> Values:
    loads = design["loads"]
    return loads.get("external_force", 0) + loads["preload"] + loads["spring_rate"] * displacement(design, angle)


def inertia_load(design: Design, angle: Values, rpm: float) -> Values:
    acceleration = second_difference(lambda at: displacement(design, at), angle) * (6 * rpm) ** 2
    return design["loads"]["mass"] * MASS_UNIT[design["units"]] * acceleration


def contact_force(cam: RollerCam, angle: Values) -> Values:
    """The cam's force on the roller, as a vector. With a guide, `angle` is one number."""
    design, normal = cam.design, cam.contact(angle)[1]
    load = static_load(design, angle) + inertia_load(design, angle, design["speed"])
    guide = design["loads"].get("guide")
    if not guide:
        return normal * load / normal.imag
    # The unknowns are the normal force and the two bearings' reactions along x. The near bearing pushes against the
    # cam's side force and the far one with it, and each rubs against the motion.
    friction = guide["friction"] * np.sign(first_difference(cam.coordinate, angle)) * np.sign(normal.real)
    height = cam.coordinate(angle)
    equilibrium = [
        [normal.real, 1, 1],  # across the slide
        [normal.imag, friction, -friction],  # along it
        [0, guide["near"] - height, guide["far"] - height],  # moments about the roller's centre
    ]
    return normal * np.linalg.solve(equilibrium, [0, load, 0])[0]


def torque(cam: RollerCam, angle: Values) -> Values:
    """The contact force's moment about the axis, in force·length."""
    return cam.sense * cross(cam.contact(angle)[0], contact_force(cam, angle))


def line_contact(cam: RollerCam, angle: Values, force: Values) -> tuple[Values, Values]:
    """Hertz's half-width for two cylinders, and the peak of the half-ellipse of pressure that carries the force."""
    design = cam.design
    materials = [design[part].get("material", STEEL) for part in ("cam", "follower")]
    compliance = sum((1 - each["poisson_ratio"] ** 2) / each["elastic_modulus"] for each in materials)
    width, curvature = design["cam"]["width"], 1 / cam.follower["radius"] + 1 / cam.surface_radius(angle)
    half_width = np.sqrt(4 * force * compliance / (np.pi * width * curvature))
    return half_width, 2 * force / (np.pi * half_width * width)


def contact_stress(cam: RollerCam, angle: Values) -> Values:
    return line_contact(cam, angle, np.abs(contact_force(cam, angle)))[1]
