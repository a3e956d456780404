"""HTTP with time limits, a few retries, and failures that say what happened."""

import json
import ssl
from collections.abc import Mapping
from ipaddress import ip_address, ip_network
from time import monotonic, sleep
from typing import Any, NamedTuple
from urllib.request import getproxies

import httpx

from cnd_cli import __version__
from cnd_cli.core.errors import ServiceError
from cnd_cli.core.os_errors import cause
from cnd_cli.fetch.settings import FetchSettings
from cnd_cli.tls import certificate_failure, tls_context
from cnd_cli.translation.messages import joined, tr, trn
from cnd_cli.translation.text import Text, quoted

MAX_REPLY_BYTES = 256 * 2**20
_CONNECT_S = 15.0
_LONGEST_WAIT_S = 30
# The time limit is on silence; a reply that trickles in gets this many of them in all.
_TIMEOUTS_PER_REPLY = 5
_PASSING_STATUSES = frozenset({408, 429, 500, 502, 503, 504})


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


class UnreachableError(ServiceError):
    """The service cannot be connected to, so asking it for more is pointless."""


class SilenceError(ServiceError):
    """The service took the request, and gave no whole answer."""


class HttpReply(NamedTuple):
    url: str
    status: int
    body: bytes
    retry_after_s: int = 0

    def failure(self, what: Text) -> ServiceError:
        """An error with XM's own message if there is one, else the start of the body."""
        start = " ".join(self.body[:600].decode("utf-8", "replace").split())
        if message := self.message():
            shown = tr("XM says {message}", message=quoted(message, 300))
        elif start:
            shown = tr("the body starts {value}", value=quoted(start, 150))
        else:
            shown = tr("the body is empty")
        return ServiceError(
            "{url} answered HTTP {status}, {what}: {shown}.",
            url=self.url,
            status=self.status,
            what=what,
            shown=shown,
        )

    def message(self) -> str:
        try:
            payload = self.json() if len(self.body) < 2**16 else None
        except ValueError:
            return ""
        if isinstance(payload, dict):
            payload = payload.get("Message") or payload.get("message")
        return payload if isinstance(payload, str) else ""

    def json(self) -> Any:
        """The body, with its decimals kept as text. Raises ValueError."""
        try:
            return json.loads(self.body, parse_float=str)
        except RecursionError:
            raise ValueError from None


def _refuse_downgrade(response: httpx.Response) -> None:
    location = response.headers.get("location", "").lower()
    if response.is_redirect and response.url.scheme == "https" and location.startswith("http:"):
        raise ServiceError(
            "{url} redirects to plain HTTP, which is refused.", url=_shown(response.url)
        )


def _shown(url: httpx.URL) -> str:
    return str(url.copy_with(userinfo=b""))


class Client:
    """Certificates are always checked. The proxy and SSL_CERT_* variables are honoured."""

    def __init__(self, settings: FetchSettings) -> None:
        self.settings = settings
        self._http = httpx.Client(
            transport=Routes(),
            trust_env=False,
            timeout=httpx.Timeout(settings.timeout_s, connect=min(settings.timeout_s, _CONNECT_S)),
            headers={"User-Agent": f"cnd/{__version__}"},
            follow_redirects=True,
            max_redirects=5,
            event_hooks={"response": [_refuse_downgrade]},
        )

    def close(self) -> None:
        self._http.close()

    def get(self, base: str, path: str, query: Mapping[str, str]) -> HttpReply:
        return self._ask("GET", base, path, params=query)

    def post(self, base: str, path: str, body: Mapping[str, Any]) -> HttpReply:
        return self._ask("POST", base, path, json=body)

    def post_query(self, base: str, path: str, query: Mapping[str, str]) -> HttpReply:
        return self._ask("POST", base, path, params=query)

    def _ask(self, method: str, base: str, path: str, **content: Any) -> HttpReply:
        try:
            request = self._http.build_request(method, base.rstrip("/") + path, **content)
        except (httpx.InvalidURL, UnicodeError) as error:
            raise UnreachableError(
                "The service's address is not valid: {cause}", cause=_cause(error)
            ) from error
        tries = 0
        while True:
            tries += 1
            last = tries > self.settings.retries
            wait_s = 2 ** (tries - 1)
            try:
                reply = self._send(request)
            except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
                if last or certificate_failure(error):
                    raise self._explain(request, error, tries) from error
            else:
                if last or reply.status not in _PASSING_STATUSES:
                    return reply
                wait_s = max(wait_s, reply.retry_after_s)
            sleep(min(wait_s, _LONGEST_WAIT_S))

    def _send(self, request: httpx.Request) -> HttpReply:
        deadline = monotonic() + _TIMEOUTS_PER_REPLY * self.settings.timeout_s
        response = self._http.send(request, stream=True)
        body = bytearray()
        try:
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > MAX_REPLY_BYTES:
                    raise ServiceError(
                        "{url} sent more than {most:,} bytes.",
                        url=_shown(request.url),
                        most=MAX_REPLY_BYTES,
                    )
                if monotonic() > deadline:
                    raise httpx.ReadTimeout("slow")
        finally:
            response.close()
        wait = response.headers.get("retry-after", "")
        wait_s = int(wait) if wait.isdecimal() and len(wait) < 10 else 0
        return HttpReply(_shown(request.url), response.status_code, bytes(body), wait_s)

    def _explain(self, request: httpx.Request, error: Exception, tries: int) -> ServiceError:
        url = _shown(request.url)
        if refusal := certificate_failure(error):
            return UnreachableError(
                "The certificate of {url} was not accepted: {refusal}", url=url, refusal=refusal
            )
        timed_out = isinstance(error, httpx.TimeoutException)
        said = trn(
            "No whole answer from {url} in {n} try: {cause}.",
            "No whole answer from {url} in {n} tries: {cause}.",
            tries,
            url=url,
            cause=tr("it timed out") if timed_out else _cause(error),
        )
        if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout | httpx.ProxyError):
            return UnreachableError(joined((said, _OTHER_WAYS)))
        return SilenceError(joined((said, _OTHER_WAYS if timed_out else None)))


def _cause(error: Exception) -> Text:
    """httpx explains itself in English alone. Spanish gets the system's cause, or its class."""
    inner: BaseException | None = error
    while inner and not isinstance(inner, OSError):
        inner = inner.__cause__ or inner.__context__
    name = type(error).__name__
    return Text(str(error) or name, cause(inner).es if isinstance(inner, OSError) else name)


_OTHER_WAYS = tr(
    "XM's services are not always reachable from outside Colombia. Set HTTPS_PROXY, raise "
    "--timeout, or download the files from SIMEM or Sinergox and put them in DATA as they are."
)
