"""`{{ number|shown_number }}` gives a bill's number as people know it. For an old debt that is its reference."""

from django import template

from kenshin.billing.old_debts import shown_number

register = template.Library()
register.filter("shown_number", lambda number: number and shown_number(number))
