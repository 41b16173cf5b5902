"""What a capacity study is built from: who is open together, and the envelope."""
