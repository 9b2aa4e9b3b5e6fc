"""`python -m gpc_exec` is the `gpc` command."""

from gpc_exec.cli import main

if __name__ == "__main__":
    main()
