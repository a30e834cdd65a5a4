def test_an_error_in_the_browser_s_console_is_noticed(page):
    page.set_content("<script>console.error('broken')</script>")
    page.evaluate("0")

    assert "broken" in page.problems.pop()
