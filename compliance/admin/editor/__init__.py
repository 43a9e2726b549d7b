"""The editor, in which devices are entered and changed.

`pages` has the views. `position` says which part of the draft is shown, `layout` builds its tables from the columns in
`fields`, `cell_input` applies what was typed, `presenting` adds navigation and errors, and `conflicts` merges with what
others have saved.
"""
