"""GPS reference and receiver state processing, which STS 83-0006 leaves to STS 83-0004."""
