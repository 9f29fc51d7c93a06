"""The window: the only place with widgets.

`window` and `menus` stand on `workspace`, which lays out a package for each part of the window: `forms` on the left,
`diagrams` in the middle (with `plots` and `studies` inside it), `segments` below, and `animation` and `checks` on the
right. `files`, `measurement`, `tools`, `search` and `manual` are the commands, and `machine` and `valve` add what those
need. All of them edit and listen to the one `document`, and
share `dialogs` and `widgets`.
"""
