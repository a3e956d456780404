"""How a request leaves the machine: whose certificates are trusted, and through which proxy."""

import os
import ssl
from ipaddress import ip_address, ip_network
from pathlib import Path
from urllib.request import getproxies

import httpx
import truststore

from cnd_cli.core.errors import ServiceError

# The codes for a chain that ends in no trusted authority: OpenSSL's, Windows' and macOS's.
_UNKNOWN_AUTHORITY = frozenset({2, 18, 19, 20, 21, 0x800B0109, 0x800B010A, -67843})


def tls_context() -> ssl.SSLContext:
    """Trusts the system's store, and SSL_CERT_FILE and SSL_CERT_DIR besides.

    It is not made by `ssl.create_default_context`, which from Python 3.13 on refuses the many
    company CAs that lack an extension of RFC 5280.
    """
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # A company often hands out only the CA that signs, without its root.
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            _trust(context, file)
        except (OSError, ValueError) as error:
            unread = isinstance(error, OSError) and not isinstance(error, ssl.SSLError)
            problem = f"cannot be read ({error})" if unread else "holds no certificate"
            raise ServiceError(
                f"SSL_CERT_FILE names {file}, which {problem}. Give it a file of certificates, "
                "or unset it to use the system's alone."
            ) from error
    for folder in filter(None, os.environ.get("SSL_CERT_DIR", "").split(os.pathsep)):
        context.load_verify_locations(capath=folder)
    return context


def _trust(context: ssl.SSLContext, file: str) -> None:
    try:
        context.load_verify_locations(cafile=file)
    except ssl.SSLError:
        # Windows exports a certificate as DER unless told otherwise.
        context.load_verify_locations(cadata=Path(file).read_bytes())


def certificate_failure(error: BaseException | None) -> str | None:
    """Why a certificate was refused, and what can be done. None for any other failure."""
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    if error is None:
        return None
    cause = str(getattr(error, "verify_message", None) or error).rstrip(".")
    if getattr(error, "verify_code", None) not in _UNKNOWN_AUTHORITY:
        advice = "Check the address and this machine's clock, or tell whoever runs that server."
    elif file := os.environ.get("SSL_CERT_FILE"):
        advice = f"Its signer is neither in the system's store nor in {file}: add that CA to one."
    else:
        advice = (
            "If your network signs its own, add its CA to the system's store, or name its file in "
            "SSL_CERT_FILE."
        )
    return f"{cause}. The check cannot be turned off. {advice}"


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
