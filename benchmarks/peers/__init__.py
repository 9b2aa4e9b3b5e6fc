"""Our speed beside that of other tools. They are the optional `peers` dependencies."""
