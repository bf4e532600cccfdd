from .layouts.life_tables import read_life_table as read_life_table
from .layouts.norms import read_norms as read_norms
from .layouts.rules import read_severity_rules as read_severity_rules
from .tables.table import read_table as read_table
