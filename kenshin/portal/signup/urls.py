from django.urls import path

from kenshin.portal.signup import views
from kenshin.portal.signup.forms import STEPS

urlpatterns = [
    path("apply/", views.Step.as_view(), name="apply"),
    *(
        path(f"apply/{step.slug}/", views.Step.as_view(number=number), name=f"apply_{step.slug}")
        for number, step in enumerate(STEPS[1:], 2)
    ),
    path("apply/review/", views.Review.as_view(), name="apply_review"),
    path("apply/code/", views.Code.as_view(), name="apply_code"),
    path("apply/received/", views.Applied.as_view(), name="applied"),
    path("apply/closed/", views.Closed.as_view(), name="apply_closed"),
]
