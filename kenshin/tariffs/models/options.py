"""The options that a contract can add. What one takes off or costs is a figure of each tariff version."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.tariffs.models.fields import Named
from kenshin.tariffs.rating.sizes import Size


@tracked()
class Option(Named):
    """`mid_term_fee` is the fee for the smallest contracts. Each of `larger_fees` has the `yen` for sizes `above`."""

    class EarnedBy(models.TextChoices):
        DEBIT = "debit", _("The last bill was collected at its first direct debit")

    term_months = models.PositiveSmallIntegerField(
        _("term in months"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(120)]
    )
    mid_term_fee = models.PositiveIntegerField(_("mid-term fee"), default=0)
    free_last_months = models.PositiveSmallIntegerField(
        _("months before renewal with no fee"), default=0, validators=[MaxValueValidator(120)]
    )
    needs_gas = models.BooleanField(_("needs a gas plan and combined billing"), default=False)
    larger_fees = models.JSONField(_("mid-term fees for larger contracts"), default=list, db_default=[], blank=True)
    fee_on_leaving = models.BooleanField(
        _("the fee is also due when the customer ends the supply"), default=False, db_default=False
    )
    ends_after_bills = models.PositiveSmallIntegerField(
        _("number of bills that it lasts"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
    )
    earned_by = models.CharField(
        _("earned when"), max_length=10, choices=EarnedBy, blank=True, default="", db_default=""
    )

    class Meta:
        ordering = ["code"]
        verbose_name, verbose_name_plural = _("option"), _("options")

    @property
    def fee_steps(self) -> list[dict[str, Any]]:
        """The mid-term fee as a catalog file has it: each step's `yen`, and on all but the last its `up_to`."""
        steps = [{"yen": self.mid_term_fee}]
        for larger in self.larger_fees:
            steps[-1]["up_to"] = larger["above"]
            steps.append({"yen": larger["yen"]})
        return steps

    @fee_steps.setter
    def fee_steps(self, steps: Sequence[Mapping[str, Any]]) -> None:
        self.mid_term_fee = steps[0]["yen"]
        self.larger_fees = [{"above": before["up_to"], "yen": step["yen"]} for before, step in pairwise(steps)]

    @property
    def has_fee(self) -> bool:
        """Whether ending it early costs anything at any size."""
        return any(step["yen"] for step in self.fee_steps)

    def fee_for(self, size: Size) -> int:
        """10 A count as 1 kVA or kW, and a contract with no size takes the first fee."""
        reached = [larger["yen"] for larger in self.larger_fees if size.units > larger["above"]]
        return int(reached[-1]) if reached else self.mid_term_fee
