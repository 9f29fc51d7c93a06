"""Nothing is blank, cut short or covered, in a small window too."""

from PySide6.QtGui import QCursor

from camstudio.design.units import ANGLE, TIME
from camstudio.gui.segments.cells import LOCK, PADDING, SPAN, START, mark_room
from camstudio.gui.widgets.tabs import Tabs
from camstudio.gui.window import MainWindow
from tests.gui.hands import fill, open_example, press, settle, type_cell
from tests.support import design


def test_the_banner_holds_its_words_the_first_time(window):
    for row in (0, 1):
        type_cell(window.segments.table, row, SPAN, "200")
    banner = window.plots.banner
    assert banner.isVisible()
    assert all(banner.rect().contains(each.geometry()) for each in (banner.text, banner.undo_button))


def test_the_table_shows_whole_figures_and_every_column(window):
    table = window.segments.table
    fill(window, "speed", "1200")
    table.units.choose(TIME)
    settle()
    for row in range(table.rowCount()):
        for column in range(START, LOCK):
            mark = mark_room() if (row, column) == (3, SPAN) else 0
            needed = table.fontMetrics().horizontalAdvance(table.item(row, column).text()) + PADDING + mark
            assert needed <= table.columnWidth(column)
    open_example(window, "13-")
    assert table.units.shown is ANGLE
    for size in ((1366, 740), (1024, 700)):
        window.resize(*size)
        settle()
        assert table.horizontalScrollBar().maximum() == 0


def test_a_layout_from_a_larger_screen_leaves_the_plots_their_room(window, qtbot):
    window.reset_layout()
    settle()
    window.keep_layout()
    smaller = MainWindow(design(), None, window.settings)
    qtbot.addWidget(smaller)
    smaller.resize(1024, 700)
    smaller.showNormal()
    settle()
    assert (smaller.width(), smaller.plots.width() > 0.45 * 1024) == (1024, True)


def test_only_whole_tabs_are_shown(qtbot):
    tabs = Tabs("Studies")
    qtbot.addWidget(tabs)
    for title in ("Vibration", "Harmonics", "Sweep", "Jump", "Spring", "Contact"):
        tabs.addTab(title)
    tabs.show()
    for width in range(160, 300, 20):
        tabs.resize(width, 30)
        for current in range(6):
            tabs.setCurrentIndex(current)
            places = [place for at in range(6) if (place := tabs.tabRect(at)).width()]
            assert tabs.tabRect(current) in places
            assert all(place.left() >= 0 and place.right() < tabs.more.x() for place in places)


def test_the_sketch_spares_a_small_table_and_goes_with_the_tab(window):
    window.resize(1024, 700)
    settle()
    window.forms.go_to(("cam", "base_radius"))
    sketch = window.forms.sketch
    assert sketch.isVisible()
    assert sketch.width() < window.segments.width() / 2
    press(window, "Ctrl+2")
    assert not sketch.isVisible()


def test_adding_a_load_scrolls_nothing_while_there_is_room(window):
    forms = window.forms
    forms.reveal("work")
    form, bar = forms.sections["work"].form, forms.verticalScrollBar()
    forms.bring_into_view(form)
    bar.setValue(bar.value() + 150)
    before, pointer = bar.value(), QCursor.pos()
    QCursor.setPos(form.add.mapToGlobal(form.add.rect().center()))
    form.add.click()
    settle()
    QCursor.setPos(pointer)
    assert (len(window.document.design.loads.work), bar.value()) == (1, before)
