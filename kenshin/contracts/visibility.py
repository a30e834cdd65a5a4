"""Which applications a member of staff may see and act on. Every door asks here."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from kenshin.contracts.models import Agent, Application

SALES_AGENT = "sales agent"


def agent_of(user: User) -> Agent | None:
    """The company that this user sells for, which their applications carry."""
    return Agent.objects.filter(users=user).order_by("pk").first()


def is_sales_agent(user: User) -> bool:
    return Agent.objects.filter(users=user).exists() or user.groups.filter(name=SALES_AGENT).exists()


def applications_for(user: User) -> QuerySet[Application]:
    """All of them for the retailer's own staff; for a sales agent, only those that they entered."""
    applications = Application.objects.all()
    return applications.filter(entered_by=user) if is_sales_agent(user) else applications
