"""Who was a customer at the moment of a publication, which a date alone cannot say."""

import pgtrigger
from django.db import models

from kenshin.tariffs.models import PowerMix


class MixMoment(models.Model):
    """The terms that stood when a power mix was published: those up to `last_terms_id`, unless replaced before `at`.

    Publishing holds the catalog's lock, which every writer of terms needs, so no lower id can commit later.
    """

    mix = models.OneToOneField(PowerMix, models.PROTECT, primary_key=True, related_name="moment")
    last_terms_id = models.BigIntegerField()
    at = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.at)


class WatchedPowerMix(PowerMix):
    class Meta:
        proxy = True
        default_permissions = ()
        triggers = [
            pgtrigger.Trigger(
                name="moment_of_publication",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                func="""
                    INSERT INTO notifications_mixmoment (mix_id, last_terms_id, at)
                    SELECT NEW.id, coalesce(max(id), 0), clock_timestamp() FROM contracts_terms;
                    RETURN NULL;
                """,
            )
        ]
