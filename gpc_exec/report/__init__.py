"""Reports: HTML pages that work offline.

`frame` turns a header and sections into a page, and knows nothing of flights. `figures` and
`thinning` make its plots. `page` lists the sections of the flight report, from `sections`.
"""
