import sys

import pytest

from pyutil.reports.pages import render_page


@pytest.mark.parametrize("can_be_kept", [True, False])
def test_a_template_renders_alike_whether_or_not_it_was_kept(tmp_path, monkeypatch, can_be_kept):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    folder = tmp_path if can_be_kept else tmp_path / "absent"
    monkeypatch.setattr("pyutil.reports.pages.cache_from_source", lambda _: folder / "pages.pyc")
    first, second = (render_page("pyutil.reports.document", "footer.xml") for _ in range(2))
    assert "PAGE" in first
    assert second == first
    assert len(list(tmp_path.iterdir())) == can_be_kept
