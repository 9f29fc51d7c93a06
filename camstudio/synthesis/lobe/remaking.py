"""A new lobe to the cam card of the one that a design has."""

from typing import Any

from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card import CamCard, card_of
from camstudio.design.angles import within_a_turn
from camstudio.design.fields import fields_of
from camstudio.design.model import Design
from camstudio.design.units import tidy
from camstudio.motion.laws import settings_of
from camstudio.synthesis.lobe.making import flanks_for, governing, segments_of
from camstudio.synthesis.lobe.request import LobeRequest, Ramp, checked


def request_of(analysis: Analysis) -> LobeRequest:
    """The present lobe's lift and duration, its ramps, the place of its nose, and the radius of any hollow flank."""
    card = card_of(analysis.mechanism)
    assert card
    kept: dict[str, Any] = {"hollow_radius": analysis.check_results.get("min_concave_radius")}
    if card.reaches_checking_lift:
        bounds = fields_of(LobeRequest)["opening_share"].bounds
        share = round((card.nose - card.opens) / card.duration, 4)
        kept["opening_share"] = min(max(share, bounds["ge"]), bounds["le"])
    for segment in analysis.design.segments:
        if segment.law == "ramp":
            prefix = "ramp" if segment.lift > 0 else "closing_ramp"
            ramp = Ramp(abs(segment.lift), segment.span, settings_of(segment)["steady"])
            kept |= {f"{prefix}_height": ramp.height, f"{prefix}_velocity": ramp.velocity}
    return LobeRequest(tidy(card.lift), round(card.duration, 4), **kept)


def can_be_remade(mechanism: Mechanism) -> bool:
    card = card_of(mechanism)
    return bool(card and card.reaches_checking_lift and card.lobes == 1)


def remade(analysis: Analysis, request: LobeRequest) -> Design | None:
    """With its centreline where it was on the cam, so that a keyway or a machine's delay still times it.

    None if no such lobe keeps within the limits. Raises DesignError for a request that is out of range.
    """
    flanks = flanks_for(analysis.design, checked(request))
    if governing(flanks):
        return None
    design = replace(analysis.design, segments=segments_of(*flanks))
    shift = _centreline_on_cam(card_of(analysis.mechanism)) - _centreline_on_cam(card_of(Mechanism(design)))
    return replace(design, start_angle=within_a_turn(design.start_angle + shift, 4))


def _centreline_on_cam(card: CamCard | None) -> float:
    assert card
    return float(card.cam_angle(card.centreline))
