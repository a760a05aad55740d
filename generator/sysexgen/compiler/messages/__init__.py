"""What a spec says about whole messages: frames, heads, conversations, parameters and examples."""
