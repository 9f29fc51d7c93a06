"""Case A: a roller on a slide, with guide friction. In inches, lbf, psi and degrees."""

from disc_cam import RollerCam, read_design
from exact_sizes import base_radius_for
from numerical import Figures, show
from statics import contact_force, contact_stress, torque

MID_RISE, MID_RETURN = 35.0, 215.0


def figures() -> Figures:
    cam = RollerCam(read_design("inch-roller"))
    return {
        "Pressure angle at mid-rise": [cam.pressure_angle(MID_RISE)],
        "Force along the slide": [contact_force(cam, MID_RISE).imag],
        "Normal force": [abs(contact_force(cam, MID_RISE))],
        "Torque": [torque(cam, MID_RISE)],
        "Radius of the surface": [cam.surface_radius(MID_RISE)],
        "Contact stress": [contact_stress(cam, MID_RISE)],
        "Normal force at mid-return": [abs(contact_force(cam, MID_RETURN))],
        "Contact stress at mid-return": [contact_stress(cam, MID_RETURN)],
        "Peak pressure angle": [cam.peak_pressure_angle()],
        "Smallest convex and concave radii": [cam.least_convex_radius(), cam.least_concave_radius()],
        "Base radius for 30°": [base_radius_for(cam.design, 30)],
    }


if __name__ == "__main__":
    show(figures())
