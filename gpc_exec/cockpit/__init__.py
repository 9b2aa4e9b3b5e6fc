"""The cockpit in a browser, which `gpc fly` serves. It shows a Run, and has no flight logic."""
