"""Cross-validation against R, through rpy2."""

from pyutil.validation.result import Validation
from pyutil.validation.suite import validate

__all__ = ["Validation", "validate"]
