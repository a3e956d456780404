"""Certificates and proxies, against servers on loopback."""

import ssl
import sys
from datetime import UTC, datetime, timedelta

import httpx
import pytest
import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from cnd_cli.fetch.client import exempts
from cnd_cli.tls import tls_context
from tests.fetch.server import FakeXm


@pytest.fixture
def another():
    servers = []

    def start(tls=None):
        servers.append(FakeXm(tls))
        return servers[-1]

    yield start
    for server in servers:
        server.close()


@pytest.fixture
def secure(another, monkeypatch):
    """Sinergox behind a certificate."""

    def start(certificate):
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        certificate.configure_cert(tls)
        server = another(tls)
        monkeypatch.setenv("CND_SINERGOX_URL", server.url)
        return server

    return start


@pytest.fixture
def trust(tmp_path_factory, monkeypatch):
    def name(content):
        path = tmp_path_factory.mktemp("tls") / "company.crt"
        path.write_bytes(content)
        monkeypatch.setenv("SSL_CERT_FILE", str(path))

    return name


def company_ca():
    """With no key usage, and constraints that are not critical: strict checks refuse it."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Empresa")])
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1)
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=1))
        .add_extension(x509.BasicConstraints(True, None), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return trustme.CA.from_pem(certificate.public_bytes(pem), private)


def test_a_company_ca_is_refused_until_it_is_named(fetch, secure, trust, waits):
    authority = company_ca()
    server = secure(authority.issue_cert("127.0.0.1"))
    run = fetch("AporEner")
    assert (run.code, server.asked, waits) == (4, [], [])
    assert "name its file in SSL_CERT_FILE" in run.err
    trust(trustme.CA().cert_pem.bytes())
    assert "neither in the system's store nor in" in fetch("AporEner").err
    trust(authority.cert_pem.bytes())
    assert fetch("AporEner").code == 0
    assert not tls_context().verify_flags & ssl.VERIFY_X509_STRICT


def test_a_signing_ca_will_do_without_its_root_and_as_der(fetch, secure, trust):
    signer = trustme.CA().create_child_ca()
    secure(signer.issue_cert("127.0.0.1"))
    trust(ssl.PEM_cert_to_DER_cert(signer.cert_pem.bytes().decode()))
    assert fetch("AporEner").code == 0


@pytest.mark.parametrize(
    ("host", "until", "cause", "causa"),
    [
        ("127.0.0.1", datetime(2020, 1, 1), "expired", "ya venció"),
        ("otro.example", None, "mismatch", "otra dirección"),
    ],
)
def test_another_fault_of_a_certificate_is_named(
    fetch, secure, trust, monkeypatch, host, until, cause, causa
):
    authority = trustme.CA()
    secure(authority.issue_cert(host, not_after=until))
    trust(authority.cert_pem.bytes())
    run = fetch("AporEner")
    assert run.code == 4
    assert cause in run.err and "SSL_CERT_FILE" not in run.err
    monkeypatch.setenv("CND_LANG", "es")
    assert causa in fetch("AporEner").err


def test_a_file_that_is_no_certificate_is_named(fetch, trust, monkeypatch):
    for content in (b"hola", b""):
        trust(content)
        assert "company.crt, which holds no certificate" in fetch("AporEner").err
    monkeypatch.setenv("SSL_CERT_FILE", "ninguno.pem")
    assert "ninguno.pem, which cannot be read" in fetch("AporEner").err


def test_a_redirect_to_plain_http_is_refused(fetch, xm, secure, trust):
    authority = trustme.CA()
    trust(authority.cert_pem.bytes())
    server = secure(authority.issue_cert("127.0.0.1"))
    server.script["DemaSIN"] = (307, b"", {"Location": f"{xm.url}/daily"})
    assert "redirects to plain HTTP" in fetch("DemaSIN").err
    assert xm.asked == []


def test_the_proxy_variables_are_honoured_with_ipv6_entries(fetch, xm, another, monkeypatch):
    proxy = another()
    monkeypatch.setenv("HTTP_PROXY", proxy.url)
    monkeypatch.setenv("NO_PROXY", "::1,[::1],fd00::/8")
    assert fetch("AporEner").code == 0
    assert ([asked.target for asked in proxy.asked], xm.asked) == ([f"{xm.url}/daily"], [])
    monkeypatch.setenv("NO_PROXY", "fd00::/8, 127.0.0.1")
    fetch("DemaSIN")
    assert (len(proxy.asked), len(xm.asked)) == (1, 1)


def test_a_proxy_that_is_no_address_is_refused_and_not_shown(fetch, monkeypatch):
    monkeypatch.setenv("HTTPS_PROXY", "ftp://user:secret@127.0.0.1")
    run = fetch("AporEner")
    assert run.code == 4
    assert "HTTPS_PROXY" in run.err and "secret" not in run.err


@pytest.mark.parametrize(
    ("entry", "url", "exempt"),
    [
        ("example.org", "https://api.example.org", True),
        (".example.org", "https://api.example.org", True),
        ("*.example.org", "https://api.example.org", True),
        ("ample.org", "https://example.org", False),
        ("example.org:443", "https://example.org", True),
        ("example.org:8080", "https://example.org", False),
        ("https://example.org", "https://example.org", True),
        ("10.0.0.0/8", "http://10.1.2.3", True),
        ("fd00::/8", "http://10.1.2.3", False),
        ("fd00::/8", "http://[fd00::5]", True),
        ("[::1]:8080", "http://[::1]:8080", True),
        ("::1", "https://example.org", False),
    ],
)
def test_what_an_entry_of_no_proxy_covers(entry, url, exempt):
    assert exempts(entry, httpx.URL(url)) is exempt


@pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="its store is not OpenSSL's")
@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "SSL_CERT_DIR"])
def test_a_named_ca_adds_to_the_systems(fetch, secure, trust, monkeypatch, tmp_path, variable):
    public, company, store = trustme.CA(), trustme.CA(), tmp_path / ".system.pem"
    public.cert_pem.write_to_path(store)
    paths = ssl.get_default_verify_paths()._replace(openssl_cafile=str(store))
    monkeypatch.setattr(ssl, "get_default_verify_paths", lambda: paths)
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    trusted = [public]
    if variable == "SSL_CERT_FILE":
        trust(company.cert_pem.bytes())
        trusted.append(company)
    else:
        monkeypatch.setenv(variable, str(tmp_path))
    for authority in (*trusted, trustme.CA()):
        server = secure(authority.issue_cert("127.0.0.1"))
        fetch("AporEner", "2026-07-10", "2026-07-10", "--refresh")
        assert bool(server.asked) == (authority in trusted)
