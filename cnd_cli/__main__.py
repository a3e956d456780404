"""`python -m cnd_cli`, for machines where the `cnd` script is not on the PATH."""

from cnd_cli.cli.app import main

if __name__ == "__main__":
    main()
