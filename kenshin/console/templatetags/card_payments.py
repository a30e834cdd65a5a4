from django import template

from kenshin.payments.cards.refunds import is_refunded_at_stripe

register = template.Library()
register.filter(is_refunded_at_stripe)
