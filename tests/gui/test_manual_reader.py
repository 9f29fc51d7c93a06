"""The manual in the program."""

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication, QWidget

from camstudio.design.resources import HOME
from camstudio.gui.manual import Manual, pages
from camstudio.gui.manual.page_view import PageView, Place


@pytest.fixture
def reader(qtbot):
    qtbot.addWidget(window := QWidget())
    manual = Manual(window)
    manual.show_tutorial()
    yield manual.reader
    manual.reader.close()


def formats_in(view):
    block = view.document().begin()
    while block.isValid():
        yield from (each.format for each in block.textFormats())
        block = block.next()


def top_line(view):
    return view.cursorForPosition(QPoint(20, 16)).block().text()


def test_the_contents_hold_every_page():
    assert set(pages.contents()) == {"README.md", *(f"docs/{path.name}" for path in HOME.glob("docs/*.md"))}


def test_every_page_fits_a_narrow_window_and_its_links_anchors_and_pictures_resolve(qtbot):
    qtbot.addWidget(view := PageView())
    view.resize(400, 540)
    view.show()
    links, reached, pictures = set(), set(), set()
    for page in pages.contents():
        view.go(Place(page))
        assert view.document().size().width() - view.document().documentMargin() < view.viewport().width(), page
        assert view.verticalScrollBar().maximum() + view.height() >= view.document().size().height() - 1, page
        assert "<!--" not in view.toPlainText()
        for each in formats_in(view):
            links.add(each.anchorHref())
            reached |= {f"{page}#{name}" for name in each.anchorNames()}
            if each.isImageFormat():
                name = each.toImageFormat().name()
                assert 300 < view.loadResource(2, QUrl(name)).deviceIndependentSize().width() < view.width(), name
                pictures.add(name)
        last = pages.sections_of(page)[-1]
        assert view.document().findBlock(view.position_of(last.anchor)).text() == last.title
    inside = {link for link in links if link and not pages.is_external(link)}
    assert len(inside) > 60
    assert {link for link in inside if "#" in link} <= reached
    assert [link for link in inside if not (HOME / link.partition("#")[0]).is_file()] == []
    assert pictures == {f"docs/images/{path.name}" for path in HOME.glob("docs/images/*")}


def test_a_clicked_link_opens_and_back_returns_to_the_place(reader, qtbot):
    view = reader.view
    view.moveCursor(QTextCursor.MoveOperation.End)
    left_at = top_line(view)
    link = next(
        (block, each)
        for block in map(view.document().findBlockByNumber, reversed(range(view.document().blockCount())))
        for each in block.textFormats()
        if each.format.anchorHref().partition("#")[0].endswith(".md")
    )
    cursor = QTextCursor(view.document())
    cursor.setPosition(link[0].position() + link[1].start + 2)
    target = link[1].format.anchorHref().partition("#")[0]
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.cursorRect(cursor).center())
    assert view.place.page == target
    reader.back.trigger()
    assert (view.place.page, top_line(view), reader.back.isEnabled()) == ("docs/tutorial.md", left_at, False)
    reader.forward.trigger()
    assert view.place.page == target


def test_back_from_a_picture_at_its_full_size_returns_to_the_place(reader):
    reader.open("docs/theory.md#geometry")
    reader.view.anchorClicked.emit(QUrl("docs/images/window.png"))
    QApplication.processEvents()
    assert reader.view.horizontalScrollBar().isVisible()
    reader.back.trigger()
    assert top_line(reader.view) == "Geometry"


def test_an_anchor_comes_to_the_top_and_stays_there_in_a_wider_window(reader):
    reader.open("docs/theory.md#geometry")
    assert top_line(reader.view) == "Geometry"
    reader.resize(900, 540)
    reader.view.refresh()
    assert top_line(reader.view) == "Geometry"


def test_a_search_leads_to_the_section_with_its_words_marked(reader, qtbot):
    qtbot.keyClicks(reader.search, "Pressure_Angle\r")
    assert (reader.view.place.page, top_line(reader.view)[:14]) == ("docs/checks.md", "Pressure angle")
    assert {pages.folded(each.cursor.selectedText()) for each in reader.view.extraSelections()} == {"pressure angle"}
    reader.back.trigger()
    assert "Checks › Pressure angle" in reader.view.toPlainText()
    reader.search.selectAll()
    qtbot.keyClicks(reader.search, "<b>(zzz\r")
    assert "No section of the manual has “<b>(zzz”" in reader.view.toPlainText()


def test_in_a_narrow_window_the_contents_give_way_to_the_chosen_section(reader):
    reader.contents.trigger()
    assert (reader.tree.isVisible(), reader.view.isVisible()) == (True, False)
    (theory,) = reader.tree.findItems("Theory", Qt.MatchFlag.MatchExactly)
    theory.setExpanded(True)
    reader.tree.itemClicked.emit(theory.child(1), 0)
    assert (reader.tree.isVisible(), top_line(reader.view)) == (False, theory.child(1).text(0))


def test_it_fits_the_screen_and_no_dialog_holds_it_up(reader):
    assert reader.screen().availableGeometry().contains(reader.geometry())
    assert reader.minimumSizeHint().width() <= 400
    assert reader.parent() is None
    assert not reader.testAttribute(Qt.WidgetAttribute.WA_QuitOnClose)
