"""With a login for every customer, Django's table of users is large, and signing in must not read all of it."""

from django.db import migrations

_INDEXES = {
    "user_by_email": "(email)",
    "user_by_name_in_any_case": "(upper(username::text))",
    "user_is_staff": "(id) WHERE is_staff",
}


class Migration(migrations.Migration):
    dependencies = [("auth", "0012_alter_user_first_name_max_length")]
    operations = [
        migrations.RunSQL(f"CREATE INDEX {name} ON auth_user {definition}", f"DROP INDEX {name}")
        for name, definition in _INDEXES.items()
    ]
