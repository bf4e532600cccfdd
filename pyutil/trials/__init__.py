"""From a trial's visits to QALYs, and to the difference between its arms.

`reshape` gives one row per visit, `timelines` checks them, and `qalys` finds the area under each
patient's. To compare arms, `planned` lays the visits out on the trial's schedule, `imputation`
fills in what is missing, and `differences` estimates the gain. `time_to_death` gives utilities by
the time left to live.
"""

from pyutil.trials.differences.analysis import qaly_difference
from pyutil.trials.differences.result import QalyDifference
from pyutil.trials.imputation.chained import ImputedUtilities, impute_utilities
from pyutil.trials.imputation.rubin import pool_imputations
from pyutil.trials.planned import trial_visits
from pyutil.trials.qalys import PatientQalys, patient_qalys
from pyutil.trials.reshape import tidy_visits
from pyutil.trials.simulated import simulated_trial
from pyutil.trials.time_to_death import UtilitiesByTimeToDeath, utilities_by_time_to_death
from pyutil.trials.visits import TrialVisits

__all__ = [
    "ImputedUtilities",
    "PatientQalys",
    "QalyDifference",
    "TrialVisits",
    "UtilitiesByTimeToDeath",
    "impute_utilities",
    "patient_qalys",
    "pool_imputations",
    "qaly_difference",
    "simulated_trial",
    "tidy_visits",
    "trial_visits",
    "utilities_by_time_to_death",
]
