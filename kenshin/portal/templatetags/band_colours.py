from django import template

from kenshin.portal.frame.bands import band_class

register = template.Library()
register.filter(band_class)
