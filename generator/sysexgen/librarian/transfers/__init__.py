"""Conversations with a device: what is sent, what comes back, and what is known of each message afterwards."""
