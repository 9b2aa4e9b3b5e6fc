"""What the CCSDS messages share: their two syntaxes, KVN and XML, and their keywords."""
