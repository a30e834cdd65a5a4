from django.contrib.auth.models import User


def test_the_sign_in_page_loads_its_static_files_from_the_packages(live_server, page):
    page.goto(f"{live_server.url}/console/")

    assert page.locator("input[name=password]").is_visible()
    assert page.evaluate("document.styleSheets.length") > 0
    assert not User.objects.exists()


def test_an_error_in_the_browser_s_console_is_noticed(page):
    page.set_content("<script>console.error('broken')</script>")
    page.evaluate("0")

    assert "broken" in page.problems.pop()
