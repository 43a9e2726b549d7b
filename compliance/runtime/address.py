"""The address that a server listens on."""

import errno
import http.client
import ipaddress
import socket
import time
from dataclasses import dataclass

import psutil

from devices.errors import RefusedError

# Long enough for the web processes of a killed server to exit and release the port.
PORT_WAIT_S = 3


@dataclass(frozen=True, slots=True)
class Address:
    """A host as the user typed it, the IP address that it resolves to, and a port."""

    host: str
    ip: ipaddress.IPv4Address | ipaddress.IPv6Address
    port: int

    @classmethod
    def resolve(cls, host: str, port: int) -> "Address":
        """Look up the host, preferring IPv4. Raises `RefusedError` if it does not resolve."""
        host = host.strip("[]")
        try:
            candidates = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError) as error:
            raise RefusedError(
                f'"{host}" is not an address of this machine. Use 127.0.0.1, or 0.0.0.0 for every network.'
            ) from error
        ipv4_first = min(candidates, key=lambda entry: entry[0])
        return cls(host, ipaddress.ip_address(ipv4_first[4][0]), port)

    @property
    def url(self) -> str:
        return f"http://{_bracketed(self._reachable_ip if self.ip.is_unspecified else self.host)}:{self.port}/"

    @property
    def _reachable_ip(self) -> str:
        """The IP address to connect to from this machine: loopback, if the server listens on every interface."""
        if not self.ip.is_unspecified:
            return str(self.ip)
        return "127.0.0.1" if self.ip.version == 4 else "::1"

    def names(self) -> list[str]:
        """Return the host names and IP addresses that people might use to reach the server, for `ALLOWED_HOSTS`."""
        names = {self.host, str(self.ip)}
        if not self.ip.is_loopback:
            machine = socket.gethostname()
            names |= {machine, f"{machine}.local", socket.getfqdn()}
        if self.ip.is_unspecified:
            interfaces = [entry for entries in psutil.net_if_addrs().values() for entry in entries]
            names |= {
                interface.address for interface in interfaces if interface.family in (socket.AF_INET, socket.AF_INET6)
            }
        return sorted(map(_bracketed, names))

    def require_free(self) -> None:
        """Raise `RefusedError` unless the port is free, or becomes free within `PORT_WAIT_S`.

        granian would not complain: it shares a port with another granian, and each gets half of the requests.
        """
        family = socket.AF_INET if self.ip.version == 4 else socket.AF_INET6
        deadline = time.monotonic() + PORT_WAIT_S
        while True:
            try:
                socket.create_server((str(self.ip), self.port), family=family).close()
                return
            except OSError as error:
                if error.errno != errno.EADDRINUSE:
                    raise RefusedError(
                        f"Cannot listen on {self.host}, port {self.port}: {error.strerror}. Check --host and --port."
                    ) from error
                if time.monotonic() > deadline:
                    raise RefusedError(
                        f"Port {self.port} is already in use. Stop what is using it, or choose another with --port."
                    ) from error
            time.sleep(0.2)

    def answers(self) -> bool:
        """Return whether a server at this address responds to HTTP, with any status."""
        probe = http.client.HTTPConnection(self._reachable_ip, self.port, timeout=10)
        try:
            probe.request("GET", "/healthz", headers={"Host": "localhost"})
            probe.getresponse().read()
        except (OSError, http.client.HTTPException):
            return False
        finally:
            probe.close()
        return True


def _bracketed(host: str) -> str:
    """Put an IPv6 address in brackets, as a URL needs."""
    return f"[{host}]" if ":" in host else host
