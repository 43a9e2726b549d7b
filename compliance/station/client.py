"""An HTTP client that uploads files to one device on a Farfield server."""

import ssl
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

import httpx

from devices.errors import MissingError, Problem, RefusedError

# An upload's receipt, as the JSON object that the server sends.
Receipt = dict[str, Any]

_RETRYABLE_STATUSES = (408, 425, 429)
_LONGEST_PAUSE_S = 15.0


class UnavailableError(Exception):
    """The server did not answer, or failed in a way that may be temporary. The same request may be sent again."""


class KeyTakenError(RefusedError):
    """The server already has an upload with this idempotency key, sent with other options."""


def is_final(receipt: Receipt) -> bool:
    """Return whether the receipt has its outcome: a rejection, a verdict or an evaluation error."""
    return receipt["status"] == "rejected" or bool(receipt["verdict"] or receipt.get("evaluation_error"))


def pause_s(failures: int) -> float:
    """Return how long to wait after this many failures in a row. The wait doubles each time, up to a limit."""
    return min(0.5 * 2.0 ** min(failures - 1, 10), _LONGEST_PAUSE_S)


class Server:
    """A connection to the server, for uploads to one device.

    Its methods raise `UnavailableError` in an outage, and `RefusedError` if the token, device or an option is wrong.
    """

    def __init__(self, url: str, token: str, device: str, options: Mapping[str, str], timeout_s: float) -> None:
        self.url = _site(url)
        self.device = device
        self._options = options
        if not token.isascii() or len(token.split()) != 1:
            raise RefusedError("Set FARFIELD_TOKEN to a token. One of the lab's managers can make one for a station.")
        self._http = httpx.Client(
            base_url=f"{self.url}/api/v1/",
            headers={"Authorization": f"Bearer {token.strip()}"},
            timeout=httpx.Timeout(timeout_s, connect=min(timeout_s, 10)),
            # Use the system's certificate store, where a lab installs its own certificate authority.
            verify=ssl.create_default_context(),
        )

    def send(self, name: str, content: bytes, key: str) -> Receipt:
        """Upload a file and return its receipt. The server stores it once for each `key`, however often it is sent."""
        return self._request(
            "POST",
            f"devices/{quote(self.device, safe='')}/uploads/",
            params={**self._options, "filename": name},
            headers={"Idempotency-Key": key, "Content-Type": "application/octet-stream"},
            content=content,
        )

    def receipt(self, upload_id: str) -> Receipt:
        """Fetch the latest receipt of an earlier upload."""
        return self._request("GET", f"uploads/{upload_id}/")

    def _request(self, method: str, path: str, **request: Any) -> Receipt:
        try:
            response = self._http.request(method, path, **request)
        except httpx.RequestError as error:
            raise UnavailableError(f"No answer from {self.url}: {str(error) or type(error).__name__}.") from None
        status, body = response.status_code, _json_object(response)
        # A receipt has the file's hash. A rejected file gets one too, under an error status.
        if "sha256" in body:
            return body
        if status < 300 or status >= 500 or status in _RETRYABLE_STATUSES:
            raise UnavailableError(f"{self.url} answered {status} {response.reason_phrase}, with no receipt.")
        if status == 413:
            return local_rejection(body.get("detail", "The file is larger than the server, or its proxy, will take."))
        if response.is_redirect:
            raise RefusedError(f"{self.url} sends requests on to {response.headers.get('Location')}. Correct --url.")
        if not body.get("errors"):
            raise RefusedError(f"{self.url} answered {status} {response.reason_phrase}. Is it a Farfield server?")
        problems = [Problem(each["message"], each.get("path"), each.get("line")) for each in body["errors"]]
        if status == 409 and problems[0].path == "Idempotency-Key":
            raise KeyTakenError(problems)
        raise (MissingError if status == 404 else RefusedError)(problems)


def local_rejection(why: str) -> Receipt:
    """Return a stand-in receipt that rejects a file for which the server issued none."""
    return {"id": None, "status": "rejected", "verdict": None, "errors": [{"message": why}], "warnings": []}


def _site(url: str) -> str:
    site = url.strip().rstrip("/").removesuffix("/api/v1")
    try:
        parsed = httpx.URL(site)
        if parsed.scheme in ("http", "https") and parsed.host and (parsed.port or 0) < 2**16:
            return site
    except httpx.InvalidURL:
        pass
    raise RefusedError("--url must be the server's address, such as http://farfield.example:8000.")


def _json_object(response: httpx.Response) -> dict[str, Any]:
    try:
        body = response.json()
    except ValueError:
        return {}
    return body if isinstance(body, dict) else {}
