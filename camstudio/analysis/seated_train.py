"""An elastic train that works a valve. Its lash and its seat make it piecewise linear, so it is simulated."""

from dataclasses import field, replace

import numpy as np

from camstudio.analysis.elastic import Elastic, Excitation, Output
from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.outcome import Outcome
from camstudio.dynamics.valve.train import ValveTrain
from camstudio.records import record


@record(eq=False)
class SeatedTrain(Elastic):
    """Its output's displacement is the valve's lift plus the lash, as the segments' is."""

    valve: ValveTrain = field(kw_only=True)

    @cached_property
    def _train(self) -> ValveTrain:
        """A variant has a chain of its own."""
        return self.valve if self.chain is self.valve.chain else replace(self.valve, chain=self.chain)

    @property
    def resonant_mode(self) -> None:
        """The seat stills the train in every turn, so no vibration builds up from one to the next."""
        return None

    @property
    def sample_angles(self) -> Floats:
        return self._train.angle(self._train.steady.sample_times)

    def steady_output(self, cam: Excitation) -> Output:
        return self._output(self._train.steady, cam)

    def starting_output(self, cam: Excitation) -> Output:
        return self._output(self._train.from_rest, cam)

    def _output(self, outcome: Outcome, cam: Excitation) -> Output:
        train = self._train
        rows, lash = outcome.run.at(train.time(cam.angle)), train.lash.size
        ahead = rows[row.LIFT] - np.maximum(cam.lift - lash, 0)
        parts, pressed = train.parts, rows[row.CAM_FORCE] > 0
        # In a dwell that holds the valve open, it rests lower by what its spring deflects the train.
        spring = parts.preload + parts.stiffness[0].sum() * rows[row.LIFT]
        sag = spring / train.overall_stiffness * (pressed & (rows[row.SEAT_FORCE] == 0))
        load = np.maximum(rows[row.CAM_FORCE], 0) / self.transmission.ratio(cam.lift)
        return Output(rows[row.LIFT] + lash, rows[row.ACCELERATION], ahead, ahead + sag, load)
