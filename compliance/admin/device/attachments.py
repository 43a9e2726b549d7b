"""The Attachments tab, for a device's datasheets and outside reports."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from compliance.admin.base import DeviceAction, DevicePage
from compliance.admin.paging import paged
from compliance.web.downloads import download
from devices.attachments import attach
from devices.documents.vocabulary import MAX_NOTE
from devices.models import Attachment, StoredFile
from devices.uploads.limits import check_size


class AttachmentForm(forms.Form):
    file = forms.FileField()
    description = forms.CharField(max_length=MAX_NOTE, required=False, help_text="Optional.")


class Attachments(DeviceAction):
    template_name = "farfield/device/attachments.html"
    tab = "device_attachments"
    title = "Attachments"
    form_class = AttachmentForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(page=paged(self.request, self.records(Attachment.objects.all())), **kwargs)

    def submit(self, form: AttachmentForm) -> HttpResponse:
        file, description = form.cleaned_data["file"], form.cleaned_data["description"]
        check_size(file.size)
        attachment = attach(self.head.pk, file.name, file.read(), self.author(), description=description)
        return self.done(f"Attached {attachment.name}.", self.cancel_url)


class AttachmentFile(DevicePage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        attachment = self.record(Attachment.objects.all())
        return download(StoredFile.read(attachment.file_id), attachment.name)
