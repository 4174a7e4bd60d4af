"""Which columns of a table tell the time.

A file and a frame each show themselves as `AnyColumns`. Every credible way to date the rows is a
`Dating`, and `timing.find_timing` takes the most regular.
"""
