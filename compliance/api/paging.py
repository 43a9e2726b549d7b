"""Pagination without a total, since counting a large fleet costs more than listing a page of it."""

from typing import Any

from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

MAX_PAGE_SIZE = 1000


class PageQuery(serializers.Serializer[Any]):
    page = serializers.IntegerField(min_value=1, max_value=10**9, default=1)
    page_size = serializers.IntegerField(min_value=1, default=50)


class Pages(BasePagination):
    """Pages a queryset, or anything else that can be sliced."""

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        query = PageQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        self.url = request.build_absolute_uri()
        self.page, self.size = query.validated_data["page"], min(query.validated_data["page_size"], MAX_PAGE_SIZE)
        start = (self.page - 1) * self.size
        items = list(queryset[start : start + self.size + 1])
        self.has_next = len(items) > self.size
        return items[: self.size]

    def get_paginated_response(self, data: Any) -> Response:
        return Response(
            {
                "results": data,
                "next": replace_query_param(self.url, "page", self.page + 1) if self.has_next else None,
                "previous": replace_query_param(self.url, "page", self.page - 1) if self.page > 1 else None,
                "page_size": self.size,
            }
        )

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"]}
        properties = {"results": schema, "next": link, "previous": link, "page_size": {"type": "integer"}}
        return {"type": "object", "required": list(properties), "properties": properties}

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        described = {"page": "From 1.", "page_size": f"50 by default, and at most {MAX_PAGE_SIZE}."}
        return [
            {"name": name, "in": "query", "description": text, "schema": {"type": "integer", "minimum": 1}}
            for name, text in described.items()
        ]


def page_of(item: dict[str, Any]) -> dict[str, Any]:
    """Return the schema of a page of `item`, for a view with no serializer. List `PageQuery` as a parameter too."""
    return Pages().get_paginated_response_schema({"type": "array", "items": item})
