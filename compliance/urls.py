"""The root URL configuration."""

from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from compliance.web.health import healthz

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index"), name="home"),
    path("healthz", healthz, name="healthz"),
    path("admin/", admin.site.urls),
    path("api/", include("compliance.api.urls")),
]

handler400 = "compliance.web.failures.bad_request"
handler404 = "compliance.web.failures.not_found"
handler500 = "compliance.web.failures.server_error"
