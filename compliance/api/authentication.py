"""Authentication by bearer token or session cookie. Both set `request.auth` to a `Caller`."""

from django.contrib.auth.models import User
from rest_framework.authentication import BaseAuthentication, SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from compliance.accounts.scope import Caller
from compliance.accounts.tokens import caller_for
from devices.errors import ForbiddenError


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Caller] | None:
        match request.META.get("HTTP_AUTHORIZATION", "").split():
            case []:
                return None
            case [scheme, text] if scheme.lower() == "bearer":
                try:
                    caller = caller_for(text)
                except ForbiddenError as refusal:
                    raise AuthenticationFailed(str(refusal)) from None
                return caller.user, caller
        raise AuthenticationFailed('Send the token as "Authorization: Bearer TOKEN".')

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class CookieAuthentication(SessionAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Caller] | None:
        signed_in = super().authenticate(request)
        return (signed_in[0], Caller.signed_in(signed_in[0])) if signed_in else None
