"""What a follower with two tips must be built to."""

from camstudio.analysis.mechanism import Mechanism
from camstudio.design.units import LENGTH
from camstudio.geometry.followers import Setting


def setting_of(mechanism: Mechanism) -> Setting | None:
    return mechanism.kind.setting([wall.track for wall in mechanism.walls])


def assembly_notes(mechanism: Mechanism) -> list[str]:
    """Sentences for a drawing. There are none for a follower with one tip."""
    design, setting = mechanism.design, setting_of(mechanism)
    if setting is None:
        return []
    play = "The cams then have no play."
    if design.cam.clearance:
        play = f"The second cam is cut {design.show(design.cam.clearance, LENGTH)} small all round, for the play."
    return [f"{setting.title}: {design.show(setting.value, setting.quantity, 6)}.", play]
