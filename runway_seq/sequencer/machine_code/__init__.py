"""What turns a kernel into machine code, and keeps it. It knows nothing of landings."""
