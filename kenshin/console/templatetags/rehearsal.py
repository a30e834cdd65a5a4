from django import template

from kenshin.billing.models import going_live

register = template.Library()
register.simple_tag(going_live.is_rehearsing)
