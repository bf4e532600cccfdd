"""From a trial's visits to QALYs, and to the difference between its arms.

`reshape` gives one row per visit, `timelines` checks them, and `qalys` finds the area under each
patient's. To compare arms, `planned` lays the visits out on the trial's schedule, `imputation`
fills in what is missing, and `differences` estimates the gain. `time_to_death` gives utilities by
the time left to live.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
