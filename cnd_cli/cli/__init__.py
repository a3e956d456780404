"""The command line. Slow libraries are imported inside commands, to keep `--help` quick."""
