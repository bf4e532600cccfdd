import numpy as np
import pandas as pd
import pytest

import pyutil as pu

SHORTFALL = pu.shortfall(6.031, age=62, prop_female=0.33)


def test_each_methods_curve_passes_through_the_posters_figures(tmp_path):
    men = {"ref_age": 45, "ref_prop_female": 0, "prop_female": 0}
    figure = pu.plot_adjustment(-0.45, age=[25, 85], path=tmp_path / "a.png", **men)
    curves = {line.get_label(): line.get_ydata() for line in figure.axes[0].lines}
    assert curves["mlt"] == pytest.approx([-0.446150, -0.462862], abs=5e-7)
    assert curves["multiplicative"] == pytest.approx([-0.470046, -0.383040], abs=5e-7)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "comparator", [None, pd.DataFrame({"time_start": [0, 5, 10], "qalys": [3, 2, 1.031]})]
)
def test_the_areas_are_the_qalys(comparator):
    patches = pu.plot_shortfall(SHORTFALL, comparator=comparator).axes[0].patches
    areas = [steps.values @ np.diff(steps.edges) for steps in (p.get_data() for p in patches)]
    assert areas[:2] == pytest.approx([11.9620, 6.031], abs=5e-5)


def test_a_shortfall_is_plotted_where_it_lies():
    point = pu.plot_cut_offs(SHORTFALL).axes[0].lines[-1].get_xydata()
    assert point.ravel() == pytest.approx([5.9310, 0.4958], abs=5e-5)


def test_the_widest_bar_is_on_top():
    table = pd.DataFrame(
        {"parameter": list("aabb"), "end": ["low", "high"] * 2, "y": [0, 30, 11, 8]}
    )
    axes = pu.plot_tornado(table, base=10, outcome="y").axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["b", "a"]
    assert [bar.get_width() for bar in axes.patches] == [1, -10, -2, 20]
    with pytest.raises(pu.InputError, match="keep one comparison"):
        pu.plot_tornado(pd.concat([table] * 2), base=10, outcome="y")
