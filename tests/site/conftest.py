import inspect
import shutil

import pytest

from tests.site.pages import SITE
from tests.support import ROOT

from _generators import api, fragments  # isort: skip


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A copy of the site with its generated files, among links to the rest of the repository.

    Docstrings stand in the API reference as they are, so that the tests need no quartodoc.
    """
    root = tmp_path_factory.mktemp("repository")
    for path in set(ROOT.iterdir()) - {SITE}:
        (root / path.name).symlink_to(path)
    site = shutil.copytree(SITE, root / "site", ignore=shutil.ignore_patterns("_site", ".quarto"))
    fragments.write(site)
    api.write(site / api.FOLDER, inspect.getdoc)
    return site
