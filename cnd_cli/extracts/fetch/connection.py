"""How a request leaves the machine: directly, or through which proxy."""

import ssl
from ipaddress import ip_address, ip_network
from urllib.request import getproxies

import httpx

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.tls import tls_context


class Routes(httpx.BaseTransport):
    """Direct or by proxy, as the variables say. httpx itself fails on IPv6 ranges in NO_PROXY."""

    def __init__(self) -> None:
        tls, proxies = tls_context(), getproxies()
        self._exempt = proxies.get("no", "").replace(",", " ").lower().split()
        self._direct = httpx.HTTPTransport(verify=tls)
        self._by_scheme = {
            scheme: _through(address, tls)
            for scheme in ("http", "https")
            if (address := proxies.get(scheme) or proxies.get("all")) and "*" not in self._exempt
        }

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        proxy = self._by_scheme.get(request.url.scheme)
        if proxy is None or any(exempts(entry, request.url) for entry in self._exempt):
            return self._direct.handle_request(request)
        return proxy.handle_request(request)

    def close(self) -> None:
        for transport in (self._direct, *self._by_scheme.values()):
            transport.close()


def _through(address: str, tls: ssl.SSLContext) -> httpx.HTTPTransport:
    try:
        url = httpx.URL(address if "://" in address else f"http://{address}")
        proxy = httpx.Proxy(url, ssl_context=tls if url.scheme == "https" else None)
        return httpx.HTTPTransport(verify=tls, proxy=proxy)
    except (ValueError, ImportError, httpx.InvalidURL) as error:
        # The address is not shown, since it may hold a password.
        raise ServiceError(
            "Could not set up the proxy. HTTPS_PROXY, HTTP_PROXY and ALL_PROXY must be http:// or "
            "https:// addresses."
        ) from error


def exempts(entry: str, url: httpx.URL) -> bool:
    """Whether an entry of NO_PROXY covers `url`: a domain, an address or a range, and any port."""
    port = url.port or {"http": 80, "https": 443}.get(url.scheme)
    name = entry.removeprefix(f"{url.scheme}://")
    if name.count(":") == 1 or "]:" in name:
        name = name.removesuffix(f":{port}")
    name = name.replace("[", "").replace("]", "")
    try:
        return ip_address(url.host) in ip_network(name, strict=False)
    except ValueError:
        return f".{url.host}".endswith(f".{name.lstrip('*.')}")
