"""Lockout, request limits, allowed hosts, HTTPS and password rules. docs/security.md states them."""

from datetime import timedelta

from compliance.settings import environment

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# Lock out the pair. By name alone, anyone could lock anyone out; by address alone, one person could lock out a lab.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "compliance.web.rates.client_address"
AXES_LOCKOUT_CALLABLE = "compliance.web.rates.locked_out"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_ADMIN = False
# The audit trail is the log of sign-ins.
AXES_DISABLE_ACCESS_LOG = True

# Django's own page has an inline style, which the content security policy blocks, and is written for developers.
CSRF_FAILURE_VIEW = "compliance.web.failures.csrf_failure"

# Rate limits for one IP address. Each web process counts separately.
REQUESTS_PER_MINUTE = environment.count("FARFIELD_REQUESTS_PER_MINUTE", 60_000)
SIGN_INS_PER_MINUTE = 120


_site = environment.site("FARFIELD_URL")

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.words("FARFIELD_ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = []
PUBLIC_URL = f"{_site.scheme}://{_site.netloc}/" if _site else None
BEHIND_HTTPS_PROXY = _site is not None and _site.scheme == "https"

if _site is not None:
    ALLOWED_HOSTS.append(f"[{_site.hostname}]" if ":" in str(_site.hostname) else str(_site.hostname))
    CSRF_TRUSTED_ORIGINS.append(f"{_site.scheme}://{_site.netloc}")

if BEHIND_HTTPS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True


AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
