"""The commented cnd.yaml of `cnd init --only weekly`."""

from textwrap import fill

from cnd_cli.settings.cnd_yaml import SETTINGS_FORMAT_VERSION
from cnd_cli.translation.messages import tr
from cnd_cli.translation.text import Language

_MAIL = """\
mail:
  host: smtp.example.org
  port: 587
  security: starttls
  from: cnd@example.org
  to:
    creg: [creg@example.org]
    mme: [mme@example.org]
    operador: [turno@example.org]
"""


def commented(text: str) -> str:
    return "".join(f"# {line}\n" for line in text.splitlines())


def _comment(words: str) -> str:
    """A line never breaks inside the quoted mark."""
    return commented(fill(words.replace("# ", "#\xa0"), 78).replace("\xa0", " "))


def settings_template(data: str, language: Language, issuer: str | None = None) -> str:
    # `lang: en` would put the documents in English too, which an English terminal does not ask.
    lang = "lang: es\n" if language == "es" else commented("lang: es")
    sections = [
        (
            tr(
                "The settings of cnd, for commands run in this folder. Paths are relative to this "
                'file. To use a setting that starts with "# ", delete those two characters.'
            ),
            f"version: {SETTINGS_FORMAT_VERSION}\n",
        ),
        (
            tr(
                "The folder of extracts (DATA). While its mantenimientos.csv has no rows, it says "
                "that there is no maintenance. A risk period needs more tables: `cnd init --all` "
                "on that folder adds every template."
            ),
            f"data: {data}\n",
        ),
        (tr("The archive of publications, which the first `cnd run` creates."), "out: archivo\n"),
        (
            tr(
                "The language of the terminal and of new documents: es or en. Without it, "
                "documents are in Spanish."
            ),
            lang,
        ),
        (
            tr("Who issues the documents. Without it, they say that they are unofficial."),
            f"issuer: {issuer}\n" if issuer else commented("issuer: Centro de Ejemplo"),
        ),
        (tr("The formats of new documents."), commented("files: [html, pdf, xlsx, csv, json]")),
        (tr("default (the 2020 text), amended, or a YAML file of changes."), "rules: default\n"),
        (
            tr("For columns that can be read in two ways: point or comma, and dmy or mdy."),
            commented("decimal: comma\ndate_order: dmy"),
        ),
        (
            tr(
                "For `cnd send`. security is starttls, tls or none. The login never goes in this "
                "file: give it in the variables CND_SMTP_USER and CND_SMTP_PASSWORD."
            ),
            commented(_MAIL),
        ),
    ]
    return "\n".join(_comment(about.say(language)) + keys for about, keys in sections)
