"""Mails what the archive holds to those whom the resolution names, each revision once."""
