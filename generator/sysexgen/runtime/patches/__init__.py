"""A layer above single messages: address maps, groups of messages, and the patches in them."""
