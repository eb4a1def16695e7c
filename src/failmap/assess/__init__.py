"""The command `assess`: whether a real joint holds, and with what margins."""
