from django.urls import path

from kenshin.portal.inbox import views

urlpatterns = [
    path("my/<int:contract>/inbox/", views.Inbox.as_view(), name="inbox"),
    path("my/notices/<int:notice>/", views.NoticePage.as_view(), name="notice"),
    path("my/notices/<int:notice>.pdf", views.Attachment.as_view(), name="notice_pdf"),
    path("my/documents/<int:document>.pdf", views.DocumentPdf.as_view(), name="document"),
]
