"""Django's settings. Importing them starts nothing and writes nothing; docs/deployment.md lists the variables."""

import secrets

import django_stubs_ext

from compliance.runtime import home
from compliance.settings.api import *
from compliance.settings.logs import *
from compliance.settings.security import *
from compliance.settings.services import *

django_stubs_ext.monkeypatch()

DEBUG = False
# Commands that sign anything store a key first. The others get a temporary one.
SECRET_KEY = home.secret_key() or secrets.token_urlsafe(50)

INSTALLED_APPS = [
    # First, so that its templates and static files override those of the libraries.
    "compliance",
    "unfold.apps.BasicAppConfig",
    "compliance.admin.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.staticfiles",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pgtrigger",
    # Before compliance.accounts, whose receiver for failed sign-ins reads the count that axes's receiver updates.
    "axes",
    "devices",
    "calculations",
    "compliance.accounts",
    "compliance.signoff",
    "compliance.exhibits",
]

MIDDLEWARE = [
    "compliance.web.request_log.middleware",
    "compliance.web.content_policy.middleware",
    "compliance.web.unavailable.middleware",
    "compliance.web.bodies.middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "compliance.web.rates.middleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "compliance.urls"
WSGI_APPLICATION = "compliance.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

UNFOLD = {
    "SITE_TITLE": "Farfield",
    "SITE_HEADER": "Farfield",
    "SITE_URL": None,
}

LANGUAGE_CODE = "en"
USE_I18N = False
USE_TZ = True
TIME_ZONE = "UTC"

# Served from the installed packages themselves, so there is no collectstatic step.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
