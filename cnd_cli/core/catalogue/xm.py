"""Tables that only XM's own layouts bring."""
