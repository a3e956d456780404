"""What a web server shows of an archive: pages, a feed and latest.json, or an export of them."""
