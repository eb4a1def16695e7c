"""One module a kind, each with a `Study`: a joint and a grid in; a table, and the data of its figure, out."""
