"""Messages in text, as people paste them.

`uniform` reads the simplest texts at once. For all others, the layout is recognised first: `cleanup`, `viewers`, `logs`
and `tables` each reduce what they know to rows that hold the bytes alone. `reader` finds where a message starts, and
`message` accounts for every word up to its F7.
"""
