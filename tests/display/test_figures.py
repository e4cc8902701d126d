"""Plots stay Matplotlib figures, and show, save, take a range and add."""

import math

import numpy as np
import pytest
from matplotlib.figure import Figure

from sage_divcodes import qcodes
from sage_divcodes.display.figures import new_figure


@pytest.fixture(scope="module")
def protocols():
    return [qcodes.FifteenQubitCode().distillation(), qcodes.BravyiHaahCode(2).distillation()]


def curves(axes):
    return {line.get_label(): line for line in axes.lines}


def test_a_range_is_computed_and_not_just_shown(protocols):
    protocol = protocols[0]
    for figure in (protocol.plot(1e-9, 1e-6), protocol.plot((1e-9, 1e-6))):
        x, y = map(np.array, curves(figure.axes[0])["output"].get_data())
        assert isinstance(figure, Figure) and (x[0], x[-1]) == (1e-9, 1e-6)
        assert np.allclose(y / x**3, 35, rtol=1e-4)
    channel = qcodes.SteaneCode().rotation_channel()
    for figure in (channel.plot(0, 0.5), channel.plot((0, 0.5)), channel.plot("0", xmax=0.5)):
        x, y = curves(figure.axes[0])["trivial syndrome"].get_data()
        assert x[-1] == 0.5 and math.isclose(y[-1], 1 - 7 / 16 * math.sin(1) ** 2)
    for ends, cause in (((0.2, 0.1), "up to another"), ((0.1, 2), "between 0 and 1")):
        with pytest.raises(ValueError, match=cause):
            protocol.plot(*ends)
    with pytest.raises(TypeError, match="no option 'colour'"):
        protocol.plot(colour="red")


def test_a_sum_has_both_curves_and_leaves_its_terms_alone(protocols):
    first, second = protocols[0].plot(), protocols[1].plot(1e-4, 0.1, legend_label="B-H")
    before = [line.get_color() for line in second.axes[0].lines]
    both = curves(sum([first, second]).axes[0])
    ours, theirs = both["[[15, 1]]: output"], both["B-H: output"]
    assert np.array_equal(theirs.get_xydata(), curves(second.axes[0])["output"].get_xydata())
    assert ours.get_color() != theirs.get_color()
    assert [line.get_color() for line in second.axes[0].lines] == before
    three = first + (second + qcodes.SteaneCode().rotation_channel().plot())
    assert len(three.axes) == 3 and three.axes[0].get_xlim() == (1e-4, 0.5)


def test_the_functions_of_sage_take_them(protocols, tmp_path):
    plotting = pytest.importorskip("sage.plot.plot")
    from sage.misc.persist import save

    figure = plotting.plot(protocols[0], 0.01, 0.1, color="red")
    assert (figure.axes[0].get_xlim(), figure.axes[0].lines[0].get_color()) == ((0.01, 0.1), "red")
    save(figure, str(tmp_path / "a.svg"))
    assert "<svg" in (tmp_path / "a.svg").read_text()


def test_a_notebook_of_sage_is_given_the_picture():
    from sage.repl.rich_output import get_display_manager
    from sage.repl.rich_output.backend_ipython import BackendIPythonNotebook

    shown = []

    class Notebook(BackendIPythonNotebook):
        def install(self, **options):
            pass

        def display_immediately(self, plain_text, rich_output):
            shown.append(type(rich_output).__name__)

    manager = get_display_manager()
    before = manager.switch_backend(Notebook())
    try:
        new_figure()[0].show()
    finally:
        manager.switch_backend(before)
    assert shown == ["OutputImagePng"]


def test_error_bars_and_bands_are_copied():
    figure, (axes,) = new_figure(name="a")
    axes.errorbar([1, 2], [3, 4], [0.5, 0.5], label="sampled")
    axes.fill_between([1, 2], [0, 0], [1, 1])
    axes.scatter([1], [2])
    (panel,) = (figure + figure).axes
    assert len(panel.collections) == 2 * len(axes.collections)
    assert panel.get_legend_handles_labels()[1] == ["a (1): sampled", "a (2): sampled"]
    assert panel.figure._repr_png_().startswith(b"\x89PNG")


def test_save_and_show(protocols, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    figure = qcodes.SteaneCode().rotation_channel().plot()
    figure.save(tmp_path / "a.pdf", ymin=0.5, title="Steane")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert figure.axes[0].get_ylim()[0] < 0
    with pytest.raises(ValueError, match="with its format"):
        figure.save(tmp_path / "a")
    figure.show()
    (shown,) = tmp_path.glob("*.png")
    assert str(shown) in capsys.readouterr().out
