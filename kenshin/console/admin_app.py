from django.contrib.admin.apps import AdminConfig


class ConsoleAdminConfig(AdminConfig):
    """Django's admin, with the console as `admin.site`."""

    default_site = "kenshin.console.site.ConsoleSite"
