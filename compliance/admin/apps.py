"""The Django app that installs Farfield's admin site."""

from django.contrib.admin.apps import SimpleAdminConfig


class AdminConfig(SimpleAdminConfig):
    """Django's admin without autodiscovery, since a library's own pages would ignore labs and the audit trail."""

    default_site = "compliance.admin.site.Site"
