"""The crew's keyboard, and the pages whose items it sets."""
