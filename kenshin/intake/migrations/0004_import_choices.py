from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("intake", "0003_moving_in"),
    ]

    operations = [
        migrations.AddField(
            model_name="import",
            name="choices",
            field=models.JSONField(db_default=[], default=list),
        ),
    ]
