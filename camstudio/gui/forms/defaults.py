"""What an empty field stands for, to show in grey."""

from camstudio.design.errors import FieldPath
from camstudio.design.materials import material_of
from camstudio.dynamics.loading import spring_of
from camstudio.gui.document import Document
from camstudio.motion.laws import settings_of
from camstudio.strength.contact import allowable_stress

_LIMIT_CHECKS = {
    "pressure_angle": "pressure-angle",
    "min_radius": "curvature",
    "contact_stress": "contact-stress",
}


def implied_value(document: Document, path: FieldPath) -> float | str | None:
    design = document.design
    match path:
        case ("limits", str(key)) if key in _LIMIT_CHECKS:
            return document.analysis.check(_LIMIT_CHECKS[key]).limit
        case ("loads", "spring_rate" | "preload" as key) if design.spring:
            return spring_of(design)[key == "preload"]
        case ("cam" | "follower" as part, "material", str(key)):
            material = material_of(design, "cam" if part == "cam" else "follower")
            if material and key == "allowable_stress":
                return allowable_stress(design, material)
            return getattr(material, key, None)
        case ("segment", int(index), str(key)) if index < len(design.segments):
            return settings_of(design.segments[index]).get(key)
    return None
