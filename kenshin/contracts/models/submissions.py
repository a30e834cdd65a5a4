from django.db import models
from django.db.models.functions import Now


class Submission(models.Model):
    """A form that has been acted on, by the digest of what was posted, so that posting it again does nothing."""

    digest = models.CharField(max_length=64, primary_key=True, db_collation="C")
    next_url = models.TextField()
    made_at = models.DateTimeField(db_default=Now())

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest[:12]
