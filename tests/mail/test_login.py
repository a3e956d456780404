"""TLS, passwords and OAuth 2 tokens, against a real server."""

import base64
import shlex
import ssl
import sys
from pathlib import Path

import pytest
import trustme

from tests.mail.helpers import ASSUMPTIONS, CREG, MME, NOTICE, OUT, having, names
from tests.mail.server import PASSWORD, TOKEN, USER
from tests.publish.archive.helpers import contents


@pytest.fixture(scope="module")
def authority():
    return trustme.CA()


@pytest.fixture
def secure(desk, serve, authority, monkeypatch):
    """A server that wants TLS and a login, under a private CA that is trusted."""
    authority.cert_pem.write_to_path("ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", "ca.pem")
    monkeypatch.setenv("CND_SMTP_USER", USER)
    monkeypatch.setenv("CND_SMTP_PASSWORD", PASSWORD)

    def start(security, name="localhost", **options):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert(name).configure_cert(context)
        if security == "tls":
            box = serve(ssl_context=context, auth_require_tls=False)
        else:
            box = serve(tls_context=context, require_starttls=True, auth_required=True, **options)
        desk.configure(security=security, port=box.port)
        return box

    return start


@pytest.fixture
def oauth(secure, monkeypatch):
    monkeypatch.delenv("CND_SMTP_PASSWORD")
    return secure("starttls")


def python(code):
    return shlex.join([sys.executable, "-S", "-c", code])


def everything_written(result):
    return result.out + result.err + str(contents(OUT))


@pytest.mark.parametrize(("security", "password"), [("starttls", PASSWORD), ("tls", "plain")])
def test_it_logs_in_under_tls(desk, secure, monkeypatch, security, password):
    box = secure(security)
    box.password = password
    monkeypatch.setenv("CND_SMTP_PASSWORD", password)
    assert desk.send().code == 0
    assert (names(box.to(CREG)), len(box.logins)) == ([NOTICE, ASSUMPTIONS], 1)


@pytest.mark.parametrize("security", ["starttls", "tls"])
@pytest.mark.parametrize("fault", ["name", "authority"])
def test_a_certificate_is_checked(desk, secure, monkeypatch, security, fault):
    box = secure(security, "other.example.org" if fault == "name" else "localhost")
    if fault == "authority":
        monkeypatch.delenv("SSL_CERT_FILE")
    result = desk.send()
    assert result.code == 4 and "certificate" in result.err
    assert (box.got, box.logins) == ([], [])


@pytest.mark.parametrize(("security", "code"), [("none", 2), ("starttls", 4), ("tls", 4)])
def test_a_login_never_travels_in_clear(desk, secure, serve, security, code):
    box = serve(auth_require_tls=False)
    desk.configure({"operador": [MME]}, security=security, port=box.port)
    assert desk.send().code == desk.call("run", 10, "--send").code == code
    assert (box.got, box.logins) == ([], [])


@pytest.mark.parametrize(
    ("lacking", "code"),
    [(["PLAIN"], 0), (["PLAIN", "LOGIN"], 0), (["PLAIN", "LOGIN", "CRAM-MD5"], 4)],
)
def test_a_password_beyond_ascii_goes_only_by_a_way_that_is_offered(desk, secure, lacking, code):
    box = secure("starttls", auth_exclude_mechanism=lacking)
    result = desk.send()
    assert result.code == code and ("offers no login" in result.err) == bool(code)
    assert names(box.to(CREG)) == ([] if code else [NOTICE, ASSUMPTIONS])


def test_a_wrong_password_is_repeated_nowhere(desk, secure, monkeypatch):
    box = secure("starttls")
    monkeypatch.setenv("CND_SMTP_PASSWORD", "s3cr3t")
    result = desk.send()
    assert result.code == 4 and "refused the login (535)" in result.err
    assert "s3cr3t" not in result.out + result.err + str(contents(OUT))
    box.password = "s3cr3t"
    assert having(desk.send(), "sent") == [NOTICE, ASSUMPTIONS]


