from django.contrib.admin.apps import SimpleAdminConfig


class ConsoleAdminConfig(SimpleAdminConfig):
    """Django's admin, with the console as `admin.site`. Its pages are loaded with the URLs, which commands skip."""

    default_site = "kenshin.console.site.ConsoleSite"
