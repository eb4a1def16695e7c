"""One value as engineers type it: text, a number, a quantity with its scatter, or a layup.

These readers do not know the key that they are reading. Unless its docstring says otherwise, a
reader raises a ValueError whose message continues a sentence that begins with the key, as in
"is 25, with no unit".
"""
