"""What a session is made of. Nothing here knows the session itself."""