@pytest.mark.parametrize(
    ("reply", "is_blamed"), [("454 4.7.0 Try later", False), ("535 5.7.139 Basic is off", True)]
)
def test_a_refused_login_is_tried_once_and_told_in_the_servers_words(
    desk, secure, reply, is_blamed
):
    box = secure("starttls")
    box.login_reply = reply
    result = desk.send()
    assert (result.code, len(box.logins)) == (4, 1) and reply in result.err
    assert ("CND_SMTP_PASSWORD" in result.err) == is_blamed


def test_a_password_repeated_in_part_is_masked(desk, secure):
    secure("starttls").password = "another"
    result = desk.send()
    assert "535 Not ***" in result.err and "s3cr3t" not in everything_written(result)


@pytest.mark.parametrize("token", [TOKEN, "ya29.short"])
def test_it_logs_in_with_a_token(desk, oauth, monkeypatch, token):
    oauth.token = token
    monkeypatch.setenv("CND_SMTP_TOKEN", token)
    assert having(desk.send(), "sent") == [NOTICE, ASSUMPTIONS]


def test_the_token_command_runs_with_no_shell_and_only_when_needed(desk, oauth, monkeypatch):
    command = python(f"import sys; open('runs', 'a').write(sys.argv[1]); print('{TOKEN}')")
    monkeypatch.setenv("CND_SMTP_TOKEN_COMMAND", f"{command} $HOME > file")
    oauth.most_messages = 1
    assert desk.send(10, "--dry-run").code == desk.send().code == desk.send().code == 0
    assert (len(oauth.got), len(oauth.logins)) == (2, 2)
    assert Path("runs").read_text("utf-8") == "$HOME" and not Path("file").exists()


def test_a_refused_token_is_repeated_nowhere(desk, oauth, monkeypatch):
    oauth.token = "another"
    monkeypatch.setenv("CND_SMTP_TOKEN", TOKEN)
    result = desk.send()
    assert result.code == 4 and "535 5.7.3 Expired" in result.err and "CND_SMTP_TOKEN" in result.err
    for secret in (TOKEN[5:20], base64.b64encode(oauth.logins[0]).decode()[40:60]):
        assert secret not in everything_written(result)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        (python("import sys; print('s3cr3t'); sys.exit('s3cr3t')"), "exit code 1"),
        (python("import time; time.sleep(30) # s3cr3t"), "no answer in 0.2 s"),
        (python("print({'accessToken': 's3cr3t'})"), "the access token alone"),
        (python("print('s3cr3t\\ns3cr3t')"), "the access token alone"),
        (python("print()"), "it printed nothing"),
        ("./absent s3cr3t", "No such file"),
        ("'s3cr3t", "quote is not closed"),
        (" ", "it is blank"),
    ],
)
def test_a_token_command_that_fails_loses_and_shows_nothing(
    desk, oauth, monkeypatch, command, said
):
    if "sleep" in command:
        monkeypatch.setattr("cnd_cli.mail.login.TOKEN_COMMAND_LIMIT_S", 0.2)
    monkeypatch.setenv("CND_SMTP_TOKEN_COMMAND", command)
    result = desk.send()
    assert result.code == 4 and said in result.err and "s3cr3t" not in everything_written(result)
    monkeypatch.delenv("CND_SMTP_TOKEN_COMMAND")
    monkeypatch.setenv("CND_SMTP_TOKEN", TOKEN)
    assert having(desk.send(), "sent") == [NOTICE, ASSUMPTIONS]


@pytest.mark.parametrize(("security", "code"), [("none", 2), ("starttls", 4)])
def test_a_token_never_travels_in_clear(desk, oauth, serve, monkeypatch, security, code):
    box = serve(auth_require_tls=False)
    monkeypatch.setenv("CND_SMTP_TOKEN", TOKEN)
    desk.configure(security=security, port=box.port)
    assert (desk.send().code, box.logins) == (code, [])


def test_a_password_and_a_token_together_are_refused(desk, secure, monkeypatch):
    box = secure("starttls")
    monkeypatch.setenv("CND_SMTP_TOKEN", TOKEN)
    assert (desk.send().code, box.logins) == (2, [])
