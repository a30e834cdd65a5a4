"""Using the go-live page."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.support.posting import as_shown


def steps(client):
    return {step.key: step for step, _links in client.get(reverse("admin:go_live")).context["steps"]}


def rehearse(client, **typed):
    url = reverse("admin:go_live_rehearse")
    return client.post(url, as_shown(client.get(url)) | typed)


def go_live(client, *, agreed=True):
    """Returns the review that was confirmed."""
    url = reverse("admin:go_live_confirm")
    review = client.post(url, {"stopped": "on"})
    client.post(url, as_shown(review) | ({"agreed": "on"} if agreed else {}))
    return review


def upload_catalog(client, text, **typed):
    url = reverse("admin:go_live_catalog")
    review = client.post(url, {"source": "file", "file": SimpleUploadedFile("ours.toml", text.encode())})
    return client.post(url, shown | typed) if "confirmed" in (shown := as_shown(review)) else review
