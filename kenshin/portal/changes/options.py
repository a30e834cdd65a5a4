"""Starting an add-on, and ending any option. A discount is started at the desk, where its conditions are checked."""

from django import forms
from django.utils.translation import gettext_lazy as _

from kenshin.common.text import labelled
from kenshin.contracts.confirming import Data
from kenshin.contracts.operations import changes
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.situation import Situation
from kenshin.portal.changes.pages import ChangePage
from kenshin.portal.changes.terms import _day_cards, _prices
from kenshin.tariffs.models import Option
from kenshin.tariffs.option_terms import price_in_words


class _OptionPage(ChangePage):
    @staticmethod
    def possible(now: Situation) -> list[Option]:
        """The options to choose from."""
        raise NotImplementedError

    def fields(self) -> dict[str, forms.Field]:
        now, choices = self.situation, []
        prices = _prices(now)
        for option in self.possible(now):
            price = prices and price_in_words(option, prices)
            choices.append((option.code, labelled(option, price) if price else str(option)))
        field = forms.TypedChoiceField(
            label=_("Which option?"),
            choices=choices,
            coerce=self.catalog.options.__getitem__,
            initial=choices[0][0] if len(choices) == 1 else None,
            widget=forms.RadioSelect,
        )
        return {"option": field, "effective_on": _day_cards(now.metering_days)}


class StartAddOn(_OptionPage):
    title = _("Add a paid option")

    @staticmethod
    def possible(now: Situation) -> list[Option]:
        if not (now.runs and (options := now.options_to_start) and (prices := _prices(now)) and now.metering_days):
            return []
        return [option for option in options if prices.addons.get(option.code) and not option.needs_gas]

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.start_option(contract=self.contract, option=data["option"], request=request)


class EndOwnOption(_OptionPage):
    title = _("End an option")

    @staticmethod
    def possible(now: Situation) -> list[Option]:
        return now.options_to_end if now.runs and now.metering_days else []

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.end_option(contract=self.contract, option=data["option"], request=request)
