"""Whose certificates are trusted, for XM's services and the mail server alike."""

import os
import ssl
import sys
from contextlib import suppress
from pathlib import Path

import truststore

from cnd_cli.core.errors import ServiceError
from cnd_cli.core.os_errors import cause_and_file, foreign
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Text

# The codes for a chain that ends in no trusted authority: OpenSSL's, Windows' and macOS's.
_UNKNOWN_AUTHORITY = frozenset({2, 18, 19, 20, 21, 0x800B0109, 0x800B010A, -67843})
_CAUSES = {
    code: cause
    for codes, cause in (
        (_UNKNOWN_AUTHORITY, tr("its signer is unknown")),
        ((9, 10, 0x800B0101, -67818), tr("it has expired, or is not yet valid")),
        ((62, 64, 0x800B010F, -67602), tr("it was issued for another address")),
    )
    for code in codes
}
# Where Linux and BSD keep their authorities, for a Python whose OpenSSL looks elsewhere.
_SYSTEM_BUNDLES = (
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
    "/etc/pki/tls/cert.pem",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
)


def tls_context() -> ssl.SSLContext:
    """Trusts the system's store, and SSL_CERT_FILE and SSL_CERT_DIR besides.

    It is not made by `ssl.create_default_context`, which from Python 3.13 on refuses the many
    company CAs that lack an extension of RFC 5280.
    """
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # A company often hands out only the CA that signs, without its root.
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if {"SSL_CERT_FILE", "SSL_CERT_DIR"} & os.environ.keys():
        _trust_the_system(context)
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            _trust(context, file)
        except (OSError, ValueError) as error:
            if isinstance(error, OSError) and not isinstance(error, ssl.SSLError):
                problem = tr("cannot be read ({error})", error=cause_and_file(error))
            else:
                problem = tr("holds no certificate")
            raise ServiceError(
                "SSL_CERT_FILE names {file}, which {problem}. Give it a file of certificates, "
                "or unset it to use the system's alone.",
                file=file,
                problem=problem,
            ) from error
    for folder in filter(None, os.environ.get("SSL_CERT_DIR", "").split(os.pathsep)):
        context.load_verify_locations(capath=folder)
    return context


def _trust_the_system(context: ssl.SSLContext) -> None:
    """OpenSSL reads the two variables in place of its own store. Windows and macOS keep theirs."""
    if sys.platform in ("win32", "darwin"):
        return
    built_in = ssl.get_default_verify_paths()
    if Path(built_in.openssl_capath).is_dir():
        context.load_verify_locations(capath=built_in.openssl_capath)
    for bundle in (built_in.openssl_cafile, *_SYSTEM_BUNDLES):
        with suppress(OSError):
            context.load_verify_locations(cafile=bundle)
            return


def _trust(context: ssl.SSLContext, file: str) -> None:
    try:
        context.load_verify_locations(cafile=file)
    except ssl.SSLError:
        # Windows exports a certificate as DER unless told otherwise.
        context.load_verify_locations(cadata=Path(file).read_bytes())


def certificate_failure(error: BaseException | None) -> Text | None:
    """Why a certificate was refused, and what can be done. None for any other failure."""
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    if error is None:
        return None
    words = str(getattr(error, "verify_message", None) or error).rstrip(".")
    code = getattr(error, "verify_code", 0)
    cause = foreign(words, _CAUSES.get(code))
    if code not in _UNKNOWN_AUTHORITY:
        advice = tr("Check the address and this machine's clock, or tell whoever runs that server.")
    elif file := os.environ.get("SSL_CERT_FILE"):
        advice = tr(
            "Its signer is neither in the system's store nor in {file}: add that CA to one.",
            file=file,
        )
    else:
        advice = tr(
            "If your network signs its own, add its CA to the system's store, or name its file in "
            "SSL_CERT_FILE."
        )
    return tr("{cause}. The check cannot be turned off. {advice}", cause=cause, advice=advice)
