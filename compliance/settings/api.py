"""The REST API and its schema."""

from compliance import __version__

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "compliance.api.authentication.BearerAuthentication",
        "compliance.api.authentication.CookieAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["compliance.api.formats.JsonParser", "compliance.api.formats.MergePatchParser"],
    "DEFAULT_RENDERER_CLASSES": ["compliance.api.formats.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "compliance.api.formats.Negotiation",
    "DEFAULT_PAGINATION_CLASS": "compliance.api.paging.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "compliance.api.openapi.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "compliance.api.problems.handle",
    # Uploads use `?format=` for the file's format, so DRF must not use it to choose a renderer.
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Farfield",
    "DESCRIPTION": "A test lab's record of RF exposure. `{device}` is a device's id or its FCC ID.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [
        "compliance.api.openapi.add_described_types",
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
    ],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}
