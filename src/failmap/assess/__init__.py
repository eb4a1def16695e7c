"""Real joints: margins, the inverse questions, and tables of joints."""
