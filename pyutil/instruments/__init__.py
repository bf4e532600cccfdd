"""From answers to utilities: the EQ-5D, the AQoL, mappings, and states worse than dead."""

import lazy_loader

from pyutil.moved import moved_names

_own, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__getattr__ = moved_names(__name__, _own)
__all__ += ["PatientQalys", "patient_qalys"]
