from .errors import FitError as FitError
from .errors import InputError as InputError
from .errors import PyutilError as PyutilError
from .errors import PyutilWarning as PyutilWarning
from .readers import read_table as read_table
from .results import __version__ as __version__
from .tables import Source as Source
from .tables import sources as sources
