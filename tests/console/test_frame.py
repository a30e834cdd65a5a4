def test_the_banner_names_the_rehearsal_date_before_and_after_signing_in(client, admin_client, today):
    assert "KENSHIN_TODAY" not in admin_client.get("/console/").text
    today("2024-12-28")

    assert "as if today were 28 December 2024" in client.get("/console/login/").text
    assert "as if today were 28 December 2024" in admin_client.get("/console/").text
