"""What a spec says about a device, as frozen data. It knows no target language."""
