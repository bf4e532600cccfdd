import re

from pyutil.appraisal import schema
from tests.support import ROOT


def test_the_manual_names_every_key():
    page = (ROOT / "site/reference/appraisal-file.qmd").read_text(encoding="utf-8")
    named = set(re.findall(r"`\[?(\w+)", page))
    tables = [each for each in vars(schema).values() if isinstance(each, type)]
    keys = {
        key for table in tables if issubclass(table, schema.Table) for key in table.model_fields
    }
    assert len(keys) > 50
    assert keys <= named
