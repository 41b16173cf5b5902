"""Facts about wake turbulence: aircraft types, the schemes, and a matrix of separations."""
