from django.db import models


class Heartbeat(models.Model):
    """When the scheduler, or any worker of one queue, last gave a sign of life, by the database's clock."""

    part = models.CharField(max_length=100, primary_key=True)
    seen_at = models.DateTimeField()

    class Meta:
        default_permissions = ("view",)

    def __str__(self) -> str:
        return self.part
