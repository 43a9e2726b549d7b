from tests.docs.commands_page import PAGE, printed


def test_the_commands_page_is_the_commands_help():
    assert PAGE.read_text(encoding="utf-8") == printed(), "Run python -m tests.docs.commands_page."
