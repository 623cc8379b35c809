from ui.widgets.table import ROW_HEIGHT


def test_long_entries_are_shown_whole_and_the_list_keeps_to_the_newest(operate, qtbot):
    operator = operate("column")
    table = operator.page("Journal").table
    for count in range(25):
        operator.upset("director.say", f"Message {count}: " + "several words " * 20)
        operator.advance(1)
    last, bar = len(table.rows) - 1, table.verticalScrollBar()
    qtbot.waitUntil(lambda: table.rowHeight(last) > ROW_HEIGHT and bar.value() == bar.maximum() > 0)
    assert table.rowViewportPosition(last) + table.rowHeight(last) <= table.viewport().height()


def test_an_upset_is_listed_in_plain_words(operate):
    operator = operate("column")
    table = operator.page("Journal").table
    operator.upset("upset.feed_methanol", 55)
    assert table.columns[-1].text(table.rows[-1]) == "Methanol in the feed to 55 wt%"
